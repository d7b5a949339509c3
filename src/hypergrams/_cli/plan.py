"""`hypergrams plan`."""

from dataclasses import asdict
from decimal import Decimal
from functools import partial
from typing import Annotated, Any

from typer import Argument, Exit, Option

from hypergrams._api.experiment import checked_noise, default_seconds
from hypergrams._api.plan import Plan, check_sigmas, plan
from hypergrams._api.table import Cell, Table
from hypergrams._base.errors import InputError, NotAssignableError
from hypergrams._cli.console import tell, to_json
from hypergrams._cli.options import Experiment, Reading, TableFormat, check_output
from hypergrams._cli.solving import Solving
from hypergrams._cli.text import plain_numbers, print_table

_HEADINGS = "source", "expected", "bound", "two_qubit_gates", "shots"
_GATE_HELP = "The chance of a random Pauli error after each gate on two qubits."


def command(
    sources: Annotated[list[str], Argument(metavar="SOURCE...", show_default=False)],
    *,
    gate_error: Annotated[float, Option(metavar="P", help=_GATE_HELP)],
    readout_error: Annotated[float, Option(metavar="Q", help="The chance of a misread bit.")],
    sigmas: Annotated[float, Option(metavar="N", help="The significance to reach.")] = 5,
    experiment: Experiment,
    solving: Solving,
    table_format: TableFormat = None,
    as_json: Annotated[bool, Option("--json", help="Print a JSON object for each.")] = False,
    reading: Reading,
) -> None:
    check_output(table_format, json=as_json)
    checked_noise(gate_error, readout_error)
    check_sigmas(sigmas)
    if len(sources) > 1 and (solving.save or solving.start):
        raise InputError("A certificate is about one source, so --save and --start take only one.")
    options: dict[str, Any] = {"gate_error": gate_error, "readout_error": readout_error}
    options |= {"sigmas": sigmas, **vars(experiment), **vars(reading)}
    plans: list[Plan] = []

    def show(found: Plan) -> None:
        plans.append(found)
        if as_json:
            print(to_json(plain_numbers(asdict(found))), flush=True)

    for source in sources:
        try:
            solving.run(partial(plan, source, **options), default_seconds(experiment.kind), show)
        except (InputError, NotAssignableError) as error:
            if len(sources) == 1:
                raise
            tell(f"{source} is refused. {error}")
            if as_json:
                print(to_json({"source": source, "error": str(error)}), flush=True)
    if table_format:
        print_table(Table(_HEADINGS, [_row(found, None) for found in plans]), table_format)
    elif not as_json:
        print(Table(_HEADINGS, [_row(found, "will not violate") for found in plans]).to_text())
    if len(plans) < len(sources):
        raise Exit(2)


def _row(found: Plan, never: str | None) -> list[Cell]:
    expected, gates = Decimal(f"{found.expected:.4f}"), Decimal(f"{found.two_qubit_gates:.1f}")
    return [found.source, expected, found.bound, gates, found.shots or never]
