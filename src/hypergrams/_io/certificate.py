"""Writing a certificate file; and turning one that the checker has accepted into a result."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from hypergrams._base.errors import CertificateError, InputError
from hypergrams._base.options import check_path
from hypergrams._base.wording import ON_COMMAND_LINE, command
from hypergrams._checker import bell, file, games, report
from hypergrams._checker.budget import Budget
from hypergrams._checker.certificate import Proved, check
from hypergrams._checker.configuration import Configuration, read_configuration
from hypergrams._checker.costs import Cost
from hypergrams._checker.errors import NoVerdictError, RejectedError, TooCostlyError
from hypergrams._checker.lines import MOST_QUBITS
from hypergrams._core import json_form
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.result import CLAIMS, Bounds, ResultData
from hypergrams._core.symmetry.matching import match_by_name
from hypergrams._core.transfer import reorder_result
from hypergrams._io.files import PathLike, replacing


class OverAllowanceError(InputError):
    """A certificate that would take more time or memory to check than was allowed."""


def write(evidence: dict[str, Any], bounds: Bounds, path: PathLike) -> None:
    """Write a certificate with these keys, in the earliest version that has them."""
    data = {"lower": bounds.lower, "upper": bounds.upper, "runs": bounds.runs, **evidence}
    if bounds.search_state:
        data["search"] = bounds.search_state
    data = {"format": file.FORMAT, "version": _version(data), **data}
    # One key to a line: the head of the file is then readable, however long the rest is.
    lines = (f'"{key}": {json.dumps(value, separators=(",", ":"))}' for key, value in data.items())
    content = ("{\n" + ",\n".join(lines) + "\n}\n").encode()
    if len(content) > file.MOST_BYTES:
        raise InputError(f"{path}: {file.TOO_LARGE}")
    with replacing(path) as stream:
        stream.write(content)


def _version(data: dict[str, Any]) -> int:
    configuration, argument = data["configuration"], data["argument"]
    new_kinds = "responses", "leaving", "planes", "symmetric"
    has_new_kind = any(_has_kind(argument, kind) for kind in new_kinds)
    if configuration.get("identity", 0) < 0 or has_new_kind:
        return 3
    return 2 if configuration.keys() & {"weights", "bell"} or _has_kind(argument, "squares") else 1


def _has_kind(argument: Any, kind: str) -> bool:
    """Whether an argument, or any within it, is of this kind."""
    if isinstance(argument, dict):
        return argument.get("kind") == kind or any(_has_kind(v, kind) for v in argument.values())
    # Arguments stand only in objects and in lists of objects.
    of_objects = isinstance(argument, list) and argument and isinstance(argument[0], dict)
    return bool(of_objects) and any(_has_kind(item, kind) for item in argument)


class Reader:
    """One certificate, parsed. Wherever the checker has no verdict, InputError is raised."""

    def __init__(self, path: PathLike, budget: Budget | None = None) -> None:
        check_path("certificate", path)
        self._path = path
        self._budget = budget or Budget()
        with self._our_errors():
            self.data = file.parse(path, self._budget)

    def proved(self) -> Proved:
        """The checker's verdict. Raises CertificateError if that is a rejection."""
        with self._our_errors():
            return check(self.data, self._budget)

    def parsed_configuration(self) -> Configuration:
        """The configuration as the checker reads it, with nothing else checked."""
        with self._our_errors(), self._budget.releasing():
            return read_configuration(self.data.get("configuration"), self._budget)

    def verdict(
        self, proved: Proved, game: games.Value | None = None, *, as_sum: bool = False
    ) -> dict[str, Any]:
        with self._our_errors():
            return report.valid(proved, self._budget, game, as_sum=as_sum)

    def configuration(self, accepted: Configuration) -> ConfigurationData:
        """The core data of the configuration, which the checker has read as `accepted`."""
        if accepted.identity is not None:
            raise CertificateError("configuration: it is a Bell inequality, and has no contexts.")
        with self._our_errors():
            self._budget.charge(_conversion(self.data["configuration"], accepted))
        return json_form.decode(self.data["configuration"])

    def bounds(self, proved: Proved) -> Bounds:
        return Bounds(
            lower=proved.lower,
            upper=proved.upper,
            reason=report.reason(proved),
            minus=json_form.decode_assignment(self.data["assignment"] or ""),
            argument=self.data["argument"],
            search_state=_pool(self.data),
            claims={key: self.data[key] for key in CLAIMS if key in self.data},
            runs=_runs(self.data),
        )

    def result(self, proved: Proved) -> ResultData:
        configuration = self.configuration(proved.configuration)
        return ResultData(configuration=configuration, **vars(self.bounds(proved)))

    def result_about(self, configuration: ConfigurationData) -> ResultData | None:
        """What it proves of this configuration. If it is about another, nothing is checked."""
        parsed = self.parsed_configuration()
        if parsed.identity is not None:
            return None
        theirs = self.configuration(parsed)
        if not (theirs.same(configuration) or match_by_name(theirs, configuration)):
            return None
        return reorder_result(self.result(self.proved()), configuration)

    def weighted_source(self, proved: Proved) -> ConfigurationData | None:
        """The source whose best weights it bounds, if it does."""
        if proved.weighting is None or proved.weighting.source.identity is not None:
            return None
        stated = self.data["weighting"]["configuration"]
        with self._our_errors():
            self._budget.charge(_conversion(stated, proved.weighting.source))
        return json_form.decode(stated)

    def is_about(self, inequality: dict[str, Any]) -> bool:
        """Whether it is about this Bell inequality, with its terms or generators in any form."""
        theirs = self.parsed_configuration()
        with self._our_errors(), self._budget.releasing():
            return bell.are_the_same(theirs, read_configuration(inequality, self._budget))

    def game_value(
        self, proved: Proved, source: ConfigurationData, same_context: Fraction | None
    ) -> games.Value | None:
        """What it proves of a game on `source`; None if it is not about that game."""
        with self._our_errors(), self._budget.releasing():
            return games.value(proved, json_form.encode(source), same_context, self._budget)

    @contextmanager
    def _our_errors(self) -> Iterator[None]:
        try:
            yield
        except RejectedError as error:
            raise CertificateError(str(error)) from None
        except TooCostlyError as error:
            message = f"{self._path}: {error} The option is that of {command('verify')}."
            if not ON_COMMAND_LINE.get():
                message = re.sub(r"--(memory|allowance) [A-Z]+", r"\1=", message)
            raise OverAllowanceError(message) from None
        except NoVerdictError as error:
            raise InputError(f"{self._path}: {error}") from None


