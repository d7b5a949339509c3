"""The stochastic search for configurations that tolerate much error.

A *move* makes *trials*, which are new configurations, from random words or from earlier finds, its
*parents*. The degree of a trial is only estimated, from above. If that would put it on the front,
it is proved by exhaustion. A *candidate* is such a trial whose proof waits for a step of its own.

The kernels hold a word as the integer `(x << 32) | z`. A context is a mask of vertices, and so is
an assignment, which marks those with the value -1. A set of sizes of contexts is a mask too, whose
bit k admits contexts of k members. The limit of 63 observables keeps every mask positive.

The probabilities and ranges in the moves and kernels are tuning. They affect what a seed finds, and
never whether a bound holds.
"""

X_SHIFT = 32
Z_MASK = 2**X_SHIFT - 1
