"""Telling the user what is wrong: lasting conditions in a banner, single events in a dialog."""

from functools import partial
from typing import Literal

import pygame

from akort.box.box import Box
from akort.drivers.system import System
from akort.notices import Notice
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.refusals import translated
from akort.ui.theme import GAP, TOUCH, blend

_QUOTE_A_REFUSAL = ("usul_unreadable", "remark")
_END_A_COPY = ("copied", "handed_out")


def condition(box: Box) -> Notice | None:
    """The most pressing thing that is wrong."""
    mic, output = box.mic.status, box.output.status
    if box.source.simulating:
        return Notice("simulating")
    if not (box.keeps_changes or box.loss_seen):
        return Notice("changes_lost")
    if mic.state == "missing":
        return Notice("no_mic")
    if mic.silent:
        return Notice("mic_silent")
    if box.listener.clipping:
        return Notice("clipping")
    if box.listener.leak.leaking:
        return Notice("leak")
    if output.state == "missing" and (box.headphones.on or not box.headphones.absence_seen):
        return Notice("no_output")
    return None


def draw_condition(canvas: Canvas, area: Area, box: Box, notice: Notice, *, offer: bool = True) -> None:
    theme, say = canvas.theme, canvas.say
    colour = theme.accent if notice.key == "simulating" else theme.warning
    canvas.panel(area, blend(theme.panel, colour, 0.14))
    offers: dict[str, tuple[str, Action]] = {
        "simulating": ("stop", box.source.stop_simulating),
        "no_mic": ("simulate", box.simulate),
        "no_output": ("ok", box.headphones.accept_absence),
        "changes_lost": ("ok", partial(setattr, box, "loss_seen", True)),
    }
    if offer and notice.key in offers:
        label, action = offers[notice.key]
        place, area = area.cut_right(150 if label == "simulate" else 96, 0)
        widgets.button(canvas, place, label, action, label=say(label), fill=blend(theme.panel, colour, 0.3))
    if area.width > 300:
        mark, area = area.cut_left(44, 0)
        canvas.icon("dial" if notice.key == "simulating" else "warning", mark.centre, 24, colour)
    both = notice.key == "no_mic" and box.output.status.state == "missing"
    canvas.text(say("no_mic_or_output" if both else notice.key), area.inset(GAP, 2), 18, align="left", lines=3)


def draw_stick_state(canvas: Canvas, area: Area, system: System, align: Literal["centre", "right"] = "centre") -> None:
    """Whether it may be pulled, as that stands now."""
    if system.sticks():
        state = system.stick_state()
        colour = canvas.theme.in_tune if state == "free" else canvas.theme.warning
        canvas.text(canvas.say(f"stick.{state}"), area, 19, colour, align=align, lines=2)


def draw_notice(canvas: Canvas, box: Box, notice: Notice) -> None:
    """A dialog over the screen, which cannot be touched until it is dismissed."""
    canvas.surface.fill((70, 70, 70), special_flags=pygame.BLEND_RGB_MULT)
    canvas.targets.clear()
    canvas.written.clear()
    canvas.lists.clear()
    card = canvas.area.middle(min(520, canvas.area.width - 40), 230)
    canvas.panel(card, canvas.theme.raised)
    place, message = card.inset(20).cut_bottom(TOUCH)
    if notice.key in _END_A_COPY:
        state, message = message.cut_bottom(44)
        draw_stick_state(canvas, state, box.system)
    subject = translated(notice.subject, canvas.say.language) if notice.key in _QUOTE_A_REFUSAL else notice.subject
    canvas.text(canvas.say(notice.key, subject=subject), message, 22, lines=5)
    widgets.button(
        canvas, place.middle(180, TOUCH), "ok", partial(box.dismiss, notice), label=canvas.say("ok"), selected=True
    )
