"""Hypergraphs, graphs and parity systems."""

import io
import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from support import cli

import hypergrams as hg
from hypergrams import Hypergram, InputError, InputWarning

GRID = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]]
SQUARE = Hypergram(GRID).to_configuration()
EDGES = Hypergram(GRID).anticommutations
MATRIX = nx.to_numpy_array(nx.Graph(EDGES), nodelist=range(1, 10), dtype=int)
SIGNS = [1, 1, 1, 1, 1, -1]


def rows(template, separator=",", table=GRID):
    return "".join(
        template.format(separator.join(map(str, row)), k=k, j=k - 1, sign=SIGNS[(k - 1) % 6]) + "\n"
        for k, row in enumerate(table, 1)
    )


def saved(**options):
    stream = io.StringIO()
    np.savetxt(stream, MATRIX, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        rows("{}"),
        rows("{}", " "),
        rows("{{{}}}", ", "),
        rows("{}.0", ".0;"),
        rows("{k}: {}", " "),
        rows("{k}. {}", " "),
        rows("L{k} = ({})", ", "),
        "The grid, with 9 points\n" + rows("{}"),
        "v1,v2,v3\n" + rows("{}"),
        "x,y,z\n" + rows("{}"),
        "id,a,b,c\n" + rows("{k},{}"),
        "a,b,c,note\n" + rows("{},fine"),
        ",0,1,2\n" + rows("{j},{}"),
        str(GRID),
        f"rows = {GRID[:3]}\ncolumns = {GRID[3:]}",
        str(np.array(GRID, float)),
        json.dumps({"contexts": GRID, "anticommutations": EDGES}, indent=2),
        json.dumps({"Hyperedges": GRID, "gram": MATRIX.tolist()}),
        json.dumps({"vertices": list(range(1, 10)), "contexts": GRID}),
    ],
)
def test_hypergraphs(text):
    assert hg.load(text.encode()) == SQUARE


def test_numbers_saved_as_text():
    Path("grid.json").write_text(json.dumps({"contexts": [list(map(str, c)) for c in GRID[::-1]]}))
    assert hg.load("grid.json").observables == SQUARE.observables


def test_named_vertices():
    for names, options in [
        ("abcdefghi", {}),
        ([f"x{k}" for k in range(9)], {}),
        ([f"point_{k}é" for k in range(9)], {"format": "hypergraph"}),
    ]:
        table = [[names[v - 1] for v in context] for context in GRID]
        expected = Hypergram(table).to_configuration()
        assert hg.load(rows("{}", " ", table), **options) == expected
        assert hg.load(json.dumps({"contexts": table})) == expected
    indexed = {"vertices": list("abcdefghi"), "contexts": GRID}
    assert hg.load(indexed).contexts[3] == ("a", "d", "g")


GRAPHS = {
    "packed": rows("{}", "", MATRIX),
    "spaced": "Gram matrix\n9\n" + rows("{}", " ", MATRIX),
    "savetxt": saved(),
    "printed": str(MATRIX),
    "json": json.dumps(MATRIX.tolist()),
    "pandas": ",0,1,2,3,4,5,6,7,8\n" + rows("{j},{}", ",", MATRIX),
    "latex": "\\begin{pmatrix}\n" + rows("{} \\\\", " & ", MATRIX) + "\\end{pmatrix}",
    "edges": rows("{}", " ", EDGES),
    "edges both ways": rows("{}", ",", EDGES + [edge[::-1] for edge in EDGES]),
    "edges with a header": "source,target\n" + rows("{}", ",", EDGES),
    "dashed edges": rows("{}", "-", EDGES),
    "networkx edges": "\n".join(nx.generate_edgelist(nx.Graph(EDGES))),
    "dimacs": "c the grid\np edge 9 18\n" + rows("e {}", " ", EDGES),
    "json edges": json.dumps(EDGES),
    "json object": json.dumps({"edges": EDGES}),
    "graph6": nx.to_graph6_bytes(nx.Graph(MATRIX), header=False).decode(),
    "graph6 with its header": nx.to_graph6_bytes(nx.Graph(MATRIX)).decode(),
}


@pytest.mark.parametrize("form", GRAPHS)
def test_graphs(form):
    Path("graph.txt").write_text(GRAPHS[form])
    assert hg.load(GRID, graph="graph.txt") == SQUARE
    assert sorted(map(list, hg.load("graph.txt", contexts="lines").contexts)) == sorted(GRID)
    with pytest.raises(InputError, match=r"^graph.txt.*(contexts=.lines|format=.edges)"):
        hg.load("graph.txt")


