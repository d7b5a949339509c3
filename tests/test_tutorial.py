"""The tutorial runs, and tells the story that it promises."""

import re
import runpy
from xml.etree import ElementTree

import pytest
from support import ROOT

import hypergrams


def test_tutorial(capsys):
    with pytest.warns(hypergrams.InputWarning, match="signalling"):
        runpy.run_path(str(ROOT / "examples" / "tutorial.py"))
    printed = capsys.readouterr().out
    assert "<Result: degree 3> certificate valid: True" in printed
    assert "noise 0%: chi = 15.00 +- 0.00, violated" in printed
    assert re.search(r"noise 2%: chi = 1\d\.\d+ .*, violated", printed)
    assert re.search(r"noise 20%: .*, not violated", printed)
    assert hypergrams.verify("doily.cert.json").lower == 3
    assert "degree = 3" in ElementTree.parse("doily.svg").findtext("{*}title")
