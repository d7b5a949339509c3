"""Every certificate in records/ verifies, and is about the configuration that its name says."""

import gzip
import json
import re

import pytest
from support import ROOT, all_words

import hypergrams as hg

PAGE = (ROOT / "docs" / "records.md").read_text()
RECORDS = sorted((ROOT / "records").rglob("*.json*"))
# The fingerprints of the lines among Donahue's sets, which are not in this repository.
OPEN = {
    "K95": "c8ee16c084228da46273",
    "K103": "3371c76fb6d298da51da",
    "SB4": "51e1cdc0851faace25c4",
    "SBplus": "37051ab8d169a3e20493",
}


def named_by(path):
    """The source that a record's name stands for; None if it stands for none."""
    if path.parent.name == "weights":
        return ROOT / "records" / "front" / path.name
    if path.parent.name in ("front", "open"):
        return None
    if path.stem == "no-identity-4":
        return hg.load([w for w in all_words(4) if "I" not in w], contexts="lines")
    if path.stem.startswith("two-spread"):
        return path.stem
    name = path.name.partition(".")[0].removesuffix("-complement")
    return hg.load(name.replace("-", ":"), complement="complement" in path.name)


@pytest.mark.slow
@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_verifies(path):
    verdict = hg.verify(path, named_by(path))
    assert verdict.valid, verdict.reason
    assert 0 < verdict.lower <= verdict.upper or verdict.upper == 0
    if path.parent.name == "weights":
        assert verdict.tolerated_lower == verdict.tolerated_upper is not None
    if path.parent.name == "optima":
        assert f"optima/{path.name}) | {verdict.lower} | {verdict.optima:,} |" in PAGE
    if path.parent.name == "open":
        assert verdict.fingerprint == OPEN[path.stem]


def test_the_table_of_records_shows_what_the_certificates_claim():
    page = PAGE.replace(",", "").replace("*", "")
    rows = re.findall(r"records/([\w-]+)\.json\) \| \d+ \| (\d+) \| (\d+) \|", page)
    claims = {p.stem: json.loads(p.read_text()) for p in (ROOT / "records").glob("*.json")}
    assert {name: (int(lower), int(upper)) for name, lower, upper in rows} == {
        name: (claim["lower"], claim["upper"]) for name, claim in claims.items()
    }


def test_the_page_shows_what_the_compressed_records_claim():
    shown = re.findall(r"\[([\d,]+ to [\d,]+)\]\(\.\./records/(\S+\.gz)\)", PAGE)
    claims = {
        p.name: json.loads(gzip.decompress(p.read_bytes())) for p in ROOT.glob("records/*.gz")
    }
    assert {name: text for text, name in shown} == {
        name: f"{claim['lower']:,} to {claim['upper']:,}" for name, claim in claims.items()
    }


def test_the_table_of_the_four_sets_shows_what_the_certificates_claim():
    page = PAGE
    rows = re.findall(r"records/open/(\w+)\.json\) \| (\d+) \| (\d+) \| .* \| (\d+) \|", page)
    assert [row[0] for row in rows] == list(OPEN)
    for name, observables, lines, degree in rows:
        claim = json.loads((ROOT / "records" / "open" / f"{name}.json").read_text())
        facts = hg.info(claim["configuration"]["observables"], contexts="lines")
        assert (facts.observables, facts.contexts) == (int(observables), int(lines))
        assert claim["lower"] == claim["upper"] == int(degree)
