"""Contextuality degrees of observable-based Kochen-Specker proofs.

Everything public is named here. Modules and attributes that start with an underscore are private.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

__version__ = "0.1.0"

if _TYPE_CHECKING:
    from hypergrams._analysis.reduction import Reduction as Reduction
    from hypergrams._analysis.reduction import reduce as reduce
    from hypergrams._analysis.structure import Structure as Structure
    from hypergrams._analysis.structure import structure as structure
    from hypergrams._api.certificates import Verdict as Verdict
    from hypergrams._api.certificates import load_certificate as load_certificate
    from hypergrams._api.certificates import save_certificate as save_certificate
    from hypergrams._api.certificates import transfer as transfer
    from hypergrams._api.certificates import transfer_assignment as transfer_assignment
    from hypergrams._api.certificates import verify as verify
    from hypergrams._api.degree import degree as degree
    from hypergrams._api.info import Info as Info
    from hypergrams._api.info import info as info
    from hypergrams._api.info import label as label
    from hypergrams._api.info import parity_proof as parity_proof
    from hypergrams._api.pauli import Pauli as Pauli
    from hypergrams._api.picture import Picture as Picture
    from hypergrams._base.errors import CertificateError as CertificateError
    from hypergrams._base.errors import InputError as InputError
    from hypergrams._base.errors import InputWarning as InputWarning
    from hypergrams._base.errors import NotAssignableError as NotAssignableError
    from hypergrams._base.monitor import Monitor as Monitor
    from hypergrams._base.monitor import Progress as Progress
    from hypergrams._core.configuration import Configuration as Configuration
    from hypergrams._core.hypergram import Hypergram as Hypergram
    from hypergrams._core.labelling import Labelling as Labelling
    from hypergrams._core.result import Result as Result
    from hypergrams._draw.request import draw as draw
    from hypergrams._experiment.circuits import circuits as circuits
    from hypergrams._experiment.circuits import save_circuits as save_circuits
    from hypergrams._experiment.game import Game as Game
    from hypergrams._experiment.game import game as game
    from hypergrams._experiment.score import Score as Score
    from hypergrams._experiment.score import score as score
    from hypergrams._explore.evolve.search import search_evolve as search_evolve
    from hypergrams._explore.find import Find as Find
    from hypergrams._explore.find import Findings as Findings
    from hypergrams._explore.gram import search_gram as search_gram
    from hypergrams._explore.graphs.search import search_graphs as search_graphs
    from hypergrams._explore.store import load_finds as load_finds
    from hypergrams._io.source import load as load

# Each name is imported on first use, so that the command starts quickly.
_MODULES = {
    "CertificateError": "_base.errors",
    "Configuration": "_core.configuration",
    "Find": "_explore.find",
    "Findings": "_explore.find",
    "Game": "_experiment.game",
    "Hypergram": "_core.hypergram",
    "Info": "_api.info",
    "InputError": "_base.errors",
    "InputWarning": "_base.errors",
    "Labelling": "_core.labelling",
    "Monitor": "_base.monitor",
    "NotAssignableError": "_base.errors",
    "Pauli": "_api.pauli",
    "Picture": "_api.picture",
    "Progress": "_base.monitor",
    "Reduction": "_analysis.reduction",
    "Result": "_core.result",
    "Score": "_experiment.score",
    "Structure": "_analysis.structure",
    "Verdict": "_api.certificates",
    "circuits": "_experiment.circuits",
    "degree": "_api.degree",
    "draw": "_draw.request",
    "game": "_experiment.game",
    "info": "_api.info",
    "label": "_api.info",
    "load": "_io.source",
    "load_certificate": "_api.certificates",
    "load_finds": "_explore.store",
    "parity_proof": "_api.info",
    "reduce": "_analysis.reduction",
    "save_certificate": "_api.certificates",
    "save_circuits": "_experiment.circuits",
    "score": "_experiment.score",
    "search_evolve": "_explore.evolve.search",
    "search_gram": "_explore.gram",
    "search_graphs": "_explore.graphs.search",
    "structure": "_analysis.structure",
    "transfer": "_api.certificates",
    "transfer_assignment": "_api.certificates",
    "verify": "_api.certificates",
}
__all__ = sorted(_MODULES)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'hypergrams' has no attribute {name!r}")
        return getattr(_import_module(f"hypergrams.{_MODULES[name]}"), name)
