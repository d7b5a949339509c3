"""Upper bounds for implied lines, by working on the operator A = sum of f(v) P_v.

Good assignments are the signs of the Pauli expectations of a state. The search keeps pools of
good states, makes new ones from them, climbs to a peak, and relaxes the signs there.
"""

from hypergrams._solve.searches.operator.search import OperatorSearch

__all__ = ["OperatorSearch"]
