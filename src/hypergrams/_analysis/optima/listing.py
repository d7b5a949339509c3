"""The optima of a component as a list of orbits, and that list in a certificate."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from hypergrams._algebra import gf2
from hypergrams._algebra.gf2 import Bits, Indices
from hypergrams._core.configuration import ConfigurationData, ParityConfiguration
from hypergrams._core.json_form import decode_assignment, encode_assignment
from hypergrams._core.result import Argument
from hypergrams._core.symmetry.matching import Matching, match


class Orbit(NamedTuple):
    minus: Bits
    size: int


class Place(NamedTuple):
    """Where a component lies in the whole, and a map onto it from the first that is like it."""

    contexts: Indices
    vertices: Indices
    matching: Matching


@dataclass(frozen=True, eq=False)
class Listing:
    """What is known of the optima of `component`, which is at the first of `places`.

    Attributes:
        argument: The proof that the list is complete, if there is one.
        symmetries: With that proof, generators of the group of the orbits.
        advice: Why there is no proof, if something in particular kept it.
    """

    component: ConfigurationData
    places: list[Place]
    orbits: tuple[Orbit, ...]
    symmetries: list[Matching]
    argument: Argument | None = None
    advice: str | None = None

    @property
    def count(self) -> int:
        return sum(orbit.size for orbit in self.orbits)


def first_place(whole: ConfigurationData, contexts: Indices) -> tuple[ConfigurationData, Place]:
    """The component of these contexts, and its place."""
    component, vertices = whole, np.arange(whole.vertices)
    if not np.array_equal(contexts, np.arange(whole.context_count)):
        component, vertices = whole.part(contexts)
    identity = Matching(np.arange(len(vertices)), np.zeros(len(vertices), np.bool_))
    return component, Place(contexts, vertices, identity)


def encode(listings: list[Listing], whole: ConfigurationData) -> dict[str, Any]:
    """The key `optima` of a certificate, for complete lists."""
    parts: list[dict[str, Any]] = []
    for listing in listings:
        first, *others = listing.places
        own: dict[str, Any] = {
            "symmetries": [
                {
                    "image": symmetry.image.tolist(),
                    "negated": np.flatnonzero(symmetry.flips).tolist(),
                }
                for symmetry in listing.symmetries
            ],
            "orbits": [
                {"assignment": encode_assignment(minus), "count": size}
                for minus, size in listing.orbits
            ],
            "argument": listing.argument,
        }
        if listing.component is not whole:
            own["contexts"] = first.contexts.tolist()
        number = len(parts)
        parts.append(own)
        for contexts, _, matching in others:
            parts.append(
                {"contexts": contexts.tolist(), "like": number, "vertices": matching.image.tolist()}
            )
    return {"parts": parts}


def decode(claim: dict[str, Any], whole: ConfigurationData) -> list[Listing]:
    """The inverse of `encode`, for a claim that the checker has accepted."""
    listings: list[Listing] = []
    owners: list[Listing] = []  # The listing of each part so far.
    images: list[Indices] = []  # The map onto each from the first of its listing.
    for part in claim["parts"]:
        contexts = np.array(part.get("contexts", range(whole.context_count)))
        component, place = first_place(whole, contexts)
        image = place.matching.image
        if "like" in part:
            listing, image = owners[part["like"]], np.array(part["vertices"])[images[part["like"]]]
            sides = (ParityConfiguration.numbered(c.system) for c in (listing.component, component))
            matching = match(next(sides), next(sides), image)
            assert matching is not None
            listing.places.append(place._replace(matching=matching))
        else:
            orbits = [Orbit(decode_assignment(o["assignment"]), o["count"]) for o in part["orbits"]]
            symmetries = [_symmetry(symmetry) for symmetry in part["symmetries"]]
            listing = Listing(component, [place], tuple(orbits), symmetries, part["argument"])
            listings.append(listing)
        owners.append(listing)
        images.append(image)
    return listings


def _symmetry(data: dict[str, Any]) -> Matching:
    flips = gf2.bits(sum(1 << vertex for vertex in data["negated"]), len(data["image"]))
    return Matching(np.array(data["image"]), flips)
