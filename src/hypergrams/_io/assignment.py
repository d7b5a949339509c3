"""A user's own assignment: observables with their values, or the values alone in their order."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._algebra.spelling import densely, spell_all
from hypergrams._base.errors import InputError, WrongTypeError, shorten
from hypergrams._base.wording import ON_COMMAND_LINE, counted, option, some_of
from hypergrams._core.configuration import ConfigurationData
from hypergrams._io import markup, source, tokens
from hypergrams._io.decoding import decode
from hypergrams._io.objects import lists, literal
from hypergrams._io.request import Request
from hypergrams._io.tables import header

Pairs = list[tuple[Any, Any]]  # An observable as the user wrote it, and its value.

_VALUE = r"(?:[-+]?1(?:\.0*)?|0(?:\.0*)?|[-+])"
_RUN = re.compile(r"[01]++|[-+]++")
_PAIR = re.compile(rf"(?:\w++\((?P<inner>[^()]++)\)|(?P<name>.+?))[\s,;:=|&]++(?P<value>{_VALUE})")
_BETWEEN_PAIRS = re.compile(r"(?<=[-+01])[,;](?=[^,;]+[:=])")
_VALUE_HEADING = re.compile("value|assignment|outcome|sign|bit")
# A run between separators, or one separator. The escapes are the full-width , ; : and =.
_PIECE = re.compile(r"""[^\s,;:=|&"'`()\uff0c\uff1b\uff1a\uff1d]++|.""")


def read(given: object, configuration: ConfigurationData) -> Bits:
    """Which observables the assignment gives the value -1."""
    is_text = source.is_text(given)
    request = Request(name=source.name_of(given) if is_text else "").trial()
    with source.naming(request.name):
        data = _parse(given, configuration, request) if is_text else given
        minus = _minus(data, configuration, request)
    request.account.settle()
    return minus


def _parse(given: object, configuration: ConfigurationData, request: Request) -> Any:
    """A list of values, or a list of pairs, or a dictionary."""
    if isinstance(given, str) and len(given) > 1 and _RUN.fullmatch(given):
        return list(given)
    text = decode(source.contents(given), request.name or "the assignment")
    text = _normalised_around(configuration.names or (), text)
    text = markup.without_comments(text, request) if '"' not in text else text
    if literal.is_literal(text) or text.lstrip().startswith(("{", "[")):
        return literal.parse(text, request)
    lines = [(n, line.strip(" \t|")) for n, line in enumerate(text.split("\n"), 1)]
    lines = [(n, line) for n, line in lines if tokens.cells(line)]
    start = next((k for k, (_, line) in enumerate(lines) if _holds_value(line)), len(lines))
    for number, line in lines[:start]:
        if any(map(tokens.is_observable, tokens.cells(line))):
            raise request.error(number, f"'{shorten(line)}' has no value of 1 or -1.")
    heading, lines = lines[start - 1][1] if start else "", lines[start:]
    entries = [entry for _, line in lines for entry in tokens.parts(line)]
    if all(re.fullmatch(_VALUE, entry) or _RUN.fullmatch(entry) for entry in entries):
        runs = (list(entry) if _RUN.fullmatch(entry) else [entry] for entry in entries)
        # The only rows that could also be pairs are those of the vertices 0 and 1.
        return [value for run in runs for value in run]
    return [pair for line in lines for pair in _pairs(line, header.names(heading), request)]


def _normalised_around(names: Sequence[object], text: str) -> str:
    """The text in plain characters, except for these names: x² and x₂ may be two vertices."""
    if text.isascii():
        return text
    kept = {piece for name in names for piece in _PIECE.findall(str(name))}
    return _PIECE.sub(lambda m: m[0] if m[0] in kept else tokens.normalised(m[0]), text)


def _holds_value(line: str) -> bool:
    entries = tokens.parts(line)
    has_value = any(re.fullmatch(_VALUE, entry) or _RUN.fullmatch(entry) for entry in entries)
    return has_value and (len(entries) > 1 or not tokens.is_title(line))


def _pairs(line: header.Line, headings: list[str], request: Request) -> Pairs:
    """The observables in a line, each with its value."""
    number, text = line
    cells = tokens.cells(text) if len(tokens.cells(text)) > 1 else text.split()
    values = [k for k, name in enumerate(headings) if _VALUE_HEADING.fullmatch(name)]
    if len(cells) == len(headings) > 2 and len(values) == 1:
        others = [cell for k, cell in enumerate(cells) if k != values[0]]
        return [(next(filter(tokens.is_observable, others), others[0]), cells[values[0]])]
    pairs = []
    for piece in _BETWEEN_PAIRS.split(text.rstrip(",;")):
        found = _PAIR.fullmatch(piece.replace('"', "").replace("`", "").strip())
        if found is None:
            fault = "is not an observable followed by its value, 1 or -1."
            raise request.error(number, f"'{shorten(piece.strip())}' {fault}")
        pairs.append(((found["inner"] or found["name"]).strip(" ,;"), found["value"]))
    return pairs


