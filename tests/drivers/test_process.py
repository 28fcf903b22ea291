import socket

from akort.drivers.audio.monitor import MonitorReceiver, MonitorSender
from akort.drivers.audio.process import admit
from akort.drivers.local import bound_socket, socket_for
from tests.journeys.virtual import until


def test_only_the_caller_with_the_password_is_let_in():
    with bound_socket(socket.SOCK_STREAM) as door:
        door.listen()
        address = door.getsockname()
        with socket_for(address, socket.SOCK_STREAM) as stranger, socket_for(address, socket.SOCK_STREAM) as worker:
            for caller, words in ((stranger, b"guessstranger"), (worker, b"rightworker")):
                caller.connect(address)
                caller.sendall(words)
            with admit(door, b"right", lambda: True) as admitted:
                assert admitted.recv(99) == b"worker"


def test_the_headphones_get_the_chosen_input_and_nobody_elses_sound():
    receiver = MonitorReceiver()
    for inlet in (receiver.inlet._replace(password=bytes(16)), receiver.inlet):
        sender = MonitorSender(inlet, 1)
        sender.send(b"leftrigh" * 2 if inlet is receiver.inlet else bytes(16), 2, 44_100)
        sender.close()
    assert until(lambda: list(receiver.blocks())) == [(b"righrigh", 44_100)]
