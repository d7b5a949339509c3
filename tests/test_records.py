"""Every certificate in records/ verifies, and is about the configuration that its name says."""

import json
import re

import pytest
from support import ROOT, all_words

import hypergrams as hg

RECORDS = sorted((ROOT / "records").rglob("*.json"))


SMALL = {
    "affine-3": lambda: hg.load("affine:3"),
    "hyperbolic-3-complement": lambda: hg.load("hyperbolic:3", complement=True),
    "no-identity-4": lambda: hg.load([w for w in all_words(4) if "I" not in w], contexts="lines"),
}


def named_by(path):
    """The source that a record's name stands for. A find of the front has none."""
    if path.parent.name == "small":
        return SMALL[path.stem]()
    return path.stem.replace("-", ":") if path.parent.name == "records" else None


@pytest.mark.slow
@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_verifies(path):
    verdict = hg.verify(path, named_by(path))
    assert verdict.valid, verdict.reason
    assert 0 < verdict.lower <= verdict.upper


def test_the_table_of_records_shows_what_the_certificates_claim():
    page = (ROOT / "docs" / "records.md").read_text().replace(",", "").replace("*", "")
    rows = re.findall(r"records/([\w-]+)\.json\) \| \d+ \| (\d+) \| (\d+) \|", page)
    claims = {p.stem: json.loads(p.read_text()) for p in (ROOT / "records").glob("*.json")}
    assert {name: (int(lower), int(upper)) for name, lower, upper in rows} == {
        name: (claim["lower"], claim["upper"]) for name, claim in claims.items()
    }
