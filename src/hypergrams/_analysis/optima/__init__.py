"""All the optimal assignments. docs/optima.md gives the mathematics.

Assignments that violate the same contexts count as one *optimum*. Each connected component is
listed alone, and isomorphic components share one list.
"""
