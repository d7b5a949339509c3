"""`symmetry`, against networkx, Stim and known groups; and configurations as sets."""

import random
from itertools import combinations, permutations, product

import networkx as nx
import pytest
import stim
from support import all_words, cli, scrambled, side_by_side, word

import hypergrams as hg
from hypergrams._core.symmetry import automorphisms, isomorphism


def as_set(contexts):
    return frozenset(map(frozenset, contexts))


def graph_of(configuration):
    """G, with a further node for each context."""
    graph = nx.Graph()
    graph.add_nodes_from(configuration.observables, kind=0)
    for a, b in combinations(configuration.observables, 2):
        if not stim.PauliString(a).commutes(stim.PauliString(b)):
            graph.add_edge(a, b)
    weights = configuration.weights or [1] * len(configuration.contexts)
    for context, weight in zip(configuration.contexts, weights, strict=True):
        graph.add_node(context, kind=weight)
        graph.add_edges_from((context, member) for member in context)
    return graph


def isomorphisms(first, second):
    maps = nx.vf2pp_all_isomorphisms(graph_of(first), graph_of(second), node_label="kind")
    return [{w: found[w] for w in first.observables} for found in maps]


def keeps_products(mapping):
    """Whether the words beside their images span no more than either does alone."""

    def rank(words):
        span = {"I" * len(words[0])}
        for w in words:
            if w not in span:
                span |= {word(stim.PauliString(w) * stim.PauliString(s)) for s in span}
        return len(span)

    return (
        rank(list(mapping))
        == rank([a + b for a, b in mapping.items()])
        == rank([*mapping.values()])
    )


def moved(contexts, circuit):
    tableau = stim.Tableau.from_circuit(stim.Circuit(circuit))
    padded = ([w.ljust(len(tableau), "I") for w in context] for context in contexts)
    return [[word(tableau(stim.PauliString(w))) for w in context] for context in padded]


def random_lines(rng, qubits, count):
    return rng.sample(list(hg.load(f"lines:{qubits}").contexts), count)


@pytest.mark.parametrize("seed", range(12))
def test_the_groups_of_small_inputs_are_those_of_networkx(seed):
    rng = random.Random(seed)
    lines = random_lines(rng, 2 + seed % 2, rng.randint(3, 4) if seed % 2 else rng.randint(5, 9))
    weights = [rng.choice([1, 1, 2]) for _ in lines] if seed % 3 == 0 else None
    configuration = hg.load(lines, weights=weights)
    maps, found = isomorphisms(configuration, configuration), hg.symmetry(configuration)
    cliffords = list(filter(keeps_products, maps))
    assert (found.automorphisms, found.clifford_automorphisms) == (len(maps), len(cliffords))
    assert all(generator in maps for generator in found.generators)
    assert all(generator in cliffords for generator in found.clifford_generators)
    for group, sizes in (maps, found.context_orbits), (cliffords, found.clifford_context_orbits):
        orbits = {as_set([m[w] for w in line] for m in group) for line in lines}
        assert sorted(map(len, orbits)) == sorted(sizes)
    orbits = {frozenset(m[w] for m in maps) for w in configuration.observables}
    assert sorted(map(len, orbits)) == sorted(found.observable_orbits)


@pytest.mark.parametrize(
    ("source", "order"),
    [
        ("square", 72),
        ("pentagram", 120),
        ("doily", 720),
        ("hexagon:classical", 12096),
        ("hexagon:skew", 192),
        ("hyperbolic:3", 40320),
        ("lines:3", 1451520),
        ("elliptic:4", 394813440),
    ],
)
def test_known_groups(source, order):
    found = hg.symmetry(source)
    assert (found.automorphisms, found.clifford_automorphisms) == (order, order)
    assert hg.symmetry(scrambled(found.configuration.contexts, 5)).automorphisms == order


