"""Random configurations in every form are read as themselves, or refused; never as another."""

import re
import shlex
from pathlib import Path

import pytest
from formats import forms
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import brute_force_degree, cli, scrambled, sign

import hypergrams as hg
from hypergrams import InputError

pytestmark = pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")

PARITIES = [0, 0, 0, 0, 0, 1]
DOILY = list(hg.load("doily").contexts)
SPREAD = hg.Hypergram.from_configuration(hg.load("two-spread"))
NUMBER = {word: k for k, word in enumerate(SPREAD.vertices, 1)}
SPREAD_H = [sorted(map(NUMBER.get, context)) for context in SPREAD.contexts]
SPREAD_G = [list(map(NUMBER.get, edge)) for edge in SPREAD.anticommutations]
WORDS = list(map(list, hg.load("pentagram").contexts))


def renumbered(rows):
    number = {v: k for k, v in enumerate(sorted({v for row in rows for v in row}), 1)}
    return [[number[v] for v in row] for row in rows]


@st.composite
def systems(draw):
    row = st.lists(st.integers(1, 9), min_size=2, max_size=4, unique=True)
    pairs = st.tuples(row, st.integers(0, 1))
    drawn = draw(
        st.lists(pairs, min_size=3, max_size=8, unique_by=lambda p: (frozenset(p[0]), p[1]))
    )
    return renumbered([row for row, _ in drawn]), [parity for _, parity in drawn]


def equations_of(found):
    """The contexts as sets of numbers, with their parities."""
    assert found.qubits is None
    numbers = [{int(re.sub(r"\D", "", str(v))) for v in context} for context in found.contexts]
    return numbers, [int(sign < 0) for sign in found.signs]


def read(text, **options):
    """The configuration, which the format that it reports gives again; or None for a refusal."""
    try:
        found = hg.load(text.encode(), **options)
    except InputError:
        return None
    assert hg.load(text.encode(), **options | {"format": found.reading["format"]}) == found
    return found


@settings(max_examples=40)
@given(systems())
def test_parity_systems(system):
    rows, parities = system
    for form, text in forms.system_forms(rows, parities).items():
        found = read(text)
        # Beside a name, the weight and the parity of a short row pass for numbered vertices.
        if found is None and form == "named, other columns" and len(set(map(len, rows))) > 1:
            continue
        assert equations_of(found) == (list(map(set, rows)), parities), form


@settings(max_examples=100)
@given(systems())
def test_bare_numbers_are_read_as_meant_or_the_advice_gives_that(system):
    rows, parities = system
    assume(sum(len(row) == 2 for row in rows) < 2)  # Rows of three small numbers can be anything.
    meant = list(map(set, rows)), parities
    for form, text in forms.bare_system_forms(rows, parities).items():
        try:
            readings = [hg.load(text.encode())]
        except InputError as error:
            advice = re.findall(r'format="([^"]*)"', str(error))
            readings = [read(text, format=a) for a in advice if "parities" in a or "augm" in a]
        if readings:
            assert meant in [equations_of(found) for found in readings if found], form


@settings(max_examples=25)
@given(st.lists(st.sampled_from(DOILY), min_size=3, unique=True), st.integers(0, 99))
def test_words_and_hypergrams(contexts, seed):
    rows = scrambled(contexts, 3, seed)
    assume(all(any(word[q] != "I" for row in rows for word in row) for q in (0, 2)))
    expected = hg.Configuration(rows)
    for form, text in forms.word_forms(rows, list(map(sign, rows))).items():
        assert list(read(text).contexts) == list(expected.contexts), form
    number = {word: k for k, word in enumerate(expected.observables, 1)}
    numbers = [sorted(map(number.get, row)) for row in rows]
    edges = [
        [number[a], number[b]]
        for a, b in hg.Hypergram.from_configuration(expected).anticommutations
    ]
    for form, text in forms.hypergram_forms(numbers, edges).items():
        assert read(text) == hg.Hypergram(numbers, edges).to_configuration(), form


@settings(max_examples=25)
@given(st.permutations(range(1, 16)), st.permutations(DOILY))
def test_hypergraphs(numbers, contexts):
    number = dict(zip(hg.load("doily").observables, numbers, strict=True))
    rows = [list(map(number.get, context)) for context in contexts]
    for form, text in forms.hypergraph_forms(rows).items():
        found = hg.load(text.encode())
        contexts = [[int(str(v), 16 if "mmp" in form else 10) for v in c] for c in found.contexts]
        assert (contexts, found.qubits) == (rows, 2), form


EXAMPLES = {
    **{f"system, {k}": text for k, text in forms.system_forms(forms.GRID, PARITIES).items()},
    **{f"hypergram, {k}": text for k, text in forms.hypergram_forms(SPREAD_H, SPREAD_G).items()},
    **{f"hypergraph, {k}": text for k, text in forms.hypergraph_forms(forms.GRID).items()},
    **{f"words, {k}": t for k, t in forms.word_forms(WORDS, list(map(sign, WORDS))).items()},
}
SIZES = {"system": (6, 9), "hypergram": (10, 15), "hypergraph": (6, 9), "words": (5, 10)}
VARIANTS = {
    "as written": lambda text: text,
    "line ends": lambda text: text.replace("\n", "\r\n"),
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "title": lambda text: "Some small example\n" + text,
}


