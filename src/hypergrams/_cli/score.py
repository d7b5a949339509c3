"""`hypergrams score`."""

from decimal import ROUND_CEILING, Context
from fractions import Fraction
from functools import partial
from typing import Annotated, Any

from typer import Argument, Option

from hypergrams import Score
from hypergrams._api.bell import Bell, load_bell
from hypergrams._api.experiment import default_seconds
from hypergrams._api.game import load_game
from hypergrams._api.game_value import Game
from hypergrams._api.result import Result
from hypergrams._api.score import SIGNALLING_LEVEL, bounds_behind, score
from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Drawn, Experiment, Json, Reading, Readout, Source
from hypergrams._cli.solving import Saved, Solving, source_or_result
from hypergrams._cli.text import plain_numbers, rounded_down, table

_SIGNIFICANT_SIGMAS = 3
_COUNTS_HELP = "A JSON file of counts, a table of counts or of means, or a folder of samples."
_ORDER_HELP = "Of bit strings in text: qiskit (the default) has bit 0 last, and stim first."
_ORDERS = {
    "qiskit": "Qiskit's: bit 0 is last",
    "stim": "Stim's: bit 0 is first",
    "mixed": "Qiskit's in some circuits, and Stim's in others",
}
_SIGNALLING = {
    True: f"found, at the level {SIGNALLING_LEVEL}",
    False: f"none found in the means of single outcomes, at the level {SIGNALLING_LEVEL}",
    None: "not tested: it needs the single outcomes of an observable in two circuits",
}


def command(
    source: Source,
    counts: Annotated[str, Argument(metavar="COUNTS", help=_COUNTS_HELP, show_default=False)],
    *,
    experiment: Experiment,
    readout: Readout = None,
    settings: Drawn = None,
    bit_order: Annotated[str | None, Option(metavar="ORDER", help=_ORDER_HELP)] = None,
    solving: Solving,
    certificate: Saved = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    if source == counts == "-":
        raise InputError("Only one of SOURCE and COUNTS can come from standard input.")
    kind = None if experiment.kind == "context-observable" else experiment.kind
    options: dict[str, Any] = vars(experiment) | {"kind": kind}
    if certificate is None or kind is None:
        options |= source_or_result(source, certificate, reading)
    elif kind == "bell":
        options |= vars(reading)
        # A Bell sum takes no other option of reading, and `score` refuses those that are left.
        own = {name: options.pop(name) for name in ("group", "format", "weights")}
        options["source"] = load_bell(certificate, source, *own.values())
    else:
        loaded = reading.load(source)
        options["source"] = load_game(certificate, loaded, kind, experiment.same_context)
    options |= {"counts": counts, "readout": readout, "settings": settings, "bit_order": bit_order}
    show = _show_data if as_json else _show_report
    solving.run(partial(score, **options), default_seconds(kind), show)


def _show_data(found: Score) -> None:
    basis = bounds_behind(found)
    data = {key: value for key, value in vars(found).items() if not key.startswith("_")}
    if isinstance(basis, Bell):
        data |= {"classical_lower": basis.classical_lower, "classical_upper": basis.classical_upper}
    else:
        start = "" if isinstance(basis, Result) else "classical_"
        data |= {f"{start}lower": basis.lower, f"{start}upper": basis.upper}
    print(to_json(plain_numbers(data | {"exact": basis.exact})))


def _show_report(found: Score) -> None:
    basis, bound = bounds_behind(found), found.noncontextual_bound
    if isinstance(basis, Result):
        name, noun, assumed = "chi", "context", "measurements that do not disturb one another"
        degree = f"degree = {basis.lower}" if basis.exact else f"the proved degree >= {basis.lower}"
        bound_row = "noncontextual bound", f"{bound}, from {degree}"
    elif isinstance(basis, Game):
        name, noun, assumed = "won", "question", "players who cannot communicate"
        bound_row = "classical value", f"at most {bound}, proved"
    else:
        name, noun, assumed = "sum", "term", "parties who cannot communicate"
        bound_row = "classical bound", f"at most {bound}, proved"
    error = found.standard_error
    spread = "" if error is None else f", with standard error {error:.4f}"
    rows = [(name, _shown(found) + spread), bound_row]
    if found.quantum_bound is not None and not isinstance(basis, Game):
        rows.append(("quantum bound", _rounded_up(found.quantum_bound)))
    if found.shots is not None:
        noun = noun if found.settings is None else f"drawn {noun}"
        rows.append(("shots", f"{found.shots} in {counted(len(found.correlations), noun)}"))
    print(_with_verdict(found, f"{name} = {_shown(found)}", rows, assumed))


def _rounded_up(bound: int | Fraction) -> str:
    """Tsirelson's bound is a long fraction."""
    if bound.denominator < 10**6:
        return str(bound)
    return str(Context(prec=10, rounding=ROUND_CEILING).divide(bound.numerator, bound.denominator))


def _trials(score: Score) -> str:
    if score.settings is None:
        return "a fixed number of independent shots"
    if score.shots == score.settings:
        return "settings that the device cannot foresee"
    return "settings that the device cannot foresee, nor learn between their shots"


def _shown(score: Score) -> str:
    """With all its digits, where four could put it on the wrong side of the bound."""
    is_close = 0 < abs(score.chi - float(score.noncontextual_bound)) < 1e-4
    return repr(score.chi) if is_close else f"{score.chi:.4f}"


def _with_verdict(score: Score, found: str, rows: list[tuple[str, str]], assumed: str) -> str:
    bound = score.noncontextual_bound
    if score.bit_order is not None:
        rows.append(("bit order", _ORDERS[score.bit_order]))
    rows.append(("signalling", _SIGNALLING[score.signalling]))
    if not score.violates:
        return f"Not violated: {found} <= {bound}\n\n{table(rows)}"
    if score.p_value is None or score.sigmas is None:
        rows.append(("significance", "not known: a p-value needs the counts, and these are means"))
        return f"Exceeded: {found} > {bound}\n\n{table(rows)}"
    # Both figures are rounded towards the weaker claim.
    p_value = Context(prec=2, rounding=ROUND_CEILING).create_decimal(repr(score.p_value))
    sigmas = rounded_down(score.sigmas, 1)
    rows.append(("significance", f"p <= {p_value:g}, or at least {sigmas} sigma"))
    rows.append(("p assumes", f"{_trials(score)}, and {assumed}"))
    verdict = "Violated" if score.sigmas >= _SIGNIFICANT_SIGMAS else "Exceeded, not significantly"
    caveat = "\nBut there is signalling, so this does not rule out a classical device."
    return f"{verdict}: {found} > {bound}{caveat if score.signalling else ''}\n\n{table(rows)}"