def test_a_class_of_copies_and_its_cliffords_obey_the_orbit_stabiliser_theorem():
    """A labelling of span 7 on 4 qubits is fixed by two elements of the symplectic group."""
    symplectic = hg.symmetry("lines:4").automorphisms
    classes = [c for c in hg.copies("hexagon:classical", qubits=4).classes if c.span == 7]
    orders = [hg.symmetry(c.example).clifford_automorphisms for c in classes]
    assert [2 * order * c.count for order, c in zip(orders, classes, strict=True)] == [
        symplectic
    ] * len(orders)
    assert len(set(orders)) > 1


def test_a_parity_system_keeps_its_signs_up_to_negating_variables():
    edges = list(combinations("abcd", 2))
    assert hg.symmetry(hg.Configuration.from_signs(edges, [-1] * 6)).automorphisms == 24
    found = hg.symmetry(hg.Configuration.from_signs(edges, [-1] + [1] * 5))
    assert (found.automorphisms, found.context_orbits) == (4, (4, 1, 1))
    assert found.clifford_automorphisms is None


def test_contexts_with_the_same_members_are_in_orbits_by_weight():
    system = hg.Configuration.from_signs([[1, 2], [1, 2], [3, 4], [3, 4]], [1, -1, 1, -1])
    found = hg.symmetry(system, weights=[1, 2, 2, 1])
    assert (found.automorphisms, found.context_orbits) == (8, (2, 2))


def test_the_hyperplanes_of_the_hexagon():
    orbits = hg.symmetry("hexagon:classical", hyperplanes=True).hyperplanes
    assert (sum(orbit.count for orbit in orbits), len(orbits)) == (16383, 25)
    lines = hg.load("hexagon:classical").contexts
    for orbit in orbits:
        assert {len(set(line) & set(orbit.points)) for line in lines} <= {1, 3}
        inside = [line for line in lines if set(line) <= set(orbit.points)]
        assert (list(orbit.example.contexts), orbit.observables) == (inside, len(orbit.points))


def test_hyperplanes_on_the_command_line():
    orbits = cli("symmetry", "doily", "--hyperplanes", "--json").json["hyperplanes"]
    assert [(o["count"], o["observables"], len(o["example"])) for o in orbits] == [
        (6, 5, 0),
        (15, 7, 3),
        (10, 9, 6),
    ]
    assert cli("symmetry", "doily", "--hyperplanes", "--to", "csv").out.endswith("3,9,6,10\n")
    assert "not every context here has three" in cli("symmetry", "pentagram", "--hyperplanes").err
    assert "limit for sorting" in cli("symmetry", "perp:XIII", "--hyperplanes").err


@pytest.mark.parametrize(("source", "qubits"), [("doily", 2), ("pentagram", 70), ("elliptic:4", 6)])
def test_the_witness_takes_the_one_to_the_other(source, qubits):
    first, second = (scrambled(hg.load(source).contexts, qubits, seed) for seed in (1, 2))
    found = hg.symmetry(first, second)
    assert (found.isomorphic, found.clifford_equivalent) == (True, True)
    assert moved(first, found.clifford) == [[found.mapping[w] for w in c] for c in first]
    assert as_set(moved(first, found.clifford)) == as_set(second)


def test_shorter_words_are_padded():
    longer = scrambled(hg.load("square").contexts, 4)
    assert as_set(
        moved(hg.load("square").contexts, hg.symmetry("square", longer).clifford)
    ) == as_set(longer)


def local_images(contexts):
    """Under every renaming of the letters of each qubit, and every order of the qubits."""
    renamings = [dict(zip("IXYZ", ("I", *p), strict=True)) for p in permutations("XYZ")]
    for order in permutations(range(3)):
        for names in product(renamings, repeat=3):
            yield as_set(["".join(names[q][w[q]] for q in order) for w in c] for c in contexts)


@pytest.mark.parametrize("seed", range(4))
def test_the_verdicts_are_those_of_brute_force(seed):
    rng = random.Random(seed)
    copies = list(hg.copies([["XI", "IX", "XX"], ["XI", "IZ", "XZ"]], qubits=3))
    first = rng.choice(copies)
    images = set(local_images(first.contexts))
    for other in [*rng.sample(copies, 12), hg.load(list(map(sorted, min(images, key=hash))))]:
        found = hg.symmetry(first, other)
        assert found.clifford_equivalent == any(map(keeps_products, isomorphisms(first, other)))
        assert found.locally_equivalent == (as_set(other.contexts) in images)
        if found.locally_equivalent:
            assert "CX" not in found.clifford
            assert as_set(moved(first.contexts, found.clifford)) == as_set(other.contexts)


