"""Upper bounds for all the lines among a set of points, from the operator A = sum of f(v) P_v.

Here f is an assignment, P_v is the word at the point v, and A has size D = 2^n on n qubits. The
*score* of f is its satisfied lines less its violated ones, which is tr(A^3) / (6 D).

Flipping signs alone gets stuck in local optima. Good assignments are the signs of the Pauli
expectations of a state, so the search keeps a *pool* of good states for each space of points. A
*trial* makes a new state from them by a *move*, improves it by gradient ascent, takes its signs,
and improves those by *sweeps* over all the points. See docs/methods.md.

The weights, rates and thresholds in this package are heuristic. They decide how soon a good
assignment is found, and never its count of violated lines, which the caller makes exactly.
"""
