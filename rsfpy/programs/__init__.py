"""The standalone programs. An installation puts them here; a checkout keeps them in programs/."""

from pathlib import Path

_root = Path(__file__).resolve().parents[2]
if not any(Path(__file__).parent.glob("*/sf*.py")):
    __path__.append(str(_root / "programs"))
