"""The displays, in the order in which a swipe goes through them."""

from akort.ui.views.base import View
from akort.ui.views.curves import CurvesView
from akort.ui.views.notes import NotesView
from akort.ui.views.snail import SnailView
from akort.ui.views.strobe import StrobeView
from akort.ui.views.trace import TraceView
from akort.ui.views.unison import UnisonView
from akort.ui.views.wall import WallView

VIEWS: tuple[type[View], ...] = (StrobeView, CurvesView, UnisonView, WallView, SnailView, TraceView, NotesView)