def test_a_graph_is_fitted_by_name_and_may_leave_vertices_out():
    contexts = [["c", "a", "b"], ["c", "e", "d"]]
    edges = [("d", "a"), ("e", "a"), ("b", "d"), ("b", "e")]
    expected = Hypergram(contexts, edges).to_configuration()
    assert hg.load(contexts, graph=rows("{}", " ", edges)) == expected
    assert hg.load([[1, 2, 3]], graph=[]).minimal_qubits == 0


def test_a_bare_graph_can_be_labelled():
    Path("path.txt").write_text("a b\nb c\nc d\n")
    assert cli("label", "path.txt", "--format", "edges", "--json").json["qubits"] == 2


def test_a_first_row_of_counts_is_not_an_edge():
    with pytest.warns(InputWarning, match="numbers of vertices and edges"):
        assert hg.load(GRID, graph="9 18\n" + GRAPHS["edges"]) == SQUARE


def test_an_incidence_matrix():
    table = [[int(v in context) for v in range(1, 10)] for context in GRID]
    for source in (rows("{}", " ", table), table, np.array(table)):
        with pytest.raises(InputError, match=r"6 rows and 9 columns.*format=.incidence"):
            hg.load(source)
        assert hg.load(source, format="incidence") == SQUARE


def test_two_readings_are_both_named():
    numbered = rows("{k},{}", table=[[v + 10 for v in context] for context in GRID])
    with pytest.raises(InputError, match=r"format=.numbered.*format=.hypergraph"):
        hg.load(numbered)
    assert hg.load(numbered, format="numbered").contexts[0] == (11, 12, 13)
    assert hg.load(numbered, format="hypergraph", graph=[]).contexts[0] == (1, 11, 12, 13)
    with pytest.raises(InputError, match=r"format=.edges.*format=.hypergraph"):
        hg.load("1 2\n3 4\n")
    assert len(hg.load("1 2\n3 4\n", format="hypergraph").contexts) == 2


LETTERS = [["abcdefghk"[v - 1] for v in context] for context in GRID]


@pytest.mark.parametrize(
    ("text", "table"),
    [
        (json.dumps({"contexts": LETTERS, "signs": SIGNS}), LETTERS),
        (json.dumps({"contexts": GRID, "signs": list("+++++-")}), GRID),
        (json.dumps(list(zip(GRID, SIGNS, strict=True))), GRID),
        (rows("{},{sign}"), GRID),
        (rows("{},,{sign}"), GRID),
        (str([[*context, sign] for context, sign in zip(GRID, SIGNS, strict=True)]), GRID),
        (rows("{},{sign}.0", ",", LETTERS).replace("-", "−"), LETTERS),
        (rows("{sign:+} {}", " "), GRID),
        ("sign,a,b,c\n" + rows("{sign},{}"), GRID),
        ("a,b,c,parity\n" + rows("{},p{sign}").replace("p-1", "1").replace("p1", "0"), GRID),
        (rows("{} = {sign}", " ", LETTERS), LETTERS),
        ("first;second;third;sign\n" + rows("{};{sign}", ";", LETTERS), LETTERS),
    ],
)
def test_parity_systems(text, table):
    system = hg.load(text.encode())
    assert (list(map(list, system.contexts)), list(system.signs)) == (table, SIGNS)
    assert system.qubits is None


