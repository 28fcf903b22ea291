import socket

import pytest

from akort.drivers.audio.channel import Channel


@pytest.fixture
def ends():
    ours, theirs = socket.socketpair()
    with ours, theirs:
        yield ours, theirs


def test_half_a_message_is_kept_and_not_waited_for(ends):
    ours, theirs = ends
    Channel(theirs).send(("sound", 1.5))
    content, channel = ours.recv(1000), Channel(ours)
    for byte in content:
        assert channel.receive(0) is None
        theirs.send(bytes([byte]))
    assert channel.receive(0) == ("sound", 1.5)


def test_all_that_was_sent_arrives_in_order_before_the_peer_is_missed(ends):
    ours, theirs = map(Channel, ends)
    for number in range(3):
        theirs.send(number)
    ends[1].close()
    assert [ours.receive(0) for _ in range(3)] == [0, 1, 2]
    for _ in range(2):
        with pytest.raises(ConnectionError):
            ours.receive(0)
