"""Telling the user what is wrong: lasting conditions in a banner, single events in a dialog."""

import pygame

from akort.box.box import Box
from akort.notices import Notice
from akort.ui import widgets
from akort.ui.area import Area
from akort.ui.canvas import Action, Canvas
from akort.ui.refusals import translated
from akort.ui.theme import GAP, TOUCH, blend

_QUOTE_A_REFUSAL = ("usul_unreadable", "remark")


def condition(box: Box) -> Notice | None:
    """The most pressing thing about the sound devices."""
    mic, output = box.mic.status, box.output.status
    if box.source.simulating:
        return Notice("simulating")
    if mic.state == "missing":
        return Notice("no_mic")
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


def draw_notice(canvas: Canvas, notice: Notice, dismiss: Action) -> None:
    """A dialog over the screen, which cannot be touched until it is dismissed."""
    canvas.surface.fill((70, 70, 70), special_flags=pygame.BLEND_RGB_MULT)
    canvas.targets.clear()
    canvas.written.clear()
    canvas.lists.clear()
    card = canvas.area.middle(min(520, canvas.area.width - 40), 230)
    canvas.panel(card, canvas.theme.raised)
    place, message = card.inset(20).cut_bottom(TOUCH)
    subject = translated(notice.subject, canvas.say.language) if notice.key in _QUOTE_A_REFUSAL else notice.subject
    canvas.text(canvas.say(notice.key, subject=subject), message, 22, lines=5)
    widgets.button(canvas, place.middle(180, TOUCH), "ok", dismiss, label=canvas.say("ok"), selected=True)
