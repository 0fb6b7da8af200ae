"""A program: one typed function whose signature and docstring are its parameters and its manual."""

import contextlib
import dataclasses
import functools
import inspect
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, get_args, get_origin, get_type_hints

from rsfpy.errors import RsfError, require, suggestion
from rsfpy.params.types import PerAxis, bare, convert, is_dataset

if TYPE_CHECKING:
    from rsfpy.params.screening import Screening

REQUIRED = inspect.Parameter.empty
_SECTION = re.compile(r"^Parameters\n-+\n(.*?)(?=^\S[^\n]*\n-+\n|\Z)", re.MULTILINE | re.DOTALL)
_EXAMPLES = re.compile(_SECTION.pattern.replace("Parameters", "Examples"), _SECTION.flags)
_INFERRING = ("window", "pad", "fft1", "fft3", "st")  # their output does not always tell the input's axes


@dataclasses.dataclass(frozen=True)
class Parameter:
    attribute: str  # its name in Python
    hint: Any
    default: Any
    description: str
    group: str | None = None  # the dataclass argument that it is a field of

    @property
    def numbered(self) -> bool:
        return get_origin(self.hint) is PerAxis

    @property
    def name(self) -> str:
        """Its name on the command line, with # for the axis number."""
        if self.numbered and not self.attribute.endswith("_"):
            return self.attribute.replace("_", "#", 1)  # n_out is n1out=, n2out=, ...
        return self.attribute.rstrip("_") + "#" * self.numbered

    @property
    def value_hint(self) -> Any:
        return get_args(self.hint)[0] if self.numbered else self.hint


