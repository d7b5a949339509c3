"""The table of the front says what its certificates do. tests/test_records.py verifies those."""

import json
import re
import runpy
from fractions import Fraction

from support import ROOT

import hypergrams as hg

ROW = r"^\| (\d+) \| (\d+) \| (\d+) \| (\d+) \| \[(\d+)\]\(\.\./(\S+)\) \| (\S+) "


def test_the_table_of_the_front_matches_its_certificates():
    rows = re.findall(ROW, (ROOT / "docs" / "records.md").read_text(), re.MULTILINE)
    assert rows
    for *figures, path, error in rows:
        data = json.loads((ROOT / path).read_text())
        words, contexts = (data["configuration"][key] for key in ("observables", "contexts"))
        sizes = max(map(len, contexts)), len(words), len(contexts), len(words[0])
        assert tuple(map(int, figures)) == (*sizes, data["lower"])
        assert data["lower"] == data["upper"] == Fraction(error) * len(contexts) / 2


def test_the_whole_table_is_what_the_script_writes():
    table = runpy.run_path(str(ROOT / "scripts" / "front.py"))["table"]()
    assert (ROOT / "records" / "front.csv").read_text() == table


def test_the_graphs_on_eleven_vertices_are_of_thirteen_classes():
    finds = hg.search_graphs(ROOT / "records" / "eleven-vertices.g6").found
    assert [(find.lower, find.upper) for find in finds] == [(1, 1)] * 13
    assert max(find.tolerated_error for find in finds) == Fraction(2, 5)
