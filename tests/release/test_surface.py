"""Whatever a release made public is still there. The recorded files must never change."""

import json
from pathlib import Path

import pytest
import surface

RELEASES = sorted(Path(__file__).parent.glob("surface-*.json"))


def breaks(released, current, place=""):
    """What `current` has lost or changed, and each addition that callers would have to give."""
    if not (isinstance(released, dict) and isinstance(current, dict)):
        return [] if released == current else [f"{place}: was {released}, is {current}"]
    found = []
    for key, value in released.items():
        found += breaks(value, current.get(key, "missing"), f"{place} {key}")
    for key in current.keys() - released.keys():
        if str(current[key]).endswith("required"):
            found.append(f"{place} {key}: new and required")
    return found


@pytest.mark.parametrize("part", surface.PARTS)
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_released_surface_is_kept(release, part):
    released = json.loads(release.read_text())[part]
    assert released
    assert breaks(released, surface.PARTS[part]()) == []


@pytest.mark.parametrize(
    ("current", "broken"),
    [
        ({"seed": "keyword, 0"}, False),
        ({"seed": "keyword, 0", "provers": "keyword, None"}, False),
        ({"seed": "keyword, 0", "provers": "keyword, required"}, True),
        ({"seed": "keyword, 1"}, True),
        ({}, True),
    ],
)
def test_only_an_optional_addition_is_no_break(current, broken):
    assert bool(breaks({"degree": {"seed": "keyword, 0"}}, {"degree": current})) == broken
