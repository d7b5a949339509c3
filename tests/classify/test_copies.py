"""`copies`, against listing by brute force, the closed count and the published totals."""

import json
from collections import Counter
from functools import cache
from itertools import combinations, islice

import pytest
import stim
from support import ROOT, all_words, cli, scrambled, side_by_side, sign, word

import hypergrams as hg

EVERY_KEY = "weights,span,negative"
PENCIL = [["XI", "IX", "XX"], ["XI", "IZ", "XZ"]]
TWO_LINES = [["XI", "IX", "XX"], ["ZI", "IZ", "ZZ"]]
PLANE = [["ZII", "IZI", "IIZ", "ZZZ"]]
PATTERNS = {"square": "square", "pencil": PENCIL, "two lines": TWO_LINES, "plane": PLANE}


@cache
def product(first, second):
    return word(stim.PauliString(first) * stim.PauliString(second))


@cache
def commute(first, second):
    return stim.PauliString(first).commutes(stim.PauliString(second))


def as_set(contexts):
    return frozenset(map(frozenset, contexts))


def brute_force(pattern, qubits):
    """Try every word for each vertex, unless it ends a context."""
    pattern = hg.load(pattern)
    vertices, words, found = pattern.observables, all_words(qubits), set()

    def choices(given, vertex):
        for context in pattern.contexts:
            if set(context) - given.keys() == {vertex}:
                last = "I" * qubits
                for other in set(context) - {vertex}:
                    last = product(last, given[other])
                yield last

    def extend(given):
        if len(given) == len(vertices):
            found.add(as_set([given[v] for v in context] for context in pattern.contexts))
            return
        vertex = vertices[len(given)]
        forced = set(choices(given, vertex))
        for chosen in (forced & set(words) if forced else words) if len(forced) < 2 else ():
            fits = all(commute(chosen, w) == commute(vertex, v) for v, w in given.items())
            if fits and chosen not in given.values():
                extend(given | {vertex: chosen})

    extend({})
    return found


def type_of(contexts):
    words = {w for context in contexts for w in context}
    qubits = len(next(iter(words)))
    weights = Counter(qubits - w.count("I") for w in words)
    span = {"I" * qubits}
    for w in words:
        span |= {product(w, other) for other in span}
    negative = sum(sign(context) < 0 for context in contexts)
    return tuple(weights[k] for k in range(1, qubits + 1)), len(span).bit_length() - 1, negative


def types(found):
    return {(row.weights, row.span, row.negative): row.count for row in found.types}


@pytest.mark.parametrize(
    ("name", "qubits"),
    [
        *((name, 2) for name in PATTERNS),
        ("pencil", 3),
        ("plane", 3),
        pytest.param("square", 3, marks=pytest.mark.slow),
        pytest.param("two lines", 3, marks=pytest.mark.slow),
    ],
)
def test_the_count_the_list_and_the_types_are_those_of_brute_force(name, qubits):
    expected = brute_force(PATTERNS[name], qubits)
    found = hg.copies(PATTERNS[name], qubits=qubits, by=EVERY_KEY)
    listed = [as_set(copy.contexts) for copy in found]
    assert (found.count, len(listed), set(listed)) == (len(expected), len(expected), expected)
    assert types(found) == Counter(map(type_of, expected))
    assert all(as_set(c.example.contexts) in expected for c in found.classes)


@pytest.mark.parametrize(
    ("pattern", "qubits", "count", "linear", "kinds"),
    [
        ("doily", 3, 1344, 336, 11),
        ("doily", 4, 1462272, 91392, 95),
        ("doily", 5, 1519648768, 23744512, 447),
        pytest.param("doily", 6, 1561841369088, 6100942848, 1808, marks=pytest.mark.slow),
        ("square", 3, 3360, 3360, 9),
        ("square", 4, 913920, 913920, 40),
        ("pentagram", 3, 12096, 12096, 13),
    ],
)
def test_published_totals(pattern, qubits, count, linear, kinds):
    found = hg.copies(pattern, qubits=qubits, by=["span", "weights"])
    assert (found.count, found.classes[0].count, len(found.types)) == (count, linear, kinds)
    assert sum(row.count for row in found.types) == count


def test_pentagrams_by_their_negative_contexts():
    found = hg.copies("pentagram", by="negative")
    assert {row.negative: row.count for row in found.types} == {1: 7884, 3: 4104, 5: 108}


def test_doilies_on_100_qubits_follow_the_published_formulas():
    n = 100
    linear = 4 ** (2 * n - 4) * (4**n - 1) * (4 ** (n - 1) - 1) // 45
    found = hg.copies("doily", qubits=n)
    assert [c.count for c in found.classes] == [linear, linear * (4 ** (n - 2) - 1)]
    assert [c.example.qubits for c in found.classes] == [n, n]


@pytest.mark.parametrize(("pattern", "count"), [("hexagon:classical", 120), ("hexagon:skew", 7560)])
def test_hexagons_are_listed_once_each(pattern, count):
    lines = cli("copies", pattern, "--list").out.splitlines()
    assert len({as_set(json.loads(line)) for line in lines}) == len(lines) == count
    assert hg.symmetry(json.loads(lines[-1]), pattern).clifford_equivalent


@pytest.mark.parametrize(
    "pattern", ["doily", "two-spread", "two-spread-noncontextual", "elliptic:3"]
)
def test_listing_and_adding_qubits_give_the_same_types(pattern):
    by_listing = hg.copies(pattern, inside="lines:3", by=EVERY_KEY)
    by_qubits = hg.copies(pattern, qubits=3, by=EVERY_KEY)
    assert by_listing.count > 0
    assert types(by_listing) == types(by_qubits)
    assert sorted(c.count for c in by_listing.classes) == sorted(c.count for c in by_qubits.classes)


