"""Every prover, and the checker of its arguments, against brute force."""

import random
from collections import Counter

import pytest
from proving import (
    column_basis,
    degree_by_products,
    dense_system,
    lines_among,
    prove,
    random_lines,
    random_product,
    random_system,
    true_degree,
)
from support import brute_force_degree, scrambled, sign

import hypergrams as hg
from hypergrams._solve.provers.packing.finders import Finder
from hypergrams._solve.provers.packing.pieces import NO_PIECES


def seeds(quick, thorough):
    return pytest.mark.parametrize(
        "seeds",
        [range(quick), pytest.param(range(quick, thorough), marks=pytest.mark.slow)],
        ids=["some", "many"],
    )


@pytest.fixture(scope="module")
def geometries():
    def cone(base):
        return lines_among(3, lambda w: w[0] in "IZ" and w[1:] in {"II", *base.observables})

    doily, square = hg.load("doily"), hg.load("square")
    quadratic = hg.Configuration([[w + w + w for w in line] for line in doily.contexts])
    return [doily, square, quadratic, cone(square), hg.load("elliptic:3"), hg.load("perp:XII")]


@pytest.fixture(scope="module")
def smallest_averaged():
    """Averaging applies to nothing smaller than this quadric, of rank 29."""
    quadric = hg.load("hyperbolic:3")
    return quadric, degree_by_products(quadric)


def test_the_oracles_agree():
    for seed in range(50):
        system = random_system(random.Random(seed))
        expected = brute_force_degree(system.contexts, system.signs)
        assert true_degree(system) == degree_by_products(system) == expected


@seeds(1000, 5000)
@pytest.mark.parametrize("prover", ["exhaustion", "syndromes"])
def test_exhaustion_finds_the_degree_and_an_assignment(prover, seeds):
    for seed in seeds:
        system = random_system(random.Random(seed))
        degree = true_degree(system)
        bound, fewest = prove(prover, system, len(system.contexts) + 1)
        assert bound.value == degree, seed
        assert fewest == degree or (prover == "syndromes" and degree == 0), seed


@seeds(6, 60)
def test_exhaustion_in_blocks(seeds):
    for seed in seeds:
        rng = random.Random(seed)
        system = dense_system(rng, rng.randint(19, 21), rng.choice([40, 300]))
        bound, fewest = prove("exhaustion", system, len(system.contexts))
        assert bound.value == fewest == true_degree(system), seed


