"""`hypergrams circuits`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from hypergrams._api.circuits import save_circuits
from hypergrams._cli.console import to_json
from hypergrams._cli.options import Drawn, Experiment, Json, Reading, Readout, Seed, Source

_ADVICE = {
    None: "On a device, --readout one-ancilla needs fewer qubits and less routing.",
    "two-contexts": "On a device, use --readout direct here and in score: it has far fewer gates.",
}


def command(
    source: Source,
    *,
    output: Annotated[
        Path, Option("--output", "-o", metavar="DIR", help="The folder to write them to.")
    ],
    to: Annotated[str, Option(metavar="stim|qasm2|qasm3", help="Their language.")] = "stim",
    experiment: Experiment,
    readout: Readout = None,
    settings: Drawn = None,
    seed: Seed = 0,
    as_json: Json = False,
    reading: Reading,
) -> None:
    options: dict[str, Any] = {"to": to, "readout": readout, "settings": settings, "seed": seed}
    paths = save_circuits(source, output, **options, **vars(experiment), **vars(reading))
    if as_json:
        print(to_json({"files": list(map(str, paths))}))
        return
    if len(paths) == 1:
        print(f"Wrote 1 circuit: {paths[0]}")
    else:
        print(f"Wrote {len(paths)} circuits: {paths[0]} to {paths[-1]}")
    if readout is None and experiment.kind in _ADVICE:
        print(_ADVICE[experiment.kind])
