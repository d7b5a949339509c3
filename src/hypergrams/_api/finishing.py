"""The record of a run, however it ends: its bounds are logged, saved, checked and kept."""

from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, Generic

from hypergrams._api.best_so_far import keep
from hypergrams._api.question import Answer, Question
from hypergrams._api.self_check import allowance_after, is_confirmed, without_argument
from hypergrams._base.compilation import Stopwatch
from hypergrams._base.errors import CertificateError, InputError, SelfCheckError, warn
from hypergrams._base.monitor import Progress
from hypergrams._base.workers import Workers
from hypergrams._core.result import Bounds
from hypergrams._io.files import PathLike
from hypergrams._solve.options import Options


class Finisher(Generic[Answer]):
    """Turns what the work on a question has found into checkpoints, and into the answer."""

    def __init__(
        self, question: Question[Answer], options: Options, save: PathLike | None, start: Any
    ) -> None:
        self._question, self._options = question, options
        self._file = None
        if save is not None:
            # Imported here, so that a run without files starts sooner.
            from hypergrams._io.certificate_file import CertificateFile

            self._file = CertificateFile(save, question)
        self._start = question.resumed(start)
        flags = f"--seed {options.seed} --threads {options.threads}"
        flags += (
            f" --time-limit {options.time_limit:g}" if options.time_limit < float("inf") else ""
        )
        self._log = question.log(flags if start is None else f"{flags} --start CERT")
        self._unsaved: InputError | None = None  # Why the last attempt to save failed.

    def begin(self, workers: Workers) -> None:
        self._started, self._watch = datetime.now(UTC), Stopwatch()
        self.work = self._question.work(self._options, self._start, workers)

    def progress(self, elapsed: float) -> Progress:
        return self._question.progress(elapsed, *self.work.bounds())

    def checkpoint(self) -> None:
        """Save the best so far. After a failure the run goes on, and the next call tries again."""
        if self._file is None:
            return
        failed_before = self._unsaved is not None
        self._save(self._logged_bounds())
        if self._unsaved is not None and not failed_before:
            warn(f"{self._unsaved} The run goes on, and will try again.")

    def finish(self, *, stopped: bool) -> Answer:
        """The answer. If it cannot be saved, the error that says so has it as `result`."""
        bounds = self._logged_bounds()
        try:
            answer = self._saved_and_checked(bounds, stopped=stopped)
        except KeyboardInterrupt as interrupt:
            _attach(self._question.answer(bounds, checked=False), interrupt)
            raise
        if self._unsaved is not None:
            _attach(answer, self._unsaved)
            raise self._unsaved
        return answer

    def finish_after(self, error: BaseException) -> None:
        """Save the best so far, and give it to the error that ends the run as its `result`."""
        _attach(self._saved_and_checked(self._logged_bounds(), stopped=True), error)
        if self._unsaved is not None:
            warn(str(self._unsaved))

    def _saved_and_checked(self, bounds: Bounds, *, stopped: bool) -> Answer:
        """The answer to report. A lower bound that the checker rejects is dropped."""
        question, elapsed = self._question, self._watch.elapsed
        allowance = allowance_after(elapsed, self.work.options, stopped=stopped, exact=bounds.exact)
        self._save(bounds)  # First, so that Ctrl-C during the check loses nothing.
        try:
            return question.answer(bounds, checked=is_confirmed(question, bounds, allowance))
        except CertificateError as error:
            fault = f"The checker rejects the result of this run: {error}"
        if self._file is not None:
            self._file.withdraw()
        bounds = without_argument(bounds)
        try:
            checked = is_confirmed(question, bounds, allowance)
        except CertificateError:
            raise SelfCheckError(f"{fault} No bound is reported; please report this.") from None
        self._save(bounds)
        warn(f"{fault} Its lower bound is replaced by 0; please report this.")
        return question.answer(bounds, checked=checked)

    def _save(self, bounds: Bounds) -> None:
        self._unsaved = None
        try:
            if self._file is not None:
                self._file.save(bounds)
        except InputError as error:
            self._unsaved = error

    def _logged_bounds(self) -> Bounds:
        """The best so far, with this run added to the log of runs. The log is not evidence."""
        bounds = self.work.result()
        run = self._log | {
            "seed": self._options.seed,
            "started": self._started.isoformat(timespec="microseconds"),
            "seconds": round(self._watch.elapsed, 1),
            "steps": self.work.steps,
            "lower": bounds.lower,
            "upper": bounds.upper,
        }
        earlier_runs = () if self._start is None else self._start.runs
        return replace(bounds, runs=(*earlier_runs, run))


def _attach(answer: object, error: BaseException) -> None:
    error.result = answer  # type: ignore[attr-defined]
    keep(answer, error)
