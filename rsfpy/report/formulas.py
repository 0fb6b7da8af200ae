"""TeX formulas as inline SVG, drawn by Matplotlib, so that they need no font of the reader's."""

import re
from html import escape

from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from rsfpy.errors import warn

_EM = 100  # units of the drawing
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C", Path.CLOSEPOLY: "Z"}
# Spellings that Matplotlib's part of TeX lacks.
_SPELLINGS = {
    r"\\[bB]igg?[lr]?(?![a-zA-Z])|\\displaystyle|\\limits": "",
    r"\\([lg]e)(?![a-zA-Z])": r"\\\1q",
    r"\\texttt": r"\\mathtt",
    r"\\(t?frac)\s*(\d)(\d)": r"\\\1{\2}{\3}",
}


def formula(tex: str, display: bool) -> str:
    """What cannot be typeset is shown as it was typed."""
    source = " ".join(tex.split())
    for pattern, spelling in _SPELLINGS.items():
        source = re.sub(pattern, spelling, source)
    source = source.replace(r"\frac", r"\dfrac" if display else r"\frac").replace(r"\tfrac", r"\frac")
    try:
        path = TextPath((0, 0), f"${source}$", _EM, FontProperties(math_fontfamily="cm"))
        (left, bottom), (right, top) = path.vertices.min(axis=0) - 4, path.vertices.max(axis=0) + 4
    except (ValueError, RecursionError):
        warn(f"cannot typeset ${' '.join(tex.split())[:60]}$; it is shown as text")
        return f"<code>{escape(tex)}</code>"
    outline = "".join(
        _COMMANDS[code]
        + " ".join(f"{x:.1f} {-y:.1f}" for x, y in points.reshape(-1, 2) if code != Path.CLOSEPOLY)
        for points, code in path.iter_segments(simplify=False)
    )
    width, height = right - left, top - bottom
    style = f"width:{width / _EM:.2f}em;vertical-align:{bottom / _EM:.2f}em"
    return (
        f'<svg class="math" role="img" aria-label="{escape(tex)}" style="{style}"'
        f' viewBox="{left:.1f} {-top:.1f} {width:.1f} {height:.1f}"><path d="{outline}"/></svg>'
    )
