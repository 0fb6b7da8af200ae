"""What users are told when their input is wrong or doubtful."""

import difflib
import os
import warnings
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


class RsfError(Exception):
    """Bad input. The message is one line that names the file or parameter and the cause."""


class RsfWarning(UserWarning):
    """Input that can be used, but is probably not what was meant."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise RsfError(message)


def given(value: T | None, name: str) -> T:
    """Return a parameter that is optional in general but needed in this mode."""
    if value is None:
        raise RsfError(f"need {name}=")
    return value


def warn(message: str) -> None:
    warnings.warn(message, RsfWarning, stacklevel=2)


def checking_parameters() -> bool:
    """Whether CHECKPAR=y is in force."""
    return os.environ.get("RSF_CHECKPAR", "").lower().startswith(("y", "1"))


def stray(message: str) -> None:
    """Report an unknown parameter. Published scripts have them, so only CHECKPAR=y makes it an error."""
    require(not checking_parameters(), message)
    warn(message)


def suggestion(word: str, known: Iterable[str], suffix: str = "") -> str:
    """Return '; did you mean X?' for the nearest known word, or nothing."""
    nearest = difflib.get_close_matches(word, sorted(known), n=1, cutoff=0.5)
    return f"; did you mean {nearest[0]}{suffix}?" if nearest else ""