def _minus(data: Any, configuration: ConfigurationData, request: Request) -> Bits:
    if isinstance(data, Mapping):
        if data.get("format") == "hypergrams certificate":
            raise InputError(f"This is a certificate, which {option('certificate')} takes.")
        inner = [value for value in data.values() if not isinstance(value, Real | str)]
        if "assignment" in data or (len(data) == 1 and inner):
            found = data.get("assignment", inner[0] if inner else None)
            return _minus(list(found) if isinstance(found, str) else found, configuration, request)
        return _by_name(list(data.items()), configuration, request)
    if not lists.is_list(data):
        raise WrongTypeError(
            f"An assignment is a dictionary, a list of values or a file, not {shorten(repr(data))}."
        )
    items = list(data)
    if items and all(isinstance(item, list | tuple) and len(item) == 2 for item in items):
        return _by_name(items, configuration, request)
    if len(items) != configuration.vertices:
        raise InputError(
            f"This has {counted(len(items), 'value')}, and there are"
            f" {counted(configuration.vertices, 'observable')}."
        )
    if request.name and ON_COMMAND_LINE.get() and len(set(map(str, items))) > 1:
        first = [shorten(name) for name in configuration.observables[:3]]
        request.warn(
            f"these values have no names, so they are taken in the order {', '.join(first)}, ...,"
            " in which `export --to json` lists the observables. For another order, write rows"
            f" such as '{first[0]},-1'."
        )
    return _are_minus(items, configuration.observables, request)


def _by_name(pairs: Pairs, configuration: ConfigurationData, request: Request) -> Bits:
    if not pairs:
        raise InputError("This has no values.")
    written = [name for name, _ in pairs]
    minus = _are_minus([value for _, value in pairs], written, request)
    names = list(map(str, written))
    if configuration.names is None:
        # The value of -XI is minus that of XI.
        spellings = spell_all(written, lambda index: f"value {index + 1}")
        minus ^= np.array([spelling.power == 2 for spelling in spellings])
        names = densely(spellings)
        if any(spelling.qubits is not None for spelling in spellings):
            names = [name.ljust(configuration.qubits or 0, "I") for name in names]
    given: dict[str, bool] = {}
    for name, is_minus in zip(names, minus.tolist(), strict=True):
        if given.setdefault(name, is_minus) != is_minus:
            raise InputError(f"{shorten(name)} is given both values.")
    wanted = list(map(str, configuration.observables))
    _respell(given, wanted)
    if missing := [shorten(name) for name in wanted if name not in given]:
        raise InputError(f"There is no value for {some_of(missing)}.")
    if others := [shorten(name) for name in sorted(given.keys() - set(wanted))]:
        request.leave_out(f"the values of {some_of(others)}, which are in no context")
    return np.array([given[name] for name in wanted])


def _respell(given: dict[str, bool], wanted: list[str]) -> None:
    """Let x₁ stand for a vertex x1, or the reverse, where neither could mean anything else."""
    spare = given.keys() - set(wanted)
    if not spare:
        return
    written = {tokens.normalised(name): name for name in spare}
    spellings = Counter(map(tokens.normalised, [*wanted, *spare]))
    for name in wanted:
        plain = tokens.normalised(name)
        if name not in given and plain in written and spellings[plain] == 2:
            given[name] = given.pop(written[plain])


def _are_minus(values: list[Any], names: Sequence[Any], request: Request) -> Bits:
    """From signs; or, if there is a 0, from bits, in which 1 stands for -1."""
    numbers = [tokens.sign(v) or tokens.number(v) if isinstance(v, str) else v for v in values]
    for name, value, number in zip(names, values, numbers, strict=True):
        is_number = isinstance(number, Real) and not isinstance(number, bool)
        if not is_number or number not in (1, -1, 0):
            fault = f"is 1 or -1, or else a bit; not {shorten(repr(value))}."
            raise InputError(f"The value of {shorten(name)} {fault}")
    has_signs = -1 in numbers or any(isinstance(v, str) and v.startswith("+") for v in values)
    if has_signs and 0 in numbers:
        raise InputError("The values are signs, 1 and -1, or bits, 0 and 1; these are both.")
    if request.name and not has_signs and 0 not in numbers:
        request.warn("every value is 1, which is read as the sign +1, and not as a bit.")
    minus = 1 if 0 in numbers else -1
    return np.array([number == minus for number in numbers])
