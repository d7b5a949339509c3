"""The options of `draw`, and how much a picture or a page has room for."""

from dataclasses import dataclass, field

from hypergrams._analysis.unsatisfied import Filters
from hypergrams._base.errors import InputError, shorten
from hypergrams._base.options import check_whole
from hypergrams._base.wording import counted, option
from hypergrams._core.configuration import ConfigurationData
from hypergrams._draw.classical import classical_layout
from hypergrams._draw.highlight import highlighted_contexts
from hypergrams._draw.layout import THOROUGH

_VIEWS = "all", "unsatisfied", "highlighted", "summary"
# A picture's size is its number of *members*, which is the sum of the sizes of its contexts. It is
# *sparse* if its vertices are in few contexts on average.
_SPARSE_DEGREE = 3.5
LEGIBLE_IF_SPARSE, _LEGIBLE_IF_DENSE = 200, 60
MOST_MEMBERS, _MOST_MEMBERS_IN_PAGE = 1000, 300_000
_USUAL_ADVICE = "Filter the unsatisfied contexts, take the view 'summary', or write an .html page."
HIGHLIGHT_ADVICE = "Highlight fewer contexts, or write an .html page."


@dataclass(frozen=True)
class Request:
    """With no view, the first of `_VIEWS` that is legible is drawn."""

    view: str | None = None
    filters: Filters = field(default_factory=Filters)
    highlight: ConfigurationData | None = None
    assignment: bool = True
    own: bool = False  # Whether the assignment is the user's, and not the solver's.
    legend: bool = True
    seed: int = 0
    effort: int = THOROUGH
    width: float | None = None  # In points.
    page: bool = False  # Whether it is for a page, which has room for more than a picture.

    def check(self, configuration: ConfigurationData) -> None:
        """Refuse whatever can be refused before a degree is computed."""
        if self.view is not None and self.view not in _VIEWS:
            raise InputError(f"The views are {', '.join(_VIEWS)}; not '{shorten(self.view)}'.")
        check_whole("seed", self.seed, 0)
        self.filters.check(configuration)
        if self.filters and self.view not in (None, "unsatisfied"):
            raise InputError(f"Filters apply to the view 'unsatisfied', and not to '{self.view}'.")
        if not self.assignment and (self.filters or self.view not in (None, "all")):
            raise InputError("Without the assignment, only all the contexts can be drawn.")
        if self.highlight is None and self.view == "highlighted":
            raise InputError(f"The view 'highlighted' needs {option('highlight')}.")
        if self.highlight is not None and self.view == "summary":
            raise InputError(f"A summary shows no contexts, so {option('highlight')} has no use.")
        if self.page:
            self.check_page(configuration)
        elif self.view == "all" or not self.assignment:
            require_drawable(configuration)
        elif self.view == "highlighted" and self.highlight is not None:
            require_drawable(self.highlight, HIGHLIGHT_ADVICE)
        if self.highlight is not None:
            highlighted_contexts(configuration, self.highlight)

    def check_page(self, configuration: ConfigurationData) -> None:
        if self.view == "summary":
            raise InputError("A page shows contexts. Save the view 'summary' in another format.")
        if configuration.member_count > _MOST_MEMBERS_IN_PAGE:
            raise InputError(
                f"A page holds every context, up to {_MOST_MEMBERS_IN_PAGE:,} members, and these"
                f" have {configuration.member_count:,}. Save the picture in another format."
            )


def is_legible(configuration: ConfigurationData) -> bool:
    members = configuration.member_count
    sparse = members <= _SPARSE_DEGREE * configuration.vertices
    return members <= (LEGIBLE_IF_SPARSE if sparse else _LEGIBLE_IF_DENSE)


def has_classical_layout(configuration: ConfigurationData) -> bool:
    is_small = configuration.member_count <= LEGIBLE_IF_SPARSE
    return is_small and classical_layout(configuration.system) is not None


def require_drawable(configuration: ConfigurationData, advice: str = _USUAL_ADVICE) -> None:
    if configuration.member_count > MOST_MEMBERS:
        raise InputError(
            f"This would draw {counted(configuration.context_count, 'context')} with"
            f" {configuration.member_count:,} members, and the limit is {MOST_MEMBERS:,} members."
            f" {advice}"
        )