ASYMMETRIC = "011\n101\n100\n"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1,2,x\n" + rows("{}"), {}, "line 1: 'x' is not the number of a vertex"),
        ("l,2,3\n" + rows("{}"), {}, "line 1: 'l' is not the number of a vertex"),
        ("1.2,3\n" + rows("{}"), {}, "line 1: '1.2' is not the number of a vertex"),
        (rows("{}") + "1,5,9.5\n", {}, "line 7: '9.5' is not the number of a vertex"),
        (rows("{}") + "1,5,5\n", {}, "line 7: vertex 5 appears more than once"),
        (rows("{},{sign}") + "1,5,9\n", {}, "line 7: a sign is .* not '9'"),
        (rows("{},{sign}").replace("-1", "(1)").replace(",1\n", ",+\n"), {}, "line 6: .1. may be"),
        ("1 x\n" + GRAPHS["edges"], {"contexts": "lines"}, "line 1: 'x' is not the number"),
        (GRAPHS["edges"] + "1 2 3\n", {"contexts": "lines"}, "line 19: an edge has two vertices"),
        (GRAPHS["edges"] + "4 4\n", {"contexts": "lines"}, "line 19: vertex 4 cannot anticommute"),
        (rows("{}") + "1,,5\n", {}, "line 7: a cell is empty"),
        (rows("{}") + ",1,5\n", {}, "line 7: a cell is empty"),
        (rows("{},{sign}") + "1,,5,1\n", {}, "line 7: a cell is empty"),
        ("a,b,c\nd,,e\n", {}, "line 2: a cell is empty"),
        ("123\n456\n", {}, "each row has a single entry"),
        ("a = 'XX'\ncontexts = [[a, b]]", {}, "line 2: 'contexts' is computed"),
        ('[{"context": [1, 2], "value": 1}]', {}, "the key 'value' may hold the signs"),
        (ASYMMETRIC, {}, r"line 2: entries \(2, 3\) and \(3, 2\) differ"),
        ("110\n100\n000\n", {}, "line 1: the diagonal must be 0"),
        ("011\n10\n110\n", {}, "line 2: this row has 2 entries"),
        ("021\n" + GRAPHS["packed"], {}, "line 1: an entry of the matrix is 0 or 1, not '2'"),
        ("Bg\nBw\n", {}, "line 2: a source is one graph"),
        (">>graph6<<Bgg\n", {}, "line 1: a graph6 line for 3 vertices"),
        (rows("{}"), {"graph": "1 2\n"}, "line 1: vertices 1 and 2 anticommute"),
        (rows("{}"), {"graph": "1 10\n"}, "ertex 10 of the graph is in no context"),
        (rows("{}"), {"graph": "011\n101\n110\n"}, "have 9 vertices.*the graph has 3"),
        ("XX,YY,ZZ\n", {"graph": "1 2\n"}, "graph= does not apply"),
        (rows("{},{sign}"), {"contexts": "all"}, "parity system has no observables"),
        ('{"contexts": [[1, 2]], "anticomutations": []}', {}, 'is it "anticommutations"'),
        ('{"contexts": [[1, 2]], "contexts": [[3, 4]]}', {}, "'contexts' is given twice"),
        ('{"contexts": [[1, 2]], "signs": [1, 1]}', {}, "1 contexts but 2 signs"),
        ('{"contexts": [[1, 2]],\n"signs": [0]}', {}, "a sign is 1 or -1, not 0"),
        ('{"contexts": [[1, null]]}', {}, "line 1: a vertex is named by an integer or a string"),
        ('[["\\ud800", "b", "c"]]', {}, "is not valid Unicode"),
        ('{"title": "nothing"}', {}, 'no key "contexts"'),
        ("p wcnf 3 1 2\n2 1 2 3 0\n", {}, "MaxSAT formula"),
    ],
)
def test_a_fault_is_named(text, options, message):
    Path("bad.txt").write_text(text)
    with pytest.raises(InputError, match=f"^bad.txt[:,].*{message}"):
        hg.load("bad.txt", **options)


def test_doubts_get_a_warning():
    Path("grid.json").write_text('[[1, 2, 3], [4, 5, "n/a"]]')
    with pytest.warns(InputWarning, match="context 2: 'n/a' is read as a vertex"):
        hg.load("grid.json", graph=[])
    with pytest.warns(InputWarning, match="line 1: this is taken as the size of the rest"):
        assert hg.load("6 9\n" + rows("{}", " ")) == SQUARE
    with pytest.warns(InputWarning, match="Left out the key 'graph'"):
        hg.load({"contexts": GRID, "graph": EDGES})


def test_a_graph_beside_words_must_be_theirs():
    data = {"observables": list(SQUARE.labels), "contexts": GRID, "anticommutations": EDGES}
    assert hg.load(data).labels == SQUARE.labels
    with pytest.raises(InputError, match="not those of the observables"):
        hg.load(data | {"anticommutations": EDGES[1:]})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.csv"], "missing.csv: there is no such file"),
        (["."], "this is a folder"),
        (["grid.txt", "--format", "yaml"], "--format takes"),
        (["grid.txt", "--contexts", "some"], "--contexts takes"),
        (["grid.txt", "--graph", "missing.txt"], "missing.txt: there is no such file"),
        (["grid.txt", "--graph", "grid.txt"], "grid.txt, line 1: an edge has two vertices"),
        (["doily", "--graph", "grid.txt"], "apply to a file"),
    ],
)
def test_bad_usage(arguments, message):
    Path("grid.txt").write_text(rows("{}"))
    Path("doily.cert.json").write_text('{"format": "hypergrams certificate"}')
    outcome = cli("info", *arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