def test_a_search_among_many_like_parts_finds_the_products_that_differ():
    linear, quadratic = (list(c.example.contexts) for c in hg.copies("doily", qubits=3).classes)
    first = side_by_side(linear, quadratic, linear, quadratic)
    found = hg.symmetry(first, scrambled(side_by_side(quadratic, linear, quadratic, linear), 12))
    assert found.clifford_equivalent
    group = hg.symmetry(first)
    assert (group.automorphisms, group.clifford_automorphisms) == (720**4 * 24, 720**4 * 4)


def test_a_search_that_gives_up_never_says_no(monkeypatch):
    monkeypatch.setattr(isomorphism, "_ISOMORPHISM_WORK", 0)
    first, second = (scrambled(hg.load("pentagram").contexts, 4, seed) for seed in (1, 2))
    with pytest.warns(hg.InputWarning, match="gave up"):
        found = hg.symmetry(first, second)
    assert (found.isomorphic, found.clifford_equivalent, found.locally_equivalent) == (None,) * 3
    monkeypatch.setattr(automorphisms, "THOROUGH_WORK", 0)
    outcome = cli("symmetry", "lines:5")
    assert "not known: the search gave up" in outcome.out
    assert "Warning" in outcome.err


def test_the_symmetries_of_a_violated_set_are_the_stabiliser_of_an_optimum():
    for source, order, optima in ("doily", 720, 20), ("elliptic:3", 51840, 40), ("square", 72, 6):
        assert hg.structure(source).symmetries == order // optima


def test_configurations_combine_as_sets_of_contexts():
    first, second = hg.load("hexagon:classical"), hg.load("elliptic:3")
    ours, theirs = as_set(first.contexts), as_set(second.contexts)
    for found, expected in (
        (first & second, ours & theirs),
        (first | second, ours | theirs),
        (first - second, ours - theirs),
    ):
        assert as_set(found.contexts) == expected
        assert found.signs == hg.load(list(found.contexts)).signs
    assert (hg.load("lines:3") - first).fingerprint == hg.load(first, complement=True).fingerprint


def test_combining_keeps_signs_and_weights():
    signed = hg.Configuration([["XX", "-YY", "ZZ"]])
    assert (signed | hg.load("square")).signs[0] == 1
    assert (hg.load("square", weights=[1, 2, 3, 4, 5, 6]) - signed).weights == (1, 2, 3, 4, 5)
    even, odd = (hg.Configuration.from_signs([["a", "b"]], [sign]) for sign in (1, -1))
    assert (hg.degree(even | odd).degree, len((even & odd).contexts)) == (1, 0)


def test_what_cannot_be_combined_or_solved_is_refused():
    square = hg.load("square")
    nothing = square - square
    assert (repr(nothing), nothing | square) == (
        "<Configuration of 0 contexts, 0 observables on 2 qubits>",
        square,
    )
    for call, message in [
        (lambda: hg.degree(nothing), "no contexts"),
        (lambda: hg.info(nothing), "no contexts"),
        (lambda: square | hg.load("pentagram"), "words on 2 qubits, and the other words on 3"),
        (lambda: square | hg.load(square, weights=[2] * 6), "weights cannot be joined"),
        (lambda: square & all_words(2), "is a Configuration"),
    ]:
        with pytest.raises(hg.InputError, match=message):
            call()


def test_named_vertices_are_matched_by_name_whatever_their_words():
    rows = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]]
    grid, two = hg.load(hg.Hypergram(rows)), hg.load(hg.Hypergram(rows[:2], []))
    assert (len((grid & two).contexts), len((grid - two).contexts)) == (2, 4)
    assert (bool(grid & two), bool(two - grid)) == (True, False)
    with pytest.raises(hg.InputError, match="labelled apart"):
        grid | two
    with pytest.raises(hg.InputError, match="no contexts"):
        _ = (two - grid).fingerprint
