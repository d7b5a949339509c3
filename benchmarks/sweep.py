"""A sweep's time over that of the BLAS products inside it: `python benchmarks/sweep.py`.

Times are the least of several, in CPU milliseconds on one thread. The last two columns are the
plain complex product A A that a sweep avoids, and one step of the compiled ascent.
"""

import time
import timeit

import numpy as np
from threadpoolctl import threadpool_limits

from hypergrams._base.running import never
from hypergrams._solve.searches.operator.ascent_kernel import CompiledGradientSteps
from hypergrams._solve.searches.operator.spaces import KINDS, LineSpace
from hypergrams._solve.searches.operator.states import random_state
from hypergrams._solve.searches.operator.sweep import Sweeper
from hypergrams._solve.searches.operator.workspace import Workspace


def milliseconds(*jobs):
    """The jobs take turns, so that a slow spell of the machine meets them all."""
    rounds = [
        [timeit.timeit(job, timer=time.process_time, number=2) for job in jobs] for _ in range(15)
    ]
    return 1e3 * np.min(rounds, axis=0) / 2


def row(space):
    rng = np.random.default_rng(0)
    workspace = Workspace(space, space.members(), rng, never)
    sweeper, take_steps = Sweeper(workspace), CompiledGradientSteps(workspace.mask)
    state = random_state(workspace.size, rng, real=workspace.real)
    table = sweeper.signs(workspace.transform.expectations(state))
    previous, out = table.copy(), table.copy()
    left, right = rng.random((2, workspace.size, workspace.size), np.float32)
    hermitian = left + 1j * right

    def products():
        np.matmul(left, left.T, out=out)
        if not workspace.real:
            np.matmul(left, right, out=out)

    sweep, bare, plain, ascent = milliseconds(
        lambda: sweeper.sweep(table, previous, 0.3),
        products,
        lambda: hermitian @ hermitian,
        lambda: take_steps(state, np.zeros_like(state), 30.0, 2.0, 0.9, 10),
    )
    figures = " | ".join(f"{x:.2f}" for x in (sweep, bare, sweep / bare, plain, ascent / 10))
    return f"| `{space.kind}:{space.qubits}` | {figures} |"


def main():
    print("| input | sweep | its BLAS products | ratio | complex product | ascent step |")
    print("| --- | --: | --: | --: | --: | --: |")
    with threadpool_limits(1):
        for qubits in (8, 9, 10):
            for kind in KINDS:
                print(row(LineSpace(kind, qubits)), flush=True)


if __name__ == "__main__":
    main()
