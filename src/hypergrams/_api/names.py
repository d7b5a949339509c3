"""The names that sources may have."""

from hypergrams._families.graphs import GRAPHS
from hypergrams._families.names import FAMILIES


def known_names() -> dict[str, dict[str, str]]:
    """The description of each named configuration, and of each named graph."""
    return {"names": {family.usage: family.description for family in FAMILIES}, "graphs": GRAPHS}
