"""Which family to work on next, with which moves and parents."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hypergrams._algebra.gf2 import Bits
from hypergrams._base.limits import IMPLIED_QUBITS
from hypergrams._core.lines import LineSet
from hypergrams._solve.searches.operator import checkpoint
from hypergrams._solve.searches.operator.family import KINDS, Family, families
from hypergrams._solve.searches.operator.moves import MOVES, Parent, Source
from hypergrams._solve.searches.operator.pool import Pool, weighted_choice
from hypergrams._solve.searches.operator.step import (
    CLIMBS_IN_EIGENSPACE,
    OPENING,
    REHEAT,
    RETURN,
    REVIVE,
    SYMMETRIC,
    OperatorStep,
    Outcome,
    Record,
    Trial,
)
from hypergrams._solve.searches.operator.target import Target

# Work is counted in rough milliseconds, from sizes alone, so that no clock steers the search.
_STEP_WORK = 100.0
_WORK_BEFORE_COMPILING = 1500.0
_NUMPY_QUBITS = 6
_SHARE_GROWTH = 2.0
_TARGET_SHARE = 3.0
_LARGER_SHARE = 0.15
_PATIENCE = 150
_GOOD_RANK = 6
# Below this size the other moves find every peak at once.
_SYMMETRIC_QUBITS = 5
_STEPS_BEFORE_SYMMETRY = 8
# These stand apart from the other moves, whose turns their many small gains would take.
_SYMMETRIC_CHANCE = 0.35
_RETURN_CHANCE = 0.2


@dataclass
class _Ledger:
    """What one family has had, and what came of it."""

    due: float = 0.0
    steps: int = 0
    idle: int = 0
    tried: Counter[str] = field(default_factory=Counter)
    gained: Counter[str] = field(default_factory=Counter)


class OperatorSearch:
    """The `Search` for all the lines among a set of points."""

    def __init__(self, lines: LineSet, seed: int) -> None:
        self._lines = lines
        self._target = Target(lines)
        self._rng = np.random.default_rng(seed)
        self._record: Record | None = None
        self._urgent = [Trial(OPENING)]
        self._work = 0.0
        # Pools for other sizes are kept too, so that a checkpoint passes through whole.
        self._pools = {f: Pool() for f in [*families(IMPLIED_QUBITS), self._target.family]}
        reach = min(lines.qubits + 1, IMPLIED_QUBITS - 1)
        self._ledgers = {f: _Ledger() for f in [*families(reach), self._target.family]}
        for family, ledger in self._ledgers.items():
            if family.qubits > lines.qubits:
                ledger.due = 4 * _trial_work(family, compiled=True) / self._share(family)

    def plan(self) -> OperatorStep:
        target = self._target.family
        if self._urgent:
            trial = self._urgent.pop(0)
            return self._step(target, (trial,), compiled=False)
        family = min(self._ledgers, key=lambda family: self._ledgers[family].due)
        ledger = self._ledgers[family]
        compiled = target.qubits > _NUMPY_QUBITS or self._work > _WORK_BEFORE_COMPILING
        work = _trial_work(family, compiled=compiled)
        # Early steps are short, since the larger families wait on what they find.
        wanted = max(1, min(1 + ledger.steps, int(_STEP_WORK / work)))
        symmetries = family.kind != "subset" and family.qubits >= _SYMMETRIC_QUBITS
        symmetries &= compiled and ledger.steps >= _STEPS_BEFORE_SYMMETRY
        trials: list[Trial] = []
        count = 0
        while count < wanted:
            symmetric = symmetries and self._rng.random() < _SYMMETRIC_CHANCE
            trials.append(self._symmetric_trial(family) if symmetric else self._trial(family))
            count += CLIMBS_IN_EIGENSPACE if symmetric else 1
        ledger.steps += 1
        ledger.idle += count
        ledger.tried.update(trial.move for trial in trials)
        ledger.due += count * work / self._share(family)
        self._work += count * work
        return self._step(family, tuple(trials), compiled=compiled)

    def absorb(self, outcome: Outcome) -> Bits | None:
        ledger = self._ledgers[outcome.family]
        for move, entry in outcome.found:
            rank = self._pools[outcome.family].add(entry)
            if rank is not None and rank < _GOOD_RANK:
                ledger.gained[move] += 1
                ledger.idle = ledger.idle * rank // (rank + 1)
        if outcome.record is None or outcome.record.score <= self._to_beat():
            return None
        self._record = outcome.record
        return self._target.assignment(outcome.record.negative)

    def adopt(self, minus: Bits) -> None:
        score = self._lines.count - 2 * self._lines.violated(minus)
        if score > self._to_beat():
            self._record = Record(score, self._target.table(minus))
            self._urgent.append(Trial(REHEAT))

    def state(self) -> dict[str, Any]:
        return checkpoint.encode(self._pools)

    def restore(self, state: dict[str, Any]) -> None:
        for family, entry in checkpoint.decode(state):
            if family in self._pools:
                self._pools[family].add(entry)
        target = self._target.family
        if entries := self._pools[target].entries:
            self._urgent.append(Trial(REVIVE, (Parent(target, entries[0].state),)))

    def _to_beat(self) -> float:
        return -math.inf if self._record is None else self._record.score

    def _step(self, family: Family, trials: tuple[Trial, ...], *, compiled: bool) -> OperatorStep:
        pool, record = self._pools[family], self._record
        reheats = any(trial.move == REHEAT for trial in trials)
        return OperatorStep(
            family=family,
            trials=trials,
            seed=int(self._rng.integers(1 << 63)),
            compiled=compiled,
            known=tuple(entry.peak for entry in pool.entries),
            least_evenness=pool.least_evenness(),
            to_beat=self._to_beat() if family == self._target.family else math.inf,
            subset=self._target.subset if family.kind == "subset" else None,
            reheated=record.negative if record is not None and reheats else None,
        )

    def _share(self, family: Family) -> float:
        """A family's claim on the work. It fades while the family finds nothing."""
        target = self._target.family
        if family.qubits > target.qubits:
            share = _LARGER_SHARE * (2 if family.kind == "hyperbolic" else 1)
        else:
            share = _SHARE_GROWTH ** (family.qubits - target.qubits)
        if family == target:
            share *= _TARGET_SHARE * (4 if family.kind == "subset" else 1)
        return share / (1 + self._ledgers[family].idle / _PATIENCE)

    def _symmetric_trial(self, family: Family) -> Trial:
        pool = self._pools[family]
        if self._rng.random() < _RETURN_CHANCE and pool.symmetric():
            entry = pool.draw(self._rng, symmetric=True)
            return Trial(RETURN, (Parent(family, entry.state),), entry.symmetry)
        return Trial(SYMMETRIC, symmetry=int(self._rng.integers(1 << 63)))

    def _trial(self, family: Family) -> Trial:
        ledger = self._ledgers[family]
        weights = {name: move.weight for name, move in MOVES.items()}
        if family == self._target.family and self._record is not None:
            weights[REHEAT] = 3.0 if family.kind == "subset" else 0.1
        names = list(weights)
        odds = [
            weights[name] * (1 + 2 * ledger.gained[name]) / (20 + ledger.tried[name])
            for name in names
        ]
        while True:
            name = names[weighted_choice(odds, self._rng)]
            split = int(self._rng.integers(1, max(1, family.qubits // 2) + 1))
            sources = () if name == REHEAT else MOVES[name].sources
            choices = [self._stocked(family, source, split) for source in sources]
            if all(choices):
                return Trial(name, tuple(self._parent(choice) for choice in choices))

    def _stocked(self, family: Family, source: Source, split: int) -> list[Family]:
        """The families with a state to give that a source stands for."""
        n = family.qubits
        if source == "own":
            candidates = [family]
        else:
            qubits = {"smaller": n - 1, "larger": n + 1, "left": split, "right": n - split}
            candidates = [Family(kind, qubits.get(source, n)) for kind in KINDS]
            candidates = [other for other in candidates if other != family]
        return [f for f in candidates if f in self._pools and self._pools[f].entries]

    def _parent(self, choices: list[Family]) -> Parent:
        family = choices[self._rng.integers(len(choices))]
        return Parent(family, self._pools[family].draw(self._rng).state)


def _trial_work(family: Family, *, compiled: bool) -> float:
    entries = 4.0**family.qubits
    return 1.5 + entries / 4000 if compiled and family.qubits > 3 else 5 + entries / 700
