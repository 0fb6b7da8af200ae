"""A figure on the screen."""

from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist

from rsfpy.figures.model import Scene
from rsfpy.figures.render.output import paint
from rsfpy.figures.render.page import paginate
from rsfpy.machine import has_display

_STEPS = {"right": 1, "n": 1, "left": -1, "m": -1}


class Player(Artist):
    """Draws one frame, as large as the window allows. A movie plays until a key stops it."""

    def __init__(self, frames: Sequence[Scene]) -> None:
        super().__init__()
        self.frames, self.index, self.playing = frames, 0, len(frames) > 1
        self.page = paginate(frames[0])

    def draw(self, renderer: Any) -> None:
        width, height = (size / renderer.points_to_pixels(1.0) for size in renderer.get_canvas_width_height())
        paint(renderer, self.page, min(width / self.page.width, height / self.page.height))

    def press(self, event: Any) -> None:
        if event.key == " ":
            self.playing = not self.playing
        elif event.key in _STEPS:
            self.playing = False
            self._advance(_STEPS[event.key])

    def tick(self) -> None:
        if self.playing:
            self._advance(1)

    def _advance(self, step: int) -> None:
        self.index = (self.index + step) % len(self.frames)
        self.page = paginate(self.frames[self.index])
        if self.figure:
            self.figure.canvas.draw_idle()


def show(frames: Sequence[Scene], pause: float) -> bool:
    """Open a window and wait until it is closed. False if there is no display, or no toolkit for it."""
    if not has_display():
        return False
    from matplotlib import pyplot

    player = Player(frames)
    try:
        with pyplot.rc_context({"toolbar": "none"}):
            window = pyplot.figure("rsfpy", figsize=(player.page.width / 55, player.page.height / 55))
    except Exception:  # each toolkit has its own way to say that it cannot reach the display
        return False
    if not window.canvas.required_interactive_framework:
        pyplot.close(window)
        return False
    window.add_artist(player)
    window.canvas.mpl_connect("key_press_event", player.press)
    timer = window.canvas.new_timer(interval=max(round(1000 * pause), 1))
    timer.add_callback(player.tick)
    timer.start()
    pyplot.show()
    return True
