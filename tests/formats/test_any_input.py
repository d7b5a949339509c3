"""Whatever the bytes, a reader gives a configuration or our own error."""

import contextlib
import gzip
import json

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import sign

import hypergrams as hg
from hypergrams._io import formats, tokens
from hypergrams._io.objects import literal
from hypergrams._io.request import Request
from hypergrams._io.tables import rows

pytestmark = pytest.mark.filterwarnings("ignore::hypergrams.InputWarning")

SQUARE = hg.load("square")
GRID = hg.Hypergram([[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]])
SYSTEM = hg.Configuration.from_signs([["a", "b c"], ["b c", 3], ["a", 3]], [1, 1, -1])
FILES = [
    getattr(thing, f"to_{to}")().encode()
    for thing, formats in [
        (SQUARE, ["csv", "json", "latex", "gram", "graph6", "hypergraph"]),
        (GRID, ["json"]),
        (GRID.to_configuration(), ["json"]),
        (SYSTEM, ["csv", "json"]),
    ]
    for to in formats
]
FILES += [b"XI IX XX IZ XZ\n1 2 3\n1 4 5\n", b"id,a,b,sign\n1,5,6,+\n2,6,7,-\n", b"a b\nb c\n"]
WORDS = "XX IZ X1 Z2 X I 1 11 - + _ 3 -1"
OTHERS = r"""XI IX ZZ YY -XX X0 x 0 2 1. 1.0 011 99999999999999999999 a sign id contexts labels
    signs edges \\ \begin{matrix} \end{matrix} \otimes Bg null"""
PIECES = [*WORDS.split(), *OTHERS.split(), *"\n\n\n,,, \t;|&:=()[]{}\"'#%$+-*⊗σ²é\x00\x01"]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "contexts": st.sampled_from(["lines", "all"]),
        "format": st.sampled_from(list(formats.READ_CHOICES)),
        "graph": st.sampled_from([GRID.to_gram(), "1 2\n"]),
    },
)
KEYS = st.sampled_from(
    ["contexts", "observables", "labels", "vertices", "signs", "edges", "gram", "sign", "1", "2"]
)
VALUES = st.recursive(
    st.sampled_from(
        [None, True, 0, 1, 2, 3, -1, 2.5, 10**30, "", "a", "+", "XI", "IX", "XX", "Z1"]
    ),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(KEYS, inner, max_size=3),
    max_leaves=14,
)


@st.composite
def damaged_files(draw):
    data = draw(st.sampled_from(FILES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        new = draw(st.binary(max_size=2) | st.sampled_from(PIECES).map(str.encode))
        data = data[:start] + new + data[start + draw(st.integers(0, 12)) :]
    return data


SOURCES = st.one_of(
    st.binary(),
    st.binary().map(lambda data: gzip.compress(data, mtime=0)[: 12 + len(data)]),
    st.lists(st.sampled_from(PIECES), max_size=25).map(lambda pieces: "".join(pieces).encode()),
    st.lists(st.sampled_from(PIECES), max_size=25).map(lambda pieces: " ".join(pieces).encode()),
    damaged_files(),
    st.dictionaries(KEYS, VALUES, max_size=3).map(lambda data: json.dumps(data).encode()),
    VALUES.filter(lambda value: not isinstance(value, str)),
)


def check(source, options):
    for chosen in (options, {}):
        with contextlib.suppress(hg.InputError, hg.NotAssignableError):
            found = hg.load(source, **chosen)
            assert hg.load(found.to_json().encode()).contexts[0] == found.contexts[0]
            if found.observables == found.labels:
                assert all(sign(context) in (1, -1) for context in found.contexts)


@settings(max_examples=250)
@given(SOURCES, OPTIONS)
def test_any_source(source, options):
    check(source, options)


@pytest.mark.slow
@settings(max_examples=7000)
@given(SOURCES, OPTIONS)
def test_any_source_at_length(source, options):
    check(source, options)


@pytest.mark.parametrize("source", [b"name\n\x01", b"name\n\x01 +\n\x01"])
def test_a_row_with_nothing_but_its_name_is_refused(source):
    with pytest.raises(hg.InputError, match=r"line \d: this row has no vertex"):
        hg.load(source)


def test_a_blank_heading_is_no_vertex_of_a_series():
    with pytest.raises(hg.InputError):
        hg.load(b"id,a,b,\t\n1,5,63\n[")


@given(SOURCES)
def test_any_graph(graph):
    with contextlib.suppress(hg.InputError, hg.NotAssignableError):
        assert len(hg.load(list(GRID.contexts), graph=graph).contexts) == 6


@given(st.integers(0, 53), st.sampled_from("IXYZQ1 ,;.-"))
def test_one_wrong_character_never_changes_the_contexts_silently(position, character):
    text = SQUARE.to_csv()
    typed = text[:position] + character + text[position + 1 :]
    with contextlib.suppress(hg.InputError):
        assert list(hg.load(typed.encode()).contexts) == list(SQUARE.contexts)


@given(VALUES)
def test_the_lenient_parser_agrees_with_json(value):
    text = json.dumps([value]).replace(str(10**30), "7")
    assert literal.parse(text, Request()) == json.loads(text)


@given(st.lists(st.sampled_from([*WORDS.split(), *"   ,\n"])))
def test_the_shortcut_for_spaces_changes_no_token(pieces):
    text = "".join(pieces)
    found = rows.split(text)
    assume(tokens.Kind.TEXT not in found.kinds)
    lines = (
        [t for cell in line.split(",") for t in tokens.split(cell)] for line in text.split("\n")
    )
    assert [[found.tokens[k] for k in row] for row in found.table] == list(filter(None, lines))
