"""`hypergrams bell`."""

from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from functools import partial
from typing import Annotated, Any

from typer import Argument

from hypergrams._api.bell import DEFAULT_SECONDS, Bell, bell, reading_of
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Format, Group, Json, WeightsName
from hypergrams._cli.solving import OldSave, Solving
from hypergrams._cli.text import checked_row, paragraphs, plain_numbers, table

_SOURCE_HELP = "A name from `hypergrams list`; or a file with a sum, words, equations or a graph."
_TOO_LARGE = (
    "none: a strategy is recounted only for up to 32 generators, or fewer on over 64 qubits"
)
_NO_VALUE = "not computed: it is for words on up to 20 qubits, or correlations of two parties"
_NO_BOUND = "none is proved: that takes two parties, or a state in which every term is 1"
_PARTIES_SHOWN = 32


def command(
    source: Annotated[str, Argument(metavar="SOURCE", help=_SOURCE_HELP, show_default=False)],
    *,
    group: Group = False,
    solving: Solving,
    certificate: OldSave = None,
    format: Format = None,
    weights: WeightsName = None,
    as_json: Json = False,
) -> None:
    def show(found: Bell) -> None:
        print(to_json(_data(found)) if as_json else _report(found))

    reading: dict[str, Any] = {"group": group, "format": format, "weights": weights}
    solving.run(
        partial(bell, source, certificate=certificate, **reading), DEFAULT_SECONDS, show, show
    )


def _data(found: Bell) -> dict[str, Any]:
    keys = ["parties", "quantum_bound", "classical_lower", "classical_upper", "exact", "ratio"]
    keys += ["game_value", "fidelity", "strategy", "reason", "checked", "fingerprint"]
    keys += ["quantum_value", "total_weight"]
    data = {key: getattr(found, key) for key in keys}
    reading = reading_of(found)
    data["reading"] = reading and {"format": reading.format, "ignored": reading.ignored}
    return plain_numbers(data)


def _report(found: Bell) -> str:
    lower, upper = found.classical_lower, found.classical_upper
    headline = f"classical bound = {upper}  (exact)"
    if not found.exact:
        start = "" if lower is None else f"{lower} <= "
        headline = (
            f"{start}classical bound <= {upper}  (a proved bound, perhaps not the exact value)"
        )
    reading = reading_of(found)
    rows = [
        *([] if reading is None else [("read as", str(reading))]),
        ("parties", str(found.parties or "not known: the settings were not split among parties")),
        *_quantum_rows(found),
        ("proved bound", f"{upper}: {found.reason}"),
        ("best strategy", _TOO_LARGE if lower is None else f"{lower}, recounted exactly"),
    ]
    if found.ratio is not None and found.quantum_value == found.quantum_bound == found.total_weight:
        rows.append(("ratio", _share(found.ratio, exact=found.exact)))
    rows.append(("game's value", _share(found.game_value, exact=found.exact)))
    if found.fidelity is not None:
        rows.append(("violated", f"at any fidelity above {_rounded_up(found.fidelity)}"))
    rows.append(("fingerprint", str(found.fingerprint)))
    return paragraphs(headline, table([*rows, checked_row(found.checked)]), _strategy(found))


def _quantum_rows(found: Bell) -> list[tuple[str, str]]:
    value, bound = found.quantum_value, found.quantum_bound
    if value is not None and not isinstance(value, float):
        return [("quantum bound", str(bound))]
    reached = _NO_VALUE if value is None else f"{value:.9g} is reached, in floating point"
    proved = (
        _NO_BOUND if bound is None else f"{_rounded_up(Fraction(bound), 10)}: Tsirelson's, proved"
    )
    return [("quantum value", reached), ("quantum bound", proved)]


def _share(value: Fraction, *, exact: bool) -> str:
    return f"{value}  ({float(value):.6g})" if exact else f"at most {_rounded_up(value)}"


def _rounded_up(value: Fraction, digits: int = 6) -> str:
    """Rounding it down would claim more than was proved."""
    rounding = Context(prec=digits, rounding=ROUND_CEILING)
    return f"{rounding.divide(Decimal(value.numerator), Decimal(value.denominator)):g}"


def _strategy(found: Bell) -> str:
    if found.strategy is None or len(found.strategy) > 3 * _PARTIES_SHOWN:
        return ""
    if list(found.strategy) != [
        f"{letter}{k}" for k in range(found.parties or 0) for letter in "XYZ"
    ]:
        return "The strategy:\n" + table(
            (name, f"{value:+}") for name, value in found.strategy.items()
        )
    values = ["+" if value > 0 else "-" for value in found.strategy.values()]
    rows = [(letter, " ".join(values[k::3])) for k, letter in enumerate("XYZ")]
    return f"The strategy, with a column for each party:\n{table(rows)}"
