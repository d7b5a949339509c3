"""`hypergrams reduce`."""

from typing import Annotated, Any

from typer import Exit, Option

from hypergrams._api.configuration import unwrap_configuration
from hypergrams._api.export import written
from hypergrams._api.reduce import Reduction, reduce
from hypergrams._base.wording import counted
from hypergrams._cli.console import print_utf8, tell, to_json, watching
from hypergrams._cli.options import Json, Reading, Seed, Source

_MAGIC_VERDICTS = {
    True: "It is a magic set.",
    False: "The source holds no magic set.",
    None: "Whether the source holds a magic set is not settled; raise --time-limit.",
}


def command(
    source: Source,
    *,
    time_limit: Annotated[
        float | None, Option(metavar="S", help="Seconds to look for a magic set: by default 10.")
    ] = None,
    seed: Seed = 0,
    as_json: Json = False,
    reading: Reading,
) -> None:
    with watching() as monitor:
        reduction = reduce(
            source, time_limit=time_limit, seed=seed, monitor=monitor, **vars(reading)
        )
    if as_json:
        print(to_json(_data(reduction)))
    elif reduction.part is None:
        tell("Not contextual, so it has no contextual part.")
    else:
        # The part alone goes to standard output, so that it can be piped to other commands.
        part = unwrap_configuration(reduction.part)
        size = f"{counted(part.context_count, 'context')}, {counted(part.vertices, 'observable')}"
        verdict = _MAGIC_VERDICTS[reduction.magic]
        if reduction.magic and part.qubits is None:
            verdict = "It meets the conditions of a magic set, but may have no quantum solution."
        tell(f"A minimal contextual part: {size}. {verdict}")
        # Comma-separated contexts cannot hold both a vertex's name and its word.
        print_utf8(written(reduction.part, "csv" if part.names is None else "json"))
    monitor.exit_if_stopped()
    if reduction.part is None:
        raise Exit(1)


def _data(reduction: Reduction) -> dict[str, Any]:
    part = reduction.part
    if part is None:
        return {"contextual": False, "magic": reduction.magic}
    core = unwrap_configuration(part)
    return {
        "contextual": True,
        "magic": reduction.magic,
        "observables": len(part.observables),
        "contexts": len(part.contexts),
        "configuration": core.written_contexts() if core.names is None else list(part.contexts),
        "signs": part.signs,
    }
