"""What readers return and writers take."""

from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.graph import Graph
from hypergrams._core.hypergram import HypergramData

Subject = ConfigurationData | HypergramData | Graph

NOT_TERMS = (
    "A Bell inequality comes from a graph, signed Pauli words or equations; these are contexts."
    " In a sum, a constant is a multiple of the identity, as in XX + ZZ - 2 II."
)


def as_configuration(subject: Subject) -> ConfigurationData:
    """A configuration as it is, or a hypergram with Algorithm 1's labels."""
    if isinstance(subject, Graph):
        raise InputError(f"This is a bare graph, with no contexts. {choose_contexts()}")
    return subject.to_configuration() if isinstance(subject, HypergramData) else subject


def choose_contexts() -> str:
    """The advice for a source that has no contexts."""
    return (
        f"Choose the contexts with {option('contexts', 'lines')} (commuting triples) or"
        f" {option('contexts', 'all')} (commuting sets of every size)."
    )


def has_graph_error() -> InputError:
    return InputError(f"This has its own anticommutations, so {option('graph')} does not apply.")