class Program:
    """A function that also runs as a command and as a stage of a Flow.

    The function's first argument is standard input, unless it is keyword-only or a plain word.

    Other positional arguments are the words of the command line that have no `=`, and keyword-only
    ones are `key=value` parameters. A dataclass among those contributes its fields as parameters.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        keeps_nan: bool | str = False,
        if_zero: str = "",
        unit_axes: int | None = None,
        lacks: Mapping[str, str] | None = None,
    ) -> None:
        functools.update_wrapper(self, function)
        self.keeps_nan, self.if_zero, self.unit_axes = keeps_nan, if_zero, unit_axes
        self.lacks = dict(lacks or {})
        self.function, self.name = function, function.__name__.rstrip("_")
        self.builtin = function.__module__.startswith("rsfpy.programs.")
        self.command = "sf" + self.name if self.builtin else self.name
        hints = get_type_hints(function, include_extras=True)
        descriptions = _descriptions(function)
        self.positional: list[Parameter] = []
        self.more_positional: Parameter | None = None
        self.more_keywords: Parameter | None = None
        self.parameters: dict[str, Parameter] = {}
        self._groups: dict[str, Any] = {}
        self.returns = hints.get("return")
        for name, declared in inspect.signature(function).parameters.items():
            if name not in hints:
                raise RsfError(f"the parameter {name} of {self.name} needs a type, as in `{name}: float`")
            parameter = Parameter(name, hints[name], declared.default, descriptions.get(name, ""))
            if declared.kind is declared.VAR_POSITIONAL:
                self.more_positional = parameter
            elif declared.kind is declared.VAR_KEYWORD:
                self.more_keywords = parameter
            elif declared.kind is not declared.KEYWORD_ONLY:
                self.positional.append(parameter)
            elif dataclasses.is_dataclass(hints[name]) and not hasattr(hints[name], "parse"):
                self._groups[name] = hints[name]
                self.parameters |= {p.name: p for p in _fields(hints[name], name)}
            else:
                self.parameters[parameter.name] = parameter

    @property
    def description(self) -> str:
        text = _EXAMPLES.sub("", _SECTION.sub("", inspect.getdoc(self.function) or "")).strip()
        return text.replace("References\n----------", "References:")  # or Markdown would make a heading

    @property
    def examples(self) -> list[str]:
        """The command lines under Examples in its docstring."""
        section = _EXAMPLES.search(inspect.getdoc(self.function) or "")
        return section[1].strip().splitlines() if section else []

    @property
    def input(self) -> Parameter | None:
        """The argument that standard input feeds."""
        first = self.positional[0] if self.positional else self.more_positional
        return (
            first
            if first and (is_dataset(kind := bare(first.hint)) or hasattr(kind, "read_stream"))
            else None
        )

    @property
    def linear(self) -> bool:
        """Whether it is declared to return an operator, at least with some parameters."""
        kinds = get_args(self.returns) or [self.returns]
        return any(hasattr(kind, "on_device") for kind in kinds)

    @property
    def prefers_input(self) -> bool:
        """Whether its operator is planned from a dataset like its input, where there is one."""
        return not self.lookup("adj") or (self.builtin and self.name in _INFERRING)

    def lookup(self, key: str) -> Parameter | None:
        numbered = re.sub(r"(?<=\D)[1-9]\d?(?=\D*$)", "#", key, count=1)
        return None if "#" in key else self.parameters.get(key) or self.parameters.get(numbered)

    def refusal(self, key: str, value: Any) -> str | None:
        """Why Madagascar's parameter cannot be honoured; "" if this value asks for nothing; else None."""
        for words, advice in self.lacks.items():
            for name, _, neutral in (word.partition("=") for word in words.split()):
                if name == key:
                    kind = bool if neutral in ("y", "n") else float
                    with contextlib.suppress(RsfError):
                        if neutral and convert(value, kind) == convert(neutral, kind):
                            return ""
                    return f"Madagascar's {key}= is not implemented; {advice}"
        return None

    def complaints(self, values: Mapping[str, Any]) -> Iterator[str]:
        """One line for each key that the program neither uses nor knows to be cosmetic.

        One that would change the result in Madagascar is an error.
        """
        quiet = [group.ignored for group in self._groups.values() if hasattr(group, "ignored")]
        for key, value in values.items():
            if (refusal := self.refusal(key, value)) is not None:
                require(not refusal, refusal)
            elif not (self.more_keywords or self.lookup(key) or any(q.fullmatch(key) for q in quiet)):
                digit = next(iter(re.findall(r"\d", key)), "1")
                known = (name.replace("#", digit) for name in self.parameters)
                yield f"unknown parameter {key}={suggestion(key, known, '=')}"

    def evaluate(self, arguments: Sequence[Any], values: Mapping[str, Any]) -> Any:
        """Call the function with parameters under their command-line names. Unknown ones are dropped."""
        arguments, keywords = self._bind(arguments, values, self._screening(values))
        return self.function(*arguments, **keywords)

    def run(self, arguments: Sequence[Any], values: Mapping[str, Any]) -> Any:
        """As `evaluate`; an operator is then applied to the input, and the result is screened."""
        screening = self._screening(values)
        with screening.guard() if screening else contextlib.nullcontext():
            arguments, keywords = self._bind(arguments, values, screening)
            result = self.function(*arguments, **keywords)
            if hasattr(result, "model_axes"):
                result = result.apply(arguments[0], adjoint=keywords.get("adj", self._default_adj()))
        return screening.leaving(result) if screening else result

    def __call__(self, /, *arguments: Any, **values: Any) -> Any:
        """Run in Python, on datasets or arrays, and return the finished result."""
        result = self.run(arguments, self._python_values(values))
        if is_dataset(type(result)):
            result.array  # noqa: B018 - compute now, while the inputs are as the caller left them
        return "".join(result) if self.returns == Iterator[str] else result

    def operator(self, data: Any, **values: Any) -> Any:
        """The program's operator: the one that gives `data` if it has adj=, or else the one that takes it.

        window, pad, fft1, fft3 and st take `data`, unless adj=True is given.
        """
        adj = values.get("adj", False) if self.prefers_input else True
        operator = self.evaluate([data], self.linear_values(self._python_values(values), adj))
        require(hasattr(operator, "model_axes"), f"{self.command} does not define a linear operator")
        return operator

    def linear_values(self, values: Mapping[str, Any], adj: bool) -> dict[str, Any]:
        """Parameters that give the plain operator or its adjoint, also where inv= would follow adj=."""
        follows = "inv" in self.parameters and self.parameters["inv"].default is None
        return {
            **({"inv": False} if follows else {}),
            **values,
            **({"adj": adj} if self.lookup("adj") else {}),
        }

    def __repr__(self) -> str:
        return f"<program {self.command}: {self.description.partition(chr(10))[0]}>"

    def _default_adj(self) -> bool:
        return "adj" in self.parameters and self.parameters["adj"].default is True

    def _python_values(self, values: Mapping[str, Any]) -> dict[str, Any]:
        named = {key.rstrip("_"): value for key, value in values.items() if value is not None}
        for complaint in self.complaints(named):
            raise RsfError(f"{self.command}: {complaint}")
        return named

    def _screening(self, values: Mapping[str, Any]) -> "Screening | None":
        if "rsfpy.data.dataset" not in sys.modules:  # then there are no samples, and NumPy stays unloaded
            return None
        from rsfpy.params.screening import Screening

        return Screening(self.if_zero, self.keeps_nan is True or self.keeps_nan in values, self.linear)

    def _bind(
        self, arguments: Sequence[Any], values: Mapping[str, Any], screening: "Screening | None"
    ) -> tuple[list[Any], dict[str, Any]]:
        bound = self._bind_positional(arguments)
        for argument in bound:
            if hasattr(argument, "claim"):  # a solver's operator, which has parameters of its own
                values = argument.claim(values, self.parameters)
        values = self._converted(values)
        if screening:
            from rsfpy.params.agreement import unit_complaint

            spatial = self.input.name if self.input and self.unit_axes else ""
            declared = {key: value for key, value in values.items() if self.lookup(key)}
            rank = (2 if self.lookup("offset") else 1) if self.unit_axes is None else self.unit_axes
            screening.doubt(unit_complaint(bound, spatial, declared, rank))
            bound = [screening.entering(value) for value in bound]
            values |= {key: screening.entering(value, key) for key, value in declared.items()}
        return bound, self._bind_keywords(values)

    def _bind_positional(self, arguments: Sequence[Any]) -> list[Any]:
        declared = list(self.positional)
        generates = all(each is self.input and each.default is not REQUIRED for each in declared)
        if generates and not self.more_positional:  # as in `sfaliasp -`, where the dash means no input
            arguments = [word for word in arguments if not (isinstance(word, str) and word == "-")]
        if self.more_positional:
            declared += [self.more_positional] * (len(arguments) - len(declared))
        if len(arguments) > len(declared):
            raise RsfError(f"unexpected word {arguments[len(declared)]!r}: parameters are written key=value")
        bound = []
        for parameter, value in zip(declared, [*arguments, *[None] * len(declared)], strict=False):
            if value is None and parameter.default is REQUIRED:
                missing = "an input: use < file.rsf or a pipe" if parameter is self.input else parameter.name
                raise RsfError(f"need {missing}")
            bound.append(parameter.default if value is None else convert(value, parameter.hint))
        return bound

    def _converted(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values that the program knows, in their declared types."""
        converted = {}
        for parameter in self.parameters.values():
            if not parameter.numbered and parameter.default is REQUIRED and parameter.name not in values:
                raise RsfError(
                    f"need {parameter.name}=" + f" ({parameter.description})" * bool(parameter.description)
                )
        for key, value in values.items():
            if not (found := self.lookup(key) or self.more_keywords):
                continue
            try:
                converted[key] = convert(value, found.value_hint)
            except RsfError as error:
                named = str(error).startswith(f"{value}:")
                raise RsfError(f"{key}={error}" if named else f"{key}={value} {error}") from None
        return converted

    def _bind_keywords(self, values: Mapping[str, Any]) -> dict[str, Any]:
        bound: dict[str | None, dict[str, Any]] = {group: {} for group in (None, *self._groups)}
        for parameter in self.parameters.values():
            if parameter.numbered:
                bound[parameter.group][parameter.attribute] = PerAxis()
        for key, value in values.items():
            if not (found := self.lookup(key)):
                bound[None][key] = value
            elif found.numbered:
                bound[found.group][found.attribute][int(re.findall(r"\d+", key)[-1])] = value
            else:
                bound[found.group][found.attribute] = value
        return bound[None] | {name: group(**bound[name]) for name, group in self._groups.items()}


def _fields(group: Any, name: str) -> Iterator[Parameter]:
    hints = get_type_hints(group, include_extras=True)
    descriptions = {k: v for base in reversed(group.__mro__) for k, v in _descriptions(base).items()}
    for field in dataclasses.fields(group):
        default = REQUIRED if field.default is dataclasses.MISSING else field.default
        yield Parameter(field.name, hints[field.name], default, descriptions.get(field.name, ""), name)


def _descriptions(owner: Any) -> dict[str, str]:
    """Read `name, name : description` entries from the Parameters section of a docstring."""
    section = _SECTION.search(inspect.cleandoc(owner.__doc__ or ""))
    found = {}
    for entry in re.split(r"\n(?=\S)", section[1] if section else ""):
        names, _, description = entry.partition(" : ")
        for name in names.split(","):
            found[name.strip(" *").replace("#", "_")] = " ".join(description.split())
    return found | {f"{name}_": text for name, text in found.items() if f"{name}_" not in found}