def _conversion(data: dict[str, Any], accepted: Configuration) -> Cost:
    """The memory that `json_form.decode` needs. It counts implied lines on all 4^n points."""
    qubits = accepted.qubits or 0
    size = accepted.system.observables * 40
    if "observables" in data:
        size += accepted.system.observables * 6 * qubits
    if data["contexts"] != "lines":
        size += 100 * len(data["contexts"]) + 50 * sum(map(len, data["contexts"]))
    else:
        size += 40 * 4 ** min(qubits, MOST_QUBITS)
    return Cost("loading the configuration", 0, size)


def read(path: PathLike, budget: Budget | None = None) -> ResultData:
    """The result that the file proves."""
    reader = Reader(path, budget)
    try:
        return reader.result(reader.proved())
    except CertificateError as error:
        raise CertificateError(f"{path} is rejected. {error}") from None


def checked_configuration(data: Mapping[str, Any]) -> dict[str, Any]:
    """The configuration in a parsed certificate, once it is known to obey the format."""
    if data.get("version") not in file.VERSIONS:
        raise InputError("This certificate has a version that only a later release may read.")
    try:
        read_configuration(data.get("configuration"), Budget(math.inf))
    except (RejectedError, NoVerdictError) as error:
        raise InputError(f"This certificate is damaged: {error}") from None
    return dict(data["configuration"])


def read_pool(path: PathLike) -> dict[str, Any]:
    """The saved states of the operator search. They are not evidence, so nothing is checked."""
    pool = _pool(Reader(path).data)
    if pool is None:
        raise InputError(f"{path}: this certificate holds no pool of states.")
    return pool


def _pool(data: dict[str, Any]) -> dict[str, Any] | None:
    pool = data.get("search")
    return pool if isinstance(pool, dict) else None


def _runs(data: dict[str, Any]) -> tuple[dict[str, Any], ...]:
    """The recorded runs. They are not evidence, so a malformed one is dropped, not rejected."""
    runs = data["runs"] if isinstance(data.get("runs"), list) else []
    return tuple(
        run for run in runs if isinstance(run, dict) and isinstance(run.get("started"), str)
    )
