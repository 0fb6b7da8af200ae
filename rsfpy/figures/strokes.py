"""The parameters of plots that draw lines."""

from dataclasses import dataclass
from typing import TypeVar

from rsfpy.figures.model import Stroke
from rsfpy.runner.parameters import NonNegative, stretched

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Strokes:
    """
    Parameters
    ----------
    plotcol : the colour of each curve: 1 blue, 2 red, 3 purple, 4 green, 5 cyan, 6 yellow,
        7 black on paper and white on an image, 0 the opposite
    plotfat : the thickness of each curve, from 0
    dash : the dash pattern of each curve: 0 solid, 1 fine dashes, 2 dots, 3 dashes, 4 long dashes,
        5 dots and dashes, 6 to 9 others
    symbol : a character for each curve, drawn at its points in place of a line
    symbolsz : the size of each curve's symbols; by default 2
    """

    plotcol: list[int] | None = None
    plotfat: list[NonNegative] | None = None
    dash: list[NonNegative] | None = None
    symbol: str | None = None
    symbolsz: list[NonNegative] | None = None

    def each(self, count: int) -> list[Stroke]:
        """The strokes of `count` curves. A list repeats its last value, and symbols start over."""

        def full(values: list[T] | None, default: T) -> list[T]:
            return stretched(values and values[:count], count, default, "")

        colors = full(self.plotcol, 0) if self.plotcol else [None] * count
        fats, dashes, sizes = full(self.plotfat, 0.0), full(self.dash, 0.0), full(self.symbolsz, 2.0)
        symbols = list(self.symbol or "") or [""]
        return [
            Stroke(colors[i], fats[i], dashes[i], symbols[i % len(symbols)], sizes[i]) for i in range(count)
        ]