@pytest.mark.parametrize("form", EXAMPLES)
def test_each_form_is_read_however_it_is_saved(form):
    text, variants = EXAMPLES[form], dict(VARIANTS)
    if not re.search(r"[{(\[]", text):  # Code, JSON and MMP have their own separators and case.
        variants["upper case"] = str.upper
        variants["lower case"] = str.lower
        if "mmp" not in form:
            variants["semicolons"] = lambda text: text.replace(",", ";")
            variants["tabs"] = lambda text: re.sub("[,;]", "\t", text)
    for name, change in variants.items():
        found = hg.load(change(text).encode())
        assert (len(found.contexts), len(found.observables)) == SIZES[form.split(",")[0]], name
        assert hg.info(found).contextual, name


@settings(max_examples=40)
@given(systems())
def test_what_export_writes_is_read_back_strictly(system):
    rows, parities = system
    found = hg.Configuration.from_signs(rows, [1 - 2 * parity for parity in parities])
    for format in ("csv", "json", "latex", "xor"):
        text = getattr(found, f"to_{format}")().encode()
        for back in (hg.load(text), hg.load(text, format=format)):
            assert (list(back.contexts), back.signs) == (list(map(tuple, rows)), found.signs)
            assert back.reading == {"format": format, "ignored": ()}


@settings(max_examples=40)
@given(systems(), st.randoms())
def test_a_context_with_both_signs(system, rng):
    rows, parities = system
    twice = [k for k, row in enumerate(rows) if sum(set(row) == set(other) for other in rows) == 1]
    twice = rng.sample(twice, min(2, len(twice)))
    rows = rows + [rows[k][::-1] for k in twice]
    signs = [1 - 2 * p for p in parities] + [2 * parities[k] - 1 for k in twice]
    found = hg.Configuration.from_signs(rows, signs)
    result = hg.degree(found)
    assert result.lower == result.upper == brute_force_degree(rows, signs)
    hg.save_certificate(result, "both.json")
    order = rng.sample(range(len(rows)), len(rows))
    shuffled = hg.Configuration.from_signs([rows[k] for k in order], [signs[k] for k in order])
    assert hg.verify("both.json", shuffled).lower == result.lower
    hg.save_certificate(hg.transfer(result, shuffled), "moved.json")
    assert hg.verify("moved.json").lower == result.lower
    assert hg.parity_proof(found).negative_contexts % 2 == 1
    Path("both.json").unlink()
    Path("moved.json").unlink()


ENDED = forms.lines([*row, 0] for row in forms.GRID)
SETS = str({"grid": forms.GRID, "other": {"lines": DOILY}})


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        (ENDED, [(6, 9), (6, 9), (6, 10)]),
        (
            forms.lines([k, *(v + 10 for v in row)] for k, row in enumerate(forms.GRID)),
            [(6, 9), None],
        ),
        (forms.lines(forms.incidence(forms.GRID)), [(6, 9), (6, 8)]),
        ("123,145,167.\n", [(3, 7), (1, 3)]),
        (forms.mmp(forms.GRID) + "1234,4567,7892,93A5,A816.\n", [(6, 9), (5, 10)]),
        (SETS, [(6, 9), (15, 15)]),
        (
            f"[{{'name': 'a b', 'contexts': {WORDS}}}, {{'name': 'c', 'H': {forms.GRID}}}]",
            [(5, 10), (6, 9)],
        ),
        (f"rows = {WORDS}\ncontexts = [r for r in rows]\n", [(5, 10)]),
        (f"contexts = {WORDS}\nrun(contexts)\ncontexts = {DOILY}\n", [(5, 10), (15, 15)]),
        ("[[[3, 0], [0, 3], [3, 3]], [[1, 1], [2, 2], [3, 3]]]", [(2, 5)]),
        ("XI\nIX\nXX\nZI\nZX\n", [(2, 5), (2, 5)]),
    ],
    ids=range(11),
)
def test_following_the_advice_reads_the_file(text, sizes):
    """`sizes` has the contexts and observables of each reading; None is "not assignable"."""
    Path("open.txt").write_text(text)
    refusal = cli("info", "open.txt")
    advice = re.findall(r"--(?:format|contexts) (?:'[^']*'|[\w:,.-]*\w)", refusal.err)
    assert (refusal.status, len(advice)) == (2, len(sizes))
    for flags, size in zip(advice, sizes, strict=True):
        facts = cli("info", "open.txt", "--json", *shlex.split(flags)).json
        assert size == (None if "witness" in facts else (facts["contexts"], facts["observables"]))
    with pytest.raises(InputError, match=r"(format|contexts)=") as error:
        hg.load("open.txt")
    assert "--" not in str(error.value)