@pytest.mark.parametrize(
    "rank", [23, 25, 27, *(pytest.param(rank, marks=pytest.mark.slow) for rank in (29, 30, 31, 32))]
)
@pytest.mark.parametrize("contexts", [70, 300])
def test_exhaustion_of_large_ranks_agrees_with_an_independent_count(rank, contexts):
    system = dense_system(random.Random(rank), rank, contexts if rank < 30 else contexts // 3 + 50)
    assert len(column_basis(system)) == rank
    bound, fewest = prove("exhaustion", system, len(system.contexts))
    assert bound.value == fewest == degree_by_products(system)


@seeds(1000, 5000)
def test_parity_gives_a_proof_or_a_solution(seeds):
    for seed in seeds:
        system = random_system(random.Random(seed), contexts=14)
        bound, fewest = prove("parity", system, 1)
        assert (bound.value, fewest) == ((1, None) if true_degree(system) else (0, 0)), seed


@pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")
@seeds(100, 2000)
def test_parity_on_implied_lines_agrees_with_their_list(seeds):
    outcomes = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        implied = lines_among(
            3, lambda w, rng=rng: w in ("IIX", "IXI", "IXX") or rng.random() < 0.4
        )
        listed = hg.Configuration(implied.contexts)
        contextual = prove("syndromes", listed, 99)[0].value > 0
        bound, fewest = prove("parity", implied, 1)
        assert (bound.value, fewest) == ((1, None) if contextual else (0, 0)), seed
        outcomes[contextual] += 1
    assert len(outcomes) == 2


@seeds(60, 1000)
def test_packing_never_passes_the_degree(seeds):
    met = 0
    for seed in seeds:
        system = random_system(random.Random(seed))
        degree = true_degree(system)
        value = prove("packing", system, degree + 1)[0].value
        assert min(degree, 1) <= value <= degree, seed
        met += value == degree
    assert met > 0.8 * len(seeds)


@seeds(15, 1000)
@pytest.mark.parametrize("growing", [True, False])
def test_branching_reaches_the_degree_and_no_further(monkeypatch, growing, seeds):
    if not growing:
        # With parity proofs alone, even small systems leave a gap to branch on.
        monkeypatch.setattr(Finder, "closures", lambda *_: NO_PIECES)
    kinds = Counter()
    for seed in seeds:
        system = dense_system(random.Random(seed), 10 + seed % 7, 45)
        degree = true_degree(system)
        bound = prove("branching", system, degree)[0]
        assert bound.value == degree, seed
        kinds[bound.argument["kind"]] += 1
    assert growing or kinds["branching"]


@seeds(150, 3000)
def test_products_are_found_and_exact(seeds):
    found = 0
    for seed in seeds:
        system = random_product(random.Random(seed))
        bound, fewest = prove("product", system, len(system.contexts) + 1)
        if fewest is not None:
            assert bound.value == fewest == true_degree(system), seed
            found += 1
    assert found > 0.95 * len(seeds)


def test_a_product_with_one_sign_changed_is_no_product():
    system = random_product(random.Random(1))
    longest = max(range(len(system.contexts)), key=lambda k: len(system.contexts[k]))
    signs = [-sign if k == longest else sign for k, sign in enumerate(system.signs)]
    assert prove("product", hg.Configuration.from_signs(system.contexts, signs), 99)[1] is None


@pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")
@seeds(60, 1000)
def test_geometric_provers_never_pass_the_degree(geometries, smallest_averaged, seeds):
    positive = Counter()
    for seed in seeds:
        rng = random.Random(seed)
        if seed % 15 == 0:
            lines, degree = smallest_averaged
        else:
            lines = random_lines(rng, rng.choice(geometries))
            degree = true_degree(lines)
        if seed % 2:
            lines = hg.Configuration(scrambled(lines.contexts, 6, seed))
        for prover in ("spectrum", "averaging", "census"):
            # Aiming too high makes the census meet an assignment that it must not overlook.
            value = prove(prover, lines, min(degree + 2, len(lines.contexts)))[0].value
            assert value <= degree, (prover, seed)
            positive[prover] += value > 0
    assert min(positive.values()) > 0, positive


@seeds(40, 600)
def test_one_piece_spread_over_symmetries_never_passes_the_degree(seeds):
    """Shifts of a few random triples, which fall into several orbits."""
    above_one = 0
    for seed in seeds:
        rng = random.Random(seed)
        size = rng.randint(7, 16)
        triples = [rng.sample(range(size), 3) for _ in range(rng.randint(2, 4))]
        signs = {
            tuple(sorted((vertex + shift) % size for vertex in triple)): sign
            for triple, sign in zip(triples, [-1, 1, 1, -1], strict=False)
            for shift in range(size)
        }
        system = hg.Configuration.from_signs(signs, signs.values())
        result = hg.degree(system, provers="packing", steps=0, certificate=f"{seed}.json")
        assert hg.verify(f"{seed}.json").lower == result.lower <= true_degree(system), seed
        above_one += result.lower > 1
    assert above_one > len(seeds) / 4


@seeds(6, 60)
def test_whatever_a_whole_run_reports_verifies(seeds):
    pools = [list(hg.load(name).contexts) for name in ("lines:3", "affine:3", "hyperbolic:4")]
    for seed in seeds:
        rng = random.Random(seed)
        pool = rng.choice([*pools, pools[0] + pools[1]])
        contexts = scrambled(rng.sample(pool, rng.randint(30, 220)), 5, seed)
        result = hg.degree(contexts, steps=rng.choice([10, 25]), certificate=f"{seed}.json")
        verdict = hg.verify(f"{seed}.json", contexts)
        assert (verdict.lower, verdict.upper) == (result.lower, result.upper), verdict.reason


def test_the_spectrum_is_not_applied_to_labels_that_collide():
    """Algorithm 1 maps each of these onto a square, whose degree they need not have."""
    degrees = set()
    for seed in range(60):
        rng = random.Random(seed)
        tags = rng.choices(["III", "IZZ", "ZIZ"], [8, 1, 1], k=6)
        contexts = zip(hg.load("square").contexts, tags, strict=True)
        cover = hg.Configuration([map(str.__add__, context, tag) for context, tag in contexts])
        degrees.add(degree := true_degree(cover))
        assert prove("spectrum", cover, 9)[0].value <= degree == hg.degree(cover).lower
    assert degrees == {0, 1}


@pytest.mark.parametrize("name", ["pentagram", "doily", "affine:3", "elliptic:5", "lines:9"])
def test_a_parity_proof_is_short_and_right(name):
    contexts = list(hg.parity_proof(name).contexts)
    assert len(contexts) <= 6
    assert all(count % 2 == 0 for count in Counter(w for c in contexts for w in c).values())
    assert [sign(context) for context in contexts].count(-1) % 2


def test_a_parity_proof_may_need_every_context():
    ring = [[k, (k + 1) % 20_000] for k in range(20_000)]
    assert hg.degree(hg.Configuration.from_signs(ring, [-1] + [1] * 19_999), steps=0).lower == 1


def test_there_is_no_parity_proof_of_what_is_not_contextual():
    assert hg.parity_proof("hexagon:skew") is None
    assert hg.parity_proof(lines_among(7, lambda word: set(word) <= {"I", "Z"})) is None


@pytest.mark.parametrize("twice", [1, 4, 15])
def test_packing_where_contexts_have_both_signs(twice):
    doily = hg.load("doily")
    contexts = [*doily.contexts, *doily.contexts[:twice]]
    signs = [*doily.signs, *(-sign for sign in doily.signs[:twice])]
    result = hg.degree(hg.Configuration.from_signs(contexts, signs), provers="packing", steps=20)
    assert result.checked
    assert twice <= result.lower <= brute_force_degree(contexts, signs)


def test_a_few_equations_in_very_many_variables_are_exhausted():
    """Each variable is in two of the four, whose signs multiply to -1."""
    pairs = [(0, 1), (1, 2), (2, 3), (0, 3)] * 7_500
    rows = [" + ".join(f"x{v}" for v, pair in enumerate(pairs) if k in pair) for k in range(4)]
    result = hg.degree("".join(f"{row} = {int(k == 0)}\n" for k, row in enumerate(rows)), steps=0)
    assert (result.degree, result.reason) == (1, "exhaustion of 2^3 assignments")


def test_a_large_perp_set_is_satisfied_before_any_search():
    assert hg.degree("perp:YYYYYYYY", provers="parity", steps=0).upper == 0
