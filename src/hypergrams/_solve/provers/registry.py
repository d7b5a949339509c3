"""Every prover of lower bounds: its name, when it applies, when it runs, and its generator."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from hypergrams._base.errors import InputError, shorten
from hypergrams._solve.provers.interface import Effort, Proving, Stage, Task
from hypergrams._solve.provers.portfolio import Contender, share_time

# Averaging relabels a section, which takes only a moment up to this many vertices.
_AVERAGED_AT_ONCE = 300
# Below this many vertices, `squares` is quick without symmetries, and is stronger.
_REDUCED_FROM_VERTICES = 160
_BRANCHED_CONTEXTS = 1_500
_BRANCHED_VERTICES = 4_000


class Prover(NamedTuple):
    """A row of the registry.

    Attributes:
        name: What users choose it by. It is also the kind of argument that it gives.
        stage: When it runs. Within a stage, the rows run in order.
        applies: A quick test, made when its turn comes. The generator has its own limits of size.
        generator: "module:function" in this package. The module is imported only if it applies.
    """

    name: str
    stage: Stage
    applies: Callable[[Task], bool]
    generator: str

    def prove(self, task: Task) -> Proving:
        module, function = self.generator.split(":")
        prove: Callable[[Task], Proving] = getattr(
            import_module(f"{__package__}.{module}"), function
        )
        yield from prove(replace(task, stage=self.stage))


def _always(task: Task) -> bool:
    return True


def _nothing_proved(task: Task) -> bool:
    return task.standing.lower == 0


def _lines(task: Task) -> bool:
    """Whether the contexts are lines among distinct points."""
    return task.problem.geometry is not None


def _some_lines(task: Task) -> bool:
    """Whether they are such lines, but not all those among the points."""
    return _lines(task) and task.problem.lines is None


def _planes(task: Task) -> bool:
    return task.problem.plane_points is not None


def _may_be_product(task: Task) -> bool:
    return not _lines(task) and task.problem.weights is None


def _polar_space(task: Task) -> bool:
    return task.problem.is_polar_space


def _small_polar_space(task: Task) -> bool:
    return _polar_space(task) and (task.is_part or task.problem.vertices <= _AVERAGED_AT_ONCE)


def _general(task: Task) -> bool:
    """On a polar space averaging does better, so general provers run only if chosen by name."""
    return not _polar_space(task) or task.chosen is not None


def _general_without_weights(task: Task) -> bool:
    return _general(task) and task.problem.weights is None


def _worth_reducing(task: Task) -> bool:
    large = task.problem.vertices >= _REDUCED_FROM_VERTICES and not task.is_part
    return _general_without_weights(task) and (large or task.chosen is not None)


def _small_general(task: Task) -> bool:
    return _general(task) and task.problem.is_small


def _branched(task: Task) -> bool:
    problem = task.problem
    small = problem.contexts <= _BRANCHED_CONTEXTS and problem.vertices <= _BRANCHED_VERTICES
    return small and _general(task) and task.allows("branching")


def _not_branched(task: Task) -> bool:
    """Branching begins with the same packing, so only one of the two runs."""
    return _general(task) and not _branched(task)


PROVERS = (
    Prover("exhaustion", Stage.AT_ONCE, _always, "exhaustion:prove_small"),
    Prover("spectrum", Stage.AT_ONCE, _lines, "spectrum:prove"),
    Prover("leaving", Stage.AT_ONCE, _some_lines, "families:prove_leaving"),
    Prover("planes", Stage.AT_ONCE, _planes, "families:prove_planes"),
    Prover("parity", Stage.AT_ONCE, _nothing_proved, "parity:prove"),
    Prover("averaging", Stage.AT_ONCE, _small_polar_space, "averaging:prove"),
    Prover("product", Stage.AT_ONCE, _may_be_product, "product:prove"),
    Prover("packing", Stage.AT_ONCE, _small_general, "packing.one_piece:prove"),
    Prover("responses", Stage.AT_ONCE, _general, "responses:prove_quickly"),
    Prover("averaging", Stage.BESIDE_SEARCH, _polar_space, "averaging:prove"),
    Prover("product", Stage.BESIDE_SEARCH, _may_be_product, "product:prove"),
    Prover("exhaustion", Stage.BESIDE_SEARCH, _general, "exhaustion:prove_medium"),
    Prover("syndromes", Stage.BESIDE_SEARCH, _general_without_weights, "syndromes:prove"),
    Prover("symmetric", Stage.BESIDE_SEARCH, _worth_reducing, "squares.symmetric:prove"),
    Prover("packing", Stage.BESIDE_SEARCH, _general, "packing.prover:prove_briefly"),
    Prover("responses", Stage.BESIDE_SEARCH, _general, "responses:prove"),
    Prover("exhaustion", Stage.BESIDE_SEARCH, _general, "exhaustion:prove_large"),
    Prover("census", Stage.BESIDE_SEARCH, _lines, "census.prover:prove"),
    Prover("packing", Stage.UNTIL_STOPPED, _not_branched, "packing.prover:prove"),
    Prover("branching", Stage.UNTIL_STOPPED, _branched, "packing.prover:prove_by_cases"),
    Prover("squares", Stage.UNTIL_STOPPED, _general, "squares.prover:prove"),
)
NAMES = tuple(dict.fromkeys(prover.name for prover in PROVERS))


def run_provers(task: Task, *stages: Stage) -> Proving:
    """The slices of every prover of these stages that is chosen and applies."""
    for stage in stages:
        contenders = []
        for prover in PROVERS:
            if not (prover.stage is stage and task.allows(prover.name) and prover.applies(task)):
                continue
            if stage is Stage.UNTIL_STOPPED:
                own = replace(task, effort=Effort())
                contenders.append(Contender(prover.prove(own), own.effort))
            else:
                yield from prover.prove(task)
        yield from share_time(contenders)


def checked_names(provers: str | Iterable[str] | None) -> frozenset[str] | None:
    """The provers that a user chose, from a list or from text with commas. "none" chooses none."""
    if provers is None:
        return None
    if isinstance(provers, str):
        provers = [name.strip() for name in provers.split(",")]
    if not isinstance(provers, Iterable):
        raise InputError(f"Provers are chosen by a list of names, not by {shorten(provers)}.")
    names = list(provers)
    if names == ["none"]:
        return frozenset()
    for name in names:
        if name not in NAMES:
            raise InputError(
                f"There is no prover '{shorten(name)}'. Choose among {', '.join(NAMES)}; or give"
                " 'none' alone."
            )
    return frozenset(names)
