"""The SDL window: fullscreen on the Pi, resizable on a desktop."""

import os
import sys
from pathlib import Path

import pygame

from akort.drivers.system import is_box
from akort.errors import AkortError
from akort.files.disk import atomic_write
from akort.ui.icons import icon_surface
from akort.ui.theme import THEMES

USUAL_SIZE_PX = (800, 480)
SMALLEST_SIZE_PX = (480, 320)
_UNSEEN_DRIVERS = ("offscreen", "dummy")


def start_display() -> bool:
    """Start SDL, and say whether it has a display. A driver chosen by the environment is taken as one."""
    os.environ.setdefault("SDL_TOUCH_MOUSE_EVENTS", "0")  # or each touch would also click
    os.environ.setdefault("SDL_RENDER_VSYNC", "1")  # or pages flip in mid-scan, which tears the strobe
    chosen = os.environ.get("SDL_VIDEODRIVER")
    if not chosen and sys.platform == "linux" and "XDG_RUNTIME_DIR" not in os.environ:
        os.environ["SDL_VIDEODRIVER"] = "x11,kmsdrm,offscreen"  # trying Wayland would only print an error
    try:
        pygame.display.init()
    except pygame.error as error:
        if chosen:
            raise AkortError(f"Cannot start the display '{chosen}': {error}. Check SDL_VIDEODRIVER.") from error
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        pygame.display.init()
    return bool(chosen) or pygame.display.get_driver() not in _UNSEEN_DRIVERS


def open_window(size_px: tuple[int, int] | None) -> pygame.Window:
    fullscreen = size_px is None and (pygame.display.get_driver().lower() == "kmsdrm" or is_box())
    try:
        window = pygame.Window("Akort", size_px or USUAL_SIZE_PX, resizable=True, fullscreen_desktop=fullscreen)
        window.get_surface()
    except pygame.error as error:
        raise AkortError(f"Cannot open a window: {error}. On a Pi, install libegl1 and libgles2.") from error
    if fullscreen:
        pygame.mouse.set_visible(False)
    else:
        window.minimum_size = SMALLEST_SIZE_PX
        window.set_icon(icon_surface("dial", 64, THEMES["dark"].accent))
    return window


def save_png(surface: pygame.Surface, path: Path) -> None:
    with atomic_write(path) as file:
        pygame.image.save(surface, file, "png")