def test_the_classes_are_not_equivalent_and_any_labelling_of_the_pattern_gives_them():
    found = hg.copies("two-spread", qubits=4)
    for first, second in combinations([c.example for c in found.classes], 2):
        verdict = hg.symmetry(first, second)
        assert (verdict.isomorphic, verdict.clifford_equivalent) == (True, False)
    other = hg.copies(scrambled(found.classes[-1].example.contexts, 6), qubits=4)
    assert [c.count for c in other.classes] == [c.count for c in found.classes]


@pytest.mark.parametrize(
    ("pattern", "host"),
    [
        ("square", hg.load("hexagon:skew", complement=True)),
        ("square", hg.load("elliptic:3")),
        (PENCIL, hg.load("hexagon:classical")),
        (PLANE, hg.load("pentagram")),
        (PLANE, hg.load("lines:3")),
        (PENCIL, hg.load("pentagram")),
    ],
)
def test_the_copies_inside_are_those_of_all_copies_that_it_holds(pattern, host):
    held = as_set(host.contexts)
    every = (as_set(copy.contexts) for copy in hg.copies(pattern, qubits=3))
    expected = {copy for copy in every if copy <= held}
    found = hg.copies(pattern, inside=host, by=EVERY_KEY)
    assert {as_set(copy.contexts) for copy in found} == expected
    assert (found.count, types(found)) == (len(expected), Counter(map(type_of, expected)))


def test_copies_inside_long_words_keep_those_words():
    squares = [list(hg.load("square").contexts)] * 7
    host = scrambled(side_by_side(*squares, list(hg.load("subspaces:3:2").contexts)), 40)
    assert hg.copies("square", inside=host).count == 7
    found = hg.copies(hg.load("subspaces:3:2").contexts[:1], inside=host)
    assert {as_set(copy.contexts) for copy in found} == {as_set([c]) for c in host if len(c) == 7}


def test_vertices_that_no_labelling_tells_apart_have_no_copy():
    assert hg.copies(hg.Hypergram([[1, 2]], []), qubits=3).count == 0


def test_the_stream_starts_without_listing_all():
    first = list(islice(hg.copies("doily", qubits=6), 3))
    assert [hg.degree(copy).degree for copy in first] == [3, 3, 3]


def test_json_csv_and_latex():
    data = cli("copies", "doily", "--qubits", 3, "--by", "span", "--json").json
    assert data["types"] == [{"span": 4, "count": 336}, {"span": 5, "count": 1008}]
    assert [hg.degree(c["example"]).degree for c in data["classes"]] == [3, 3]
    table = ["copies", "square", "--by", "weights,negative", "--to"]
    assert cli(*table, "csv").out == "weight 1,weight 2,negative,count\n0,9,3,1\n4,5,1,9\n"
    assert "4 & 5 & 1 & 9 \\\\\n\\end{tabular}" in cli(*table, "latex").out


def test_a_count_too_long_for_a_json_number_is_a_string():
    assert len(cli("copies", "doily", "--qubits", 2000, "--json").json["count"]) > 6000
    assert cli("copies", "doily", "--qubits", 2000).status == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("doily --qubits 9 --by weights", "about 1.679e+21 copies"),
        ("doily --qubits 9 --list", "at most 7"),
        ("doily --inside lines:5", "A sample suggests"),
        ("hexagon:skew --qubits 5 --by negative", "Try fewer qubits"),
        ("perp:XIIII --qubits 9", "limit for sorting"),
        ("lines:7", "the limits are"),
        ("doily --qubits 0", "from 1 to"),
        ("doily --by colour", "takes some of weights, span, negative"),
        ("doily --qubits 4 --inside lines:3", "leave out --qubits"),
        ("doily --list --by span", "give only one"),
        ("doily --to html", "csv or latex"),
    ],
)
def test_refusals(arguments, message):
    outcome = cli("copies", *arguments.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_a_parity_system_is_neither_pattern_nor_host():
    system = hg.Configuration.from_signs([["a", "b", "c"]], [1])
    for pattern, host in (system, None), ("square", system):
        with pytest.raises(hg.InputError, match="A parity system has no"):
            hg.copies(pattern, inside=host)


def test_weights_are_left_out_with_a_warning():
    with pytest.warns(hg.InputWarning, match="weights of contexts play no part"):
        assert hg.copies("square", weights=[1, 2, 3, 4, 5, 6]).count == 10


@pytest.mark.parametrize("options", [{"qubits": 7, "by": "weights"}, {"inside": "hyperbolic:5"}])
def test_long_work_shows_progress_and_can_be_stopped(options):
    class Stopper(hg.Monitor):
        def progress(self, progress):
            self.stop()

    with pytest.raises(hg.InputError, match=r"Stopped while .*, so there is no result"):
        hg.copies("doily", monitor=Stopper(), **options)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "records" / "copies").glob("*.csv")), ids=lambda p: p.stem
)
def test_a_stored_table_adds_up_to_the_closed_count(path):
    name, qubits = path.stem.rsplit("-", 1)
    total = sum(int(line.rsplit(",", 1)[1]) for line in path.read_text().splitlines()[1:])
    assert total == hg.copies(name.replace("lines-", "lines:"), qubits=int(qubits)).count


@pytest.mark.slow
@pytest.mark.parametrize("stem", ["doily-6", "pentagram-4", "square-6", "lines-3-4"])
def test_a_stored_table_is_what_the_product_computes(stem):
    name, qubits = stem.replace("lines-", "lines:").rsplit("-", 1)
    found = hg.copies(name, qubits=int(qubits), by=EVERY_KEY)
    assert found.to_csv() == (ROOT / "records" / "copies" / f"{stem}.csv").read_text()
