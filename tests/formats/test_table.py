"""The table of formats gives detection, `--format` and `export --to` all that they need."""

import subprocess
import sys
from graphlib import TopologicalSorter
from types import SimpleNamespace

import grimp
import pytest

import hypergrams as hg
from hypergrams._io import formats, source
from hypergrams._io.tables import table


def imported_by(script):
    script = f"import sys; {script}; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


@pytest.mark.parametrize("name", formats.FORMATS)
def test_each_row_is_complete(name):
    row = formats.FORMATS[name]
    assert row.help
    assert row.read or (row.write and not row.detect)
    for function in filter(None, (row.detect, row.read, row.write)):
        assert callable(formats.function(function))


def test_messages_list_the_names_of_the_table():
    with pytest.raises(hg.InputError, match=f"format= takes {', '.join(formats.READ_CHOICES)},"):
        hg.load(b"1 2 3", format="other")
    with pytest.raises(hg.InputError, match=f"--to takes {', '.join(formats.WRITE_CHOICES)}; not"):
        formats.writable("other")


def test_a_new_row_is_detected_chosen_and_written(monkeypatch):
    module = SimpleNamespace(
        detect=lambda contents, request: contents.count("!") > 1,
        read=lambda contents, request: table.read(contents.replace("!", "\n"), request),
        write=lambda subject: (",".join(context) + "!" for context in subject.written_contexts()),
    )
    row = formats.Format("contexts that end in !", "new.detect", "new.read", "new.write")
    monkeypatch.setitem(sys.modules, "hypergrams._io.new", module)
    monkeypatch.setattr(formats, "FORMATS", {"new": row, **formats.FORMATS})
    monkeypatch.setattr(formats, "READ_CHOICES", ["new"])
    monkeypatch.setitem(formats.WRITE_CHOICES, "new", row.help)
    written = "".join(formats.write(source.load("square")[0], "new"))
    assert list(hg.load(written.encode()).contexts) == list(hg.load("square").contexts)
    assert hg.load(b"XX,YY,ZZ!", format="new").signs == (-1,)
    with pytest.raises(hg.InputError, match="'ZZ!' is not a Pauli word"):
        hg.load(b"XX,YY,ZZ!")


def test_the_table_imports_no_reader_and_no_numpy():
    modules = imported_by("import hypergrams._io.formats")
    assert {name for name in modules if "_io." in name} == {
        "hypergrams._io.formats",
        "hypergrams._io.choices",
    }
    assert "numpy" not in modules


def test_detection_imports_nothing_slow():
    before = imported_by("from hypergrams import load; load('square')")
    after = imported_by("from hypergrams import load; load(b'XX,YY,ZZ')")
    assert not (after - before) & {"difflib", "networkx", "openpyxl", "scipy", "zipfile"}


def test_no_cycle_of_imports_hides_behind_a_string():
    imports = grimp.build_graph("hypergrams", cache_dir=None)
    readers = imports.find_descendants("hypergrams._io")
    graph = {name: imports.find_modules_directly_imported_by(name) & readers for name in readers}
    for row in formats.FORMATS.values():
        for function in filter(None, (row.detect, row.read, row.write)):
            graph["hypergrams._io.formats"].add(f"hypergrams._io.{function.rpartition('.')[0]}")
    assert set(TopologicalSorter(graph).static_order()) == readers
