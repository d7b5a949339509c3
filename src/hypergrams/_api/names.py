"""The names that sources may have."""

from hypergrams._families.graphs import GRAPHS
from hypergrams._families.inequalities import INEQUALITIES
from hypergrams._families.names import FAMILIES


def known_names() -> dict[str, dict[str, str]]:
    """The description of each named configuration, graph and Bell inequality."""
    names = {family.usage: family.description for family in FAMILIES}
    return {"names": names, "graphs": GRAPHS, "inequalities": INEQUALITIES}
