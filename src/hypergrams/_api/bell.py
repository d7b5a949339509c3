"""`bell`: the classical bound of a Bell inequality that sums Pauli words."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from hypergrams._api.bell_source import read_inequality
from hypergrams._api.fingerprint import fingerprint_of_json
from hypergrams._api.question import Question
from hypergrams._api.readonly import ReadOnlyDict
from hypergrams._api.run import Settings, one_path, run
from hypergrams._api.source import Source, Weights
from hypergrams._base.errors import CertificateError, InputError, warn
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._base.wording import option
from hypergrams._base.workers import Workers
from hypergrams._core import json_form
from hypergrams._core.configuration import Weight, whole_if_possible
from hypergrams._core.result import Bounds
from hypergrams._experiment.bell import quantum
from hypergrams._experiment.bell.bounds import MOST_CHECKED_SCORES, GroupWork, scores_in
from hypergrams._experiment.bell.group import Group
from hypergrams._experiment.bell.strategies import scores_to_exhaust
from hypergrams._experiment.bell.terms import Correlations, Terms, letter_names
from hypergrams._experiment.parties import parties_of
from hypergrams._io.certificate import Reader
from hypergrams._io.files import PathLike
from hypergrams._io.source import Reading
from hypergrams._solve.labelled import schedule_for
from hypergrams._solve.options import Options
from hypergrams._solve.supervise import Work

DEFAULT_SECONDS = 20.0
Subject = Group | Terms | Correlations


@dataclass(frozen=True, kw_only=True)
class Bell:
    """`classical_lower <= the classical bound <= classical_upper`, for a sum of signed words.

    Attributes:
        parties: One for each qubit. For a parity system, None if no split into parties is found.
        quantum_bound: No quantum strategy gives more; proved. It is known if some state has every
            term at 1, and for two parties; otherwise it is None.
        classical_lower: The sum under `strategy`; None if the group is too large to recount one.
        classical_upper: No local strategy gives more; proved.
        strategy: The value of each letter on each qubit, such as "X0", or of each setting.
        reason: The argument for `classical_upper`, in one line.
        is_group: Whether the terms are a whole group.
        checked: Whether the checker has confirmed both bounds, as it does where that is cheap.
        quantum_value: What these very words reach in their best state; for a parity system, what
            the best observables reach. A float is in floating point. None if it is too large.
        total_weight: The sum if every term were 1.

    >>> ring = bell("ring:5")
    >>> ring.classical_upper, ring.quantum_bound, ring.exact, ring.fidelity
    (20, 32, True, Fraction(5, 8))
    """

    parties: int | None
    quantum_bound: Weight | None
    classical_lower: Weight | None
    classical_upper: Weight
    strategy: Mapping[str, int] | None = field(repr=False)
    reason: str
    is_group: bool
    checked: bool
    quantum_value: Weight | float | None = None
    total_weight: Weight | None = None
    _reading: Reading | None = field(default=None, compare=False)
    _proof: tuple[dict[str, Any], Bounds] | None = field(default=None, compare=False)
    _subject: Subject | None = field(default=None, compare=False)

    @property
    def fingerprint(self) -> str | None:
        """A short hash of the terms, which `verify` gives for the certificate too."""
        return self._proof and fingerprint_of_json(self._proof[0])

    @property
    def exact(self) -> bool:
        """Whether the bounds meet."""
        return self.classical_lower == self.classical_upper

    @property
    def ratio(self) -> Fraction | None:
        """`classical_upper` over `quantum_bound`, if that is known and above 0."""
        if self.quantum_bound is None or self.quantum_bound <= 0:
            return None
        return Fraction(self.classical_upper) / self.quantum_bound

    @property
    def game_value(self) -> Fraction:
        """No classical players get the sign of a random term right more often than this."""
        total = self.quantum_bound if self.total_weight is None else self.total_weight
        return (1 + Fraction(self.classical_upper) / (total or 1)) / 2

    @property
    def fidelity(self) -> Fraction | None:
        """A state with more fidelity to the stabilized state, or code, violates the inequality.

        The sum of a group is its size times the projector on that. For other terms this is None,
        and so it is if no state violates the inequality.
        """
        return self.ratio if self.is_group and self.ratio and self.ratio < 1 else None

    def __repr__(self) -> str:
        bound = f"classical bound {self.classical_upper}"
        if not self.exact:
            lower = "" if self.classical_lower is None else f"{self.classical_lower} <= "
            bound = f"{lower}classical bound <= {self.classical_upper}"
        value = self.quantum_bound if self.total_weight is None else self.quantum_value
        if value is None:
            return f"<Bell: {bound}>"
        return f"<Bell: {bound}, against {f'{value:.6g}' if isinstance(value, float) else value}>"


def bell(
    source: Source,
    *,
    group: bool = False,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Bell | PathLike | None = None,
    monitor: Monitor | None = None,
    certificate: PathLike | None = None,
    format: str | None = None,
    weights: Weights | None = None,
) -> Bell:
    """Bound what local strategies can give for a sum of terms, and say what quantum theory gives.

    Args:
        source: "chsh", "mermin:N", "svetlichny:N" or "chained:N"; signed words, a written sum, a
            `SparsePauliOp` or a `PauliSum`; a parity system whose variables are settings; "ring:N",
            "path:N", "ghz:N" or a graph, for all the stabilizers of its state; a `stim.Tableau`,
            for its stabilizers; or the pair (Hx, Hz) of a CSS code.
        group: Sum the whole group that the words generate.
        time_limit: Seconds; by default 20. A group is exhausted if its size says that this will do.
            With `seed`, `threads`, `save`, `start` and `monitor`, it is as for `degree`.
        certificate: Another name for `save`.
        format: As for `load`.
        weights: Likewise, for the words, whose coefficients may be negative.

    >>> bell("chsh")
    <Bell: classical bound 2, against 2.82843>
    >>> bell("ring:6")
    <Bell: classical bound 28, against 64>
    >>> bell(["XZZ", "ZXZ", "ZZX", "-XXX"]).game_value
    Fraction(3, 4)
    """
    settings = Settings(
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        save=one_path(save, certificate),
        start=start,
        monitor=monitor,
    )

    def ask() -> _BellQuestion:
        subject, reading = read_inequality(source, group, format, weights)
        return _BellQuestion(subject, reading, is_saved=settings.save is not None)

    return run(source, ask, settings, DEFAULT_SECONDS)


def classical_bound(subject: Subject, settings: Settings) -> Bell:
    """For an experiment, which needs no strategy: by default none is sought in a large group."""
    is_large = isinstance(subject, Group) and scores_to_exhaust(subject) > scores_in(
        DEFAULT_SECONDS
    )
    question = _BellQuestion(subject, None, is_saved=settings.save is not None)
    return run(subject, lambda: question, settings, 0 if is_large else DEFAULT_SECONDS)


def load_bell(path: PathLike, source: Source, *options: Any) -> Bell:
    """The bounds that a certificate proves. `options` are those of `read_inequality`."""
    question = _BellQuestion(*read_inequality(source, *options), is_saved=False)
    bounds = question.resumed(path)
    assert bounds is not None
    return question.answer(bounds, checked=True)


def subject_of_bell(found: Bell) -> Subject:
    if found._subject is None:
        raise InputError("This Bell has no terms, since it was not made by `bell`.")
    return found._subject


def reading_of(found: Bell) -> Reading | None:
    return found._reading


class _BellQuestion(Question[Bell]):
    """Its system has a variable for each letter on each qubit, and a context for each term."""

    def __init__(self, subject: Subject, reading: Reading | None, *, is_saved: bool) -> None:
        self._subject, self._reading, self._is_saved = subject, reading, is_saved
        self._configuration = subject.as_json()
        # `_total` is the sum if every term but the identity is 1, and `_weight` if that is too.
        if isinstance(subject, Group):
            self._qubits, self._unit = subject.qubits, Fraction(1)
            self._total = self._weight = 2 ** len(subject)
        elif isinstance(subject, Terms):
            self._qubits, self._unit = subject.words.qubits, subject.listed.unit
            self._total = int(subject.weights.sum()) + subject.constant
            self._weight = subject.listed.total_weight
        else:
            self._qubits, self._unit = 0, subject.local.unit
            self._total = self._weight = subject.local.total_weight

    def resumed(self, start: Any) -> Bounds | None:
        if start is None:
            return None
        if isinstance(start, Bell):
            is_same = start._proof is not None and start._proof[0] == self._configuration
            bounds = start._proof[1] if start._proof and is_same else None
        else:
            try:
                bounds = self.read(Reader(start))
            except CertificateError as error:
                raise CertificateError(f"{start} is rejected. {error}") from None
        if bounds is None:
            raise InputError(f"{option('start')} is about other terms, or other generators.")
        return replace(bounds, reason=bounds.reason.removesuffix(", checked again"))

    def work(self, options: Options, start: Bounds | None, workers: Workers) -> Work:
        options = replace(options, start=start)
        if not isinstance(self._subject, Group):
            return schedule_for(self._subject.local, options)
        most_scores = scores_in(options.time_limit)
        if self._is_saved and MOST_CHECKED_SCORES < scores_to_exhaust(self._subject) <= most_scores:
            most_scores = MOST_CHECKED_SCORES
            warn(
                "The checker cannot repeat so large an exhaustion, so it is left out. Run without"
                f" {option('save')} for the exact value."
            )
        return GroupWork(self._subject, options, workers, most_scores)

    def log(self, options: str) -> dict[str, Any]:
        group = " --group" if isinstance(self._subject, Group) else ""
        marks = {"bell": "settings"} if isinstance(self._subject, Correlations) else {}
        return {"command": f"hypergrams bell SOURCE{group} {options}", **marks}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        text = f"{self._sum(upper)} <= classical bound <= {self._sum(lower)}"
        return Progress(elapsed=elapsed, text=text, lower=lower, upper=upper)

    def answer(self, bounds: Bounds, *, checked: bool) -> Bell:
        subject, names = self._subject, letter_names(self._qubits)
        used = names if isinstance(subject, Group) else list(map(str, subject.local.observables))
        negative = {name for name, bit in zip(used, bounds.minus.tolist(), strict=False) if bit}
        strategy = ReadOnlyDict((name, -1 if name in negative else 1) for name in names or used)
        parties, (value, ceiling) = self._quantum
        if isinstance(subject, Correlations) and bounds.upper == 0:
            value = ceiling = self._sum(0)
        return Bell(
            parties=parties,
            quantum_bound=ceiling,
            quantum_value=value,
            total_weight=whole_if_possible(self._weight * self._unit),
            classical_lower=self._sum(bounds.upper) if len(bounds.minus) else None,
            classical_upper=self._sum(bounds.lower),
            strategy=strategy if len(bounds.minus) else None,
            reason=bounds.reason,
            is_group=isinstance(self._subject, Group),
            checked=checked,
            _reading=self._reading,
            _proof=(self._configuration, bounds),
            _subject=subject,
        )

    def evidence(self, bounds: Bounds) -> dict[str, Any]:
        return json_form.evidence(self._configuration, bounds)

    def read(self, certificate: Reader) -> Bounds | None:
        if isinstance(self._subject, Correlations):
            return certificate.result_about(self._subject.local)
        theirs = certificate.data.get("configuration")
        if theirs == self._configuration:
            return certificate.bounds(certificate.proved())
        if isinstance(self._subject, Group) or not certificate.is_about(self._configuration):
            return None
        # The terms are in another order, but the letters are numbered alike.
        proved = certificate.proved()
        if proved.configuration.unit != self._unit:
            return None
        bounds = certificate.bounds(proved)
        moved = {"configuration": theirs, "vertices": list(range(len(bounds.minus)))}
        return replace(bounds, argument={"kind": "transfer", **moved, "argument": bounds.argument})

    def size(self) -> tuple[int, int]:
        if isinstance(self._subject, Correlations):
            return 2 * self._subject.local.member_count, 0
        return 0, len(self._configuration["words"]) * self._qubits

    @cached_property
    def _quantum(self) -> tuple[int | None, quantum.Quantum]:
        """The number of parties, and what quantum theory gives."""
        subject = self._subject
        if isinstance(subject, Group):
            return self._qubits, quantum.Quantum(self._sum(0), self._sum(0))
        if isinstance(subject, Terms):
            return self._qubits, quantum.of_terms(subject)
        parties = parties_of(subject.local)
        count = None if parties is None else int(parties.max()) + 1
        return count, quantum.of_settings(subject.local, parties)

    def _sum(self, violated: int) -> Weight:
        """The sum of the terms, when this weight of them is -1."""
        return whole_if_possible((self._total - 2 * violated) * self._unit)
