"""How a one-way migration divides: frequencies and shots are independent, and models stay whole."""

from typing import NamedTuple

from rsfpy.data.header import header_of
from rsfpy.proj.syntax.commands import Kind
from rsfpy.proj.syntax.flow import ParsedFlow, Stage

_MIGRATIONS, _MODELS = ("zomig3", "srmig3"), ("slo", "sls")
_LINEAR = ("window", "transp")  # these may follow, since a sum passes through them
_FREQUENCIES, _SHOTS = 3, 4


class Division(NamedTuple):
    axis: int
    sources: list[int]
    reduce: str


def model_sources(flow: ParsedFlow) -> set[int]:
    """The sources that are slowness models. Their axis 3 is depth, however long it is."""
    calls = [_parameters(flow, stage) for stage in flow.stages if _name(stage) in _MIGRATIONS]
    named = {call.get(key) for call in calls for key in _MODELS}
    return {k for k in range(len(flow.files.sources)) if _source(k) in named}


def division_of(flow: ParsedFlow) -> Division | None:
    """For a flow that asks for no split: one that is certain to give the result of the whole, if any."""
    if not (flow.stages and _name(flow.stages[0]) in _MIGRATIONS and flow.stdin and flow.stdout):
        return None
    first, *later = flow.stages
    files, call = flow.files, _parameters(flow, first)
    hidden = "par" in call or any(token.literal is None for token in flow.tokens() if token.text != "|")
    mode, adjoint, inverse = call.get("mode", "m")[:1], call.get("adj", "n"), call.get("inv", "n")
    summed = mode == "m" or _name(first) == "srmig3"
    if hidden or flow.workdir or adjoint != "n" or (summed and inverse != "n"):
        return None
    if later and not (summed and all(stage.joint == "|" and _name(stage) in _LINEAR for stage in later)):
        return None
    receivers = [k for k in range(len(files.sources)) if _source(k) == call.get("rwf")]
    outputs = [call["cig"]] if "cig" in call else []
    kept = outputs == [_target(k) for k in range(1, len(files.targets))]
    if not kept or ("rwf" in call and not receivers) or not all(t.endswith(".rsf") for t in files.targets):
        return None
    sizes = [axis.n for axis in header_of(files.folder / flow.stdin).axes] + [1] * _SHOTS
    by_shot = _name(first) == "srmig3" and sizes[_SHOTS - 1] >= sizes[_FREQUENCIES - 1]
    return Division(_SHOTS if by_shot else _FREQUENCIES, [0, *receivers], "add" if summed else "cat")


def _name(stage: Stage) -> str:
    program = stage.program
    return program.word.removeprefix("sf") if program and program.kind is Kind.BUILT_IN else ""


def _parameters(flow: ParsedFlow, stage: Stage) -> dict[str, str]:
    """Its key=value words, where a source or a target shows its number."""
    files = flow.files
    numbered = flow.on([*map(_source, range(len(files.sources)))], [*map(_target, range(len(files.targets)))])
    words = ((token.literal or "").partition("=") for token in stage.tokens(numbered.files))
    return {key: value for key, equals, value in words if equals}


def _source(number: int) -> str:
    return f"@source{number}.rsf"


def _target(number: int) -> str:
    return f"@target{number}.rsf"
