"""`game_from_arrays`: any game of two players."""

from typing import Any

from hypergrams._api.configuration import Configuration, wrap_configuration
from hypergrams._api.degree_question import SystemQuestion
from hypergrams._api.game import LONGER_SECONDS
from hypergrams._api.game_value import Game, result_of
from hypergrams._api.run import Settings, run
from hypergrams._base.monitor import Monitor, Progress
from hypergrams._core.result import Bounds
from hypergrams._experiment.tables import TableGame
from hypergrams._io.files import PathLike


def game_from_arrays(
    probabilities: Any,
    payoffs: Any,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    save: PathLike | None = None,
    start: Game | PathLike | None = None,
    monitor: Monitor | None = None,
) -> Game:
    """The classical value of any game of two players, from the arrays of toqito's `NonlocalGame`.

    A float that rounds a simple fraction stands for it. Other floats are rounded, with a warning.
    The game's `answers` reach its lower bound, and its `configuration` is the parity system solved.

    Args:
        probabilities: Entry [x, y] is the chance that Alice is asked x, and Bob y.
        payoffs: Entry [a, b, x, y] is what they gain if she then answers a, and he b.
        time_limit: Seconds; by default 60. With `seed`, `threads`, `save`, `start` and `monitor`,
            it is as for `degree`.

    >>> import numpy as np
    >>> a, b, x, y = np.indices((2, 2, 2, 2))
    >>> game_from_arrays(np.full((2, 2), 0.25), a ^ b == x & y)
    <Game: classical value 3/4>
    """
    settings = Settings(
        time_limit=time_limit, seed=seed, threads=threads, save=save, start=start, monitor=monitor
    )
    return run(
        payoffs,
        lambda: _TableQuestion(TableGame(probabilities, payoffs)),
        settings,
        LONGER_SECONDS,
    )


class _TableQuestion(SystemQuestion[Game]):
    def __init__(self, rules: TableGame) -> None:
        self._rules, payoff = rules, rules.payoff
        # If no answer matters, one equation that costs nothing to satisfy stands for the game.
        idle = Configuration.from_signs([["no answer"]], [1])
        super().__init__(wrap_configuration(payoff.system) if payoff.terms else idle)

    def resumed(self, start: Any) -> Any:
        return super().resumed(result_of(start) if isinstance(start, Game) else start)

    def log(self, options: str) -> dict[str, Any]:
        return {"command": f"hypergrams.game_from_arrays {options}"}

    def progress(self, elapsed: float, lower: int, upper: int) -> Progress:
        least, most = self.data.scaled(lower), self.data.scaled(upper)
        value = self._rules.payoff.value
        text = f"{value(most)} <= classical value <= {value(least)}"
        return Progress(elapsed=elapsed, text=text, lower=least, upper=most)

    def answer(self, bounds: Bounds, *, checked: bool) -> Game:
        result, value = self.result(bounds, checked=checked), self._rules.payoff.value
        answers = self._rules.strategies(bounds.minus)
        assert self._rules.played(*answers) == value(result.upper), "the answers gain otherwise"
        return Game(
            configuration=self.system,
            lower=value(result.upper),
            upper=value(result.lower),
            kind="arrays",
            answers=answers,
            checked=checked,
            _result=result,
        )
