"""What a command gives to the run: a parity system, and the way back to its own terms."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from hypergrams._base.monitor import Progress
from hypergrams._base.workers import Workers
from hypergrams._core.result import Bounds, best_of
from hypergrams._solve.options import Options
from hypergrams._solve.supervise import Work

if TYPE_CHECKING:
    from hypergrams._io.certificate import Reader

Answer = TypeVar("Answer", covariant=True)


class Question(ABC, Generic[Answer]):
    """All its `Bounds` are on the degree of one system, in that system's units of weight."""

    @abstractmethod
    def resumed(self, start: Any) -> Bounds | None:
        """The bounds to go on from. `start` is None, a certificate or an earlier answer."""

    @abstractmethod
    def work(self, options: Options, start: Bounds | None, workers: Workers) -> Work:
        """What narrows the bounds. Any first bound that no time limit may cut is proved here."""

    @abstractmethod
    def log(self, options: str) -> dict[str, Any]:
        """For the certificate's log of runs: the "command", which has these options."""

    @abstractmethod
    def progress(self, elapsed: float, lower: int, upper: int) -> Progress: ...

    @abstractmethod
    def answer(self, bounds: Bounds, *, checked: bool) -> Answer: ...

    @abstractmethod
    def evidence(self, bounds: Bounds) -> dict[str, Any]:
        """The keys of a certificate that prove these bounds."""

    @abstractmethod
    def read(self, certificate: "Reader") -> Bounds | None:
        """What a certificate proves; None, with no check, if it is about something else."""

    def best_of(self, held: Bounds, new: Bounds) -> Bounds:
        """What a file that holds some bounds already should hold after this run's."""
        return best_of(held, new)

    @abstractmethod
    def size(self) -> tuple[int, int]:
        """About how many numbers, and how many letters, the configuration in `evidence` has."""
