"""`hypergrams score`."""

from decimal import ROUND_CEILING, Context
from functools import partial
from typing import Annotated, Any, cast

from typer import Argument, Option

from hypergrams import Score
from hypergrams._api.experiment import SIGNALLING_LEVEL, bounds_behind, score
from hypergrams._api.game import default_seconds, load_game
from hypergrams._api.result import Result
from hypergrams._base.errors import InputError
from hypergrams._base.wording import counted
from hypergrams._cli.console import to_json
from hypergrams._cli.options import GameKind, Json, Reading, SameContext, Source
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
    kind: GameKind = None,
    same_context: SameContext = None,
    bit_order: Annotated[str | None, Option(metavar="ORDER", help=_ORDER_HELP)] = None,
    solving: Solving,
    certificate: Saved = None,
    as_json: Json = False,
    reading: Reading,
) -> None:
    if source == counts == "-":
        raise InputError("Only one of SOURCE and COUNTS can come from standard input.")
    played: dict[str, Any] = {
        "kind": None if kind == "context-observable" else kind,
        "same_context": same_context,
    }
    subject: dict[str, Any]
    if kind == "two-contexts" and certificate is not None:
        subject = {"source": load_game(certificate, reading.load(source), **played)}
    else:
        subject = source_or_result(source, certificate, reading)
    # `score` refuses any other order of the bits.
    scoring = partial(score, **subject, counts=counts, bit_order=cast(Any, bit_order), **played)
    solving.run(scoring, default_seconds(kind), _show_data if as_json else _show_report)


def _show_data(found: Score) -> None:
    basis = bounds_behind(found)
    data = {key: value for key, value in vars(found).items() if not key.startswith("_")}
    start = "" if isinstance(basis, Result) else "classical_"
    data |= {f"{start}lower": basis.lower, f"{start}upper": basis.upper, "exact": basis.exact}
    print(to_json(plain_numbers(data)))


def _show_report(found: Score) -> None:
    basis = bounds_behind(found)
    print(_report(found, basis) if isinstance(basis, Result) else _game_report(found))


def _report(score: Score, result: Result) -> str:
    chi, bound = _shown(score), score.noncontextual_bound
    basis = f"degree = {result.lower}" if result.exact else f"the proved degree >= {result.lower}"
    rows = [
        ("chi", f"{chi}, with standard error {score.standard_error:.4f}"),
        ("noncontextual bound", f"{bound}, from {basis}"),
    ]
    if score.quantum_bound is not None:
        rows.append(("quantum bound", str(score.quantum_bound)))
    if score.shots is not None:
        rows.append(("shots", f"{score.shots} in {counted(len(score.correlations), 'context')}"))
    return _with_verdict(
        score, f"chi = {chi}", rows, "measurements that do not disturb one another"
    )


def _game_report(score: Score) -> str:
    rows = [
        ("won", f"{score.chi:.4f}, with standard error {score.standard_error:.4f}"),
        ("classical value", f"at most {score.noncontextual_bound}, proved"),
        ("shots", f"{score.shots} in {counted(len(score.correlations), 'question')}"),
    ]
    return _with_verdict(score, f"won = {_shown(score)}", rows, "players who cannot communicate")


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
    rows.append(("p assumes", f"a fixed number of independent shots, and {assumed}"))
    verdict = "Violated" if score.sigmas >= _SIGNIFICANT_SIGMAS else "Exceeded, not significantly"
    caveat = "\nBut there is signalling, so this does not rule out a classical device."
    return f"{verdict}: {found} > {bound}{caveat if score.signalling else ''}\n\n{table(rows)}"
