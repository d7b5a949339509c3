"""The work of `optima`: the degree first, then a list for each kind of component."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from hypergrams._algebra.gf2 import Bits
from hypergrams._analysis.optima import listing as listings
from hypergrams._analysis.optima.catalogue import Catalogue
from hypergrams._analysis.optima.listing import Listing, Orbit, first_place
from hypergrams._analysis.optima.proofs import MOST_ORBITS, completed
from hypergrams._base.supervisor import HaltedError, Heed, unheeded
from hypergrams._base.workers import Workers
from hypergrams._core.configuration import ConfigurationData
from hypergrams._core.json_form import decode_assignment, encode_assignment
from hypergrams._core.result import Bounds, ResultData
from hypergrams._core.symmetry.automorphisms import BRIEF_WORK, THOROUGH_WORK
from hypergrams._core.symmetry.isomorphism import find_matching
from hypergrams._core.symmetry.search import GaveUpError
from hypergrams._solve.options import Options
from hypergrams._solve.schedule import Schedule
from hypergrams._solve.sequence import Schedules

_FRUITLESS_SAMPLES = 100  # The search ends once so many in a row lie in known orbits.
_NO_GROUP = "A search for symmetries gave up, so some of these orbits may be parts of one."


class OptimaWork:
    """`run` works on one thread, while another may call `bounds`, `result` and `halt`.

    Attributes:
        listings: One for each kind of contextual component; None until each has a first orbit.
        stage: What it is doing.
        doubt: A warning about the orbits, if there is one.
        has_ended: Whether it did all that it could, without being halted.
    """

    def __init__(
        self, configuration: ConfigurationData, options: Options, degree: Schedule
    ) -> None:
        self.options, self.stage = options, "proving the degree"
        self.listings: list[Listing] | None = None
        self.doubt: str | None = None
        self.has_ended = False
        self._whole, self._degree, self._schedules = configuration, degree, Schedules()
        self._claims = {} if options.start is None else options.start.claims
        if "optima" in self._claims:
            self.listings = listings.decode(self._claims["optima"], configuration)

    @property
    def steps(self) -> int:
        return self._schedules.steps

    def halt(self) -> None:
        self._schedules.halt()

    def bounds(self) -> tuple[int, int]:
        return self._degree.bounds()

    def result(self) -> ResultData:
        # The lists are read first, since they exist only once the bounds have met.
        known, result = self.listings, self._degree.result()
        if known is None:
            return result
        if all(listing.argument for listing in known):
            return replace(result, claims={"optima": listings.encode(known, self._whole)})
        found = []
        for listing in known:
            for orbit in listing.orbits:
                minus = result.minus.copy()
                minus[listing.places[0].vertices] = orbit.minus
                found.append(encode_assignment(minus))
        return replace(result, claims={"found": found})

    def run(self, workers: Workers) -> None:
        with suppress(HaltedError):
            result = self._schedules.run(self._degree, workers)
            if result.exact and self.listings is None:
                with threadpool_limits(1):
                    self._list_all(result, workers)
            self.has_ended = True

    def _heed(self, stage: str) -> None:
        self.stage = stage
        self._schedules.heed()

    def _list_all(self, result: ResultData, workers: Workers) -> None:
        known = self._kinds(result.minus)
        catalogues, unproved = [], []
        for number, listing in enumerate(known):
            catalogue = Catalogue(listing.component, THOROUGH_WORK, self._heed)
            self.doubt = _NO_GROUP if catalogue.group is None else self.doubt
            known[number] = _with(
                listing, catalogue, [listing.orbits[0].minus, *self._earlier(listing)]
            )
            catalogues.append(catalogue)
        self.listings = known
        for number, catalogue in enumerate(catalogues):
            known[number] = completed(known[number], catalogue, self._heed)
            if known[number].argument is None and len(known[number].orbits) < MOST_ORBITS:
                unproved.append((number, catalogue, 0))
        rng = np.random.default_rng(self.options.seed)
        while unproved:
            number, catalogue, fruitless = unproved.pop(0)
            before = len(catalogue.orbits)
            known[number] = _with(
                known[number], catalogue, [self._sample(known[number], rng, workers)]
            )
            fruitless = 0 if len(catalogue.orbits) > before else fruitless + 1
            if fruitless < _FRUITLESS_SAMPLES and len(catalogue.orbits) < MOST_ORBITS:
                unproved.append((number, catalogue, fruitless))

    def _kinds(self, minus: Bits) -> list[Listing]:
        """A list for each class of isomorphic contextual components, with this one optimum."""
        violated = self._whole.system.unsatisfied(minus)
        alike: dict[tuple[int, int, int], list[Listing]] = defaultdict(list)
        for contexts in self._whole.system.components():
            if not violated[contexts].any():
                continue
            self._heed("comparing the components")
            component, place = first_place(self._whole, contexts)
            kinds = alike[component.vertices, component.member_count, component.total_weight]
            for kind in kinds:
                try:
                    matching = find_matching(kind.component, component, self._heed)
                except GaveUpError:
                    matching, self.doubt = None, _NO_GROUP
                if matching is not None:
                    kind.places.append(place._replace(matching=matching))
                    break
            else:
                kinds.append(Listing(component, [place], (Orbit(minus[place.vertices], 1),), []))
        return [kind for kinds in alike.values() for kind in kinds]

    def _earlier(self, listing: Listing) -> list[Bits]:
        """The optima that an earlier run found. They are no evidence, and so are recounted."""
        found, system = self._claims.get("found"), listing.component.system
        texts = [text for text in found if isinstance(text, str)] if isinstance(found, list) else []
        whole = (
            decode_assignment(t) for t in texts if t.isascii() and len(t) == self._whole.vertices
        )
        degree = system.violated(listing.orbits[0].minus)
        own = (minus[listing.places[0].vertices] for minus in whole)
        return [minus for minus in own if system.violated(minus) == degree]

    def _sample(self, listing: Listing, rng: np.random.Generator, workers: Workers) -> Bits:
        """An optimum, by a search from a random assignment."""
        self._heed("searching for more optima")
        component = listing.component
        minus = rng.random(component.vertices) < 0.5
        start = Bounds(
            lower=0,
            upper=component.violated(minus),
            argument={"kind": "trivial"},
            reason="",
            minus=minus,
        )
        options = Options(
            target=component.violated(listing.orbits[0].minus),
            seed=int(rng.integers(2**31)),
            threads=self.options.threads,
            provers=frozenset(),
            start=start,
        )
        return self._schedules.run(Schedule(component, options), workers).minus


def orbit_of_best(result: ResultData, heed: Heed = unheeded) -> list[Listing]:
    """For a run that ended before it had any list: the orbit of its one assignment."""
    whole, place = first_place(result.configuration, np.arange(result.configuration.context_count))
    listing = Listing(whole, [place], (Orbit(result.minus, 1),), [])
    return [_with(listing, Catalogue(whole, BRIEF_WORK, heed), [result.minus])]


def _with(listing: Listing, catalogue: Catalogue, assignments: list[Bits]) -> Listing:
    for minus in assignments:
        with suppress(GaveUpError):  # Leaving an orbit out keeps the count a lower bound.
            catalogue.add(minus)
    orbits = tuple(catalogue.orbits) or listing.orbits
    return replace(listing, orbits=orbits, symmetries=catalogue.symmetries)
