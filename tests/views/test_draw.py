"""Pictures, read back from their files."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pictures import SvgFile, faults_in_article, needs_tikz, sets, tikz_width
from support import cli, scrambled, side_by_side, sign

import hypergrams as hg

CLASSICS = ["square", "pentagram", "doily", "two-spread"]
NAMES = ["a_1", "$x$", "<b>&", "50%", r"\bye", "é{", "α₁", "a]b", "#~^"]
GRID = [*(NAMES[k : k + 3] for k in (0, 3, 6)), *(NAMES[k::3] for k in range(3))]
FANO = [[k, (k + 1) % 7, (k + 3) % 7] for k in range(7)]
# The Coxeter graph is three heptagons joined by spokes. Each edge has a third point of its own.
EDGES = [(f"{s}{k}", f"{s}{(k + s) % 7}") for s in (1, 2, 3) for k in range(7)]
EDGES += [(f"0{k}", f"{s}{k}") for s in (1, 2, 3) for k in range(7)]
COXETER = [[a, b, f"e{k}"] for k, (a, b) in enumerate(EDGES)]


class Svg(SvgFile):
    def __init__(self, source, **options):
        self.picture = hg.draw(source, "picture.svg", **options)
        super().__init__("picture.svg")


def check(svg, result, contexts):
    assert set(svg.curves) == sets(contexts)
    assert svg.doubled == sets(c for c in contexts if sign(c) < 0)
    unsatisfied = sets(result.unsatisfied)
    assert svg.dashed == (set() if sets(contexts) == unsatisfied else unsatisfied)
    assert {
        context for context, colour in svg.colours.items() if colour != "#1a1a1a"
    } == unsatisfied
    assert svg.shaded == {word for word in svg.nodes if result.assignment[word] < 0}
    assert svg.clearance() > 1.2
    assert svg.distances()[0] > 2.5


@pytest.mark.parametrize("name", CLASSICS)
def test_the_classics_keep_their_layout_in_any_labelling(name):
    result = hg.degree(scrambled(hg.load(name).contexts, 5, seed=2))
    svg = Svg(result)
    check(svg, result, result.configuration.contexts)
    assert svg.distances() == pytest.approx(Svg(name).distances(), abs=0.02)
    assert {word: int(rows[1].replace("−", "-")) for word, rows in svg.rows.items()} == dict(
        result.assignment
    )
    centred = np.array(list(svg.nodes.values())) - np.mean(list(svg.nodes.values()))
    turned = centred * np.exp(2j * np.pi / (4 if name == "square" else 5))
    assert abs(turned[:, None] - centred).min(axis=1).max() < 0.1


@pytest.mark.parametrize("seed", range(2))
def test_an_automatic_layout_keeps_curves_off_other_nodes(seed):
    square, pentagram = (list(hg.load(name).contexts) for name in ("square", "pentagram"))
    contexts = [*side_by_side(square, pentagram), ["XIIII", "IIXII", "XIXII"]]
    result = hg.degree(contexts)
    check(Svg(result, seed=seed), result, contexts)


@pytest.mark.parametrize(("name", "target"), [("hyperbolic:3", 21), ("lines:3", 63)])
def test_a_large_configuration_shows_its_unsatisfied_part(name, target):
    result = hg.degree(name, target=target)
    svg = Svg(result)
    assert svg.picture.view == "unsatisfied"
    check(svg, result, result.unsatisfied)


def turned(svg, factor, mirrored=False):
    """The node on which each node lands when the picture is mirrored, and turned by `factor`."""
    names, at = list(svg.nodes), np.array(list(svg.nodes.values()))
    at -= at.mean()
    gaps = abs((-at.conj() if mirrored else at)[:, None] * factor - at)
    assert gaps.min(axis=1).max() < 0.1
    return {name: names[k] for name, k in zip(names, gaps.argmin(axis=1), strict=True)}


@pytest.mark.parametrize(("name", "target"), [("hyperbolic:3", 21), ("lines:3", 63)])
def test_a_sevenfold_part_has_a_colour_for_each_orbit_in_any_labelling(name, target):
    result = hg.degree(scrambled(hg.load(name).contexts, 4), target=target)
    svg = Svg(result)
    check(svg, result, result.unsatisfied)
    turn, mirror = turned(svg, np.exp(2j * np.pi / 7)), turned(svg, 1, mirrored=True)
    for context, colour in svg.colours.items():
        assert svg.colours[frozenset(map(turn.get, context))] == colour
        assert frozenset(map(mirror.get, context)) in svg.curves
    assert len(set(svg.colours.values())) == target // 7
    assert "unsatisfied, coloured by orbit" in svg.texts


@pytest.mark.parametrize("is_optimal", [True, False])
def test_the_quadrangle_has_ninefold_symmetry_in_any_labelling(is_optimal):
    result = hg.degree(scrambled(hg.load("elliptic:3").contexts, 4), target=9)
    svg = Svg(result, assignment=is_optimal, view="all")
    assert set(svg.curves) == sets(result.configuration.contexts)
    assert svg.clearance() > 1.6
    closed = {context for context, curve in svg.curves.items() if curve[0] == curve[-1]}
    assert (len(closed), len(frozenset.union(*closed))) == (9, 27)
    assert svg.dashed == (closed if is_optimal else set())
    for move in turned(svg, np.exp(2j * np.pi / 9)), turned(svg, 1, mirrored=True):
        assert {frozenset(map(move.get, context)) for context in svg.curves} == set(svg.curves)


def test_an_automatic_layout_is_coloured_by_orbit_too():
    edges = [[f"a{k}", f"b{k}", f"a{(k + 1) % 5}"] for k in range(5)]
    edges += [[f"b{k}", f"c{k}", f"d{k}"] for k in range(5)]
    system = hg.Configuration.from_signs(edges, [-1] * 10)
    svg = Svg(system, assignment=[1] * 20)
    colours = [svg.colours[frozenset(edge)] for edge in edges]
    assert (len(set(colours[:5])), len(set(colours[5:])), len(set(colours))) == (1, 1, 2)


@pytest.mark.parametrize(("lines", "order"), [(FANO, 3), (COXETER, 7)], ids=["Fano", "Coxeter"])
def test_a_symmetric_configuration_shows_its_rotation(lines, order):
    svg = Svg(hg.Configuration.from_signs(lines, [1] * len(lines)), assignment=False)
    turn = turned(svg, np.exp(2j * np.pi / order))
    assert {frozenset(map(turn.get, context)) for context in svg.curves} == set(svg.curves)
    assert svg.clearance() > 1.2


def test_colours_are_not_called_orbits_where_no_turn_keeps_the_picture():
    contexts = [list("abc"), list("cdef"), list("fg")]
    svg = Svg(hg.Configuration.from_signs(contexts, [-1] * 3), assignment=[1] * 7)
    assert len(set(svg.colours.values())) == 3
    assert "unsatisfied, in any colour" in svg.texts


@pytest.mark.parametrize(("width", "points"), [("2.54cm", 72), ("5 in", 360), ("72.27pt", 72)])
def test_every_format_has_the_width_that_is_asked_for(width, points):
    from matplotlib.image import imread

    svg = Svg("square", width=width)
    svg.picture.save("a.png")
    assert cli("draw", "square", "-o", "a.tex", "--width", width).status == 0
    widths = [svg.width, tikz_width("a.tex"), imread("a.png").shape[1] * 72 / 300]
    assert widths == pytest.approx([points] * 3, abs=0.3)


@needs_tikz
@pytest.mark.slow
def test_tikz_fits_an_article_by_default():
    hg.draw(hg.degree("lines:3", target=63), "hexagon.tex")
    hg.draw("doily", "summary.tex", view="summary")
    hg.draw(hg.Hypergram(GRID), "names.tex")
    long_names = [[f"{'α₁' * 20}{k}{end}" for end in "abc"] for k in range(30)]
    hg.draw(hg.Configuration.from_signs(long_names, [1] * 30), "tall.tex", view="all")
    assert faults_in_article("hexagon", "summary", "names", "tall") == []
    hg.draw("doily", "wide.tex", width="13cm")
    assert "Overfull" in faults_in_article("wide")[0]


def test_tikz_warns_of_a_letter_that_latex_lacks():
    with pytest.warns(hg.InputWarning, match="no letter for '日'"):
        hg.draw(hg.Configuration.from_signs([["日", "b"]], [1]), "line.tex")
    assert "U+65E5" in Path("line.tex").read_text("ascii")


def test_a_larger_one_shows_a_summary_and_never_a_bound_as_the_degree():
    result = hg.degree("lines:5", target=31479)
    svg = Svg(result)
    assert svg.picture.view == "summary"
    assert f"{result.lower:,} ≤ degree ≤ 31,479, with the best assignment found" in svg.texts
    assert not any("degree =" in text for text in svg.texts)


def test_a_summary_labels_each_point_degree():
    result = hg.degree("lines:4", target=1575)
    counts = hg.structure(result).degree_counts
    assert set(map(str, [*counts, *counts.values()])) <= set(Svg(result).texts)


def test_filters_choose_what_is_drawn():
    result = hg.degree("hyperbolic:3", target=21)
    word = result.unsatisfied[0][0]
    svg = Svg(result, observable=word)
    assert set(svg.curves) == sets(context for context in result.unsatisfied if word in context)
    assert (f"only those that hold {word}" in svg.texts, svg.badges) == (True, {})


def test_a_filter_on_degrees_marks_the_degree_of_each_point():
    result = hg.degree("hyperbolic:3", target=21)
    svg, degrees = Svg(result, line_type=(3, 1, 3)), hg.structure(result).point_degrees
    assert {word: degree for word, (degree, _) in svg.badges.items()} == degrees
    assert len({fill for _, fill in svg.badges.values()}) == 2
    assert {"point degree", "only those of line type 1,3,3"} <= set(svg.texts)


def test_a_highlight_marks_its_contexts_in_every_format():
    from matplotlib.image import imread

    grid = hg.load("square").contexts
    Path("grid.txt").write_text("\n".join(" ".join(c[::-1]).lower() for c in grid))
    outcome = cli("draw", "doily", "--highlight", "grid.txt", "-o", "a.svg", "--json")
    assert outcome.json["caption"] == "15 contexts, degree = 3; with 6 highlighted contexts"
    svg = SvgFile("a.svg")
    assert (svg.banded, len(svg.curves), "highlighted" in svg.texts) == (sets(grid), 15, True)
    picture = hg.draw("doily", "a.tex", highlight="square", assignment=False, legend=False)
    assert Path("a.tex").read_text().count(r"\draw[band") == 6
    picture.save("marked.png")
    hg.draw("doily", "plain.png", assignment=False, legend=False)
    marked, plain = (imread(f"{n}.png")[..., :3] @ [0.3, 0.59, 0.11] for n in ("marked", "plain"))
    assert (plain - marked > 0.15).mean() > 0.05  # The bands show in grey.


def test_the_caption_says_how_much_of_a_highlight_is_drawn():
    result, quadric = hg.degree("lines:3", target=63), hg.load("elliptic:3")
    svg = Svg(result, highlight=quadric)
    assert svg.banded == sets(result.unsatisfied) & sets(quadric.contexts)
    assert "with 9 of the 45 highlighted contexts" in svg.texts
    svg = Svg(result, highlight=quadric, view="highlighted")
    assert svg.banded == set(svg.curves) == sets(quadric.contexts)
    assert (len(svg.dashed), "only the 45 highlighted contexts" in svg.texts) == (9, True)
    satisfied = next(c for c in quadric.contexts if frozenset(c) not in svg.dashed)
    assert hg.draw(result, highlight=[satisfied]).view == "highlighted"


def test_a_highlight_goes_by_names_and_must_be_made_of_contexts():
    system = hg.Configuration.from_signs(GRID, [1, 1, 1, 1, 1, -1])
    assert Svg(system, highlight=hg.Hypergram(GRID[4:])).banded == sets(GRID[4:])
    other = hg.Configuration.from_signs([GRID[0], GRID[1][:2]], [1, 1])
    with pytest.raises(hg.InputError, match="lacks 1 of the 2; the first is 50%"):
        hg.draw(system, highlight=other)


def test_without_an_assignment_or_a_legend_only_the_words_are_written():
    svg = Svg("doily", assignment=False, legend=False)
    assert sorted(svg.texts) == sorted(hg.load("doily").observables)
    assert (len(svg.doubled), svg.dashed) == (3, set())


def test_long_words_go_to_a_key():
    contexts = scrambled(hg.load("square").contexts, 12)
    svg = Svg(contexts)
    key = dict(text.split(": ") for text in svg.texts if ": " in text)
    assert {frozenset(map(key.get, context)) for context in svg.curves} == sets(contexts)


def test_names_stay_plain_text():
    assert set(Svg(hg.Hypergram(GRID)).curves) == sets(GRID)


def test_png_and_pdf():
    from matplotlib.image import imread

    picture = hg.draw(hg.Hypergram(GRID), "grid.png")
    picture.save("grid.pdf")
    pixels = imread("grid.png")[..., :3]
    assert (pixels[..., 0] - pixels[..., 1] > 0.4).sum() > 500
    assert (pixels[[0, -1]] == 1).all()
    assert b"/Type3" not in Path("grid.pdf").read_bytes()
    assert Path("grid.pdf").read_bytes().startswith(b"%PDF")
    with pytest.warns(hg.InputWarning, match="lacks letters of '日本'"):
        hg.draw(hg.Configuration.from_signs([["日本", "b"]], [1]), "line.pdf")


@needs_tikz
@pytest.mark.parametrize("main", ["grid", pytest.param("paper", marks=pytest.mark.slow)])
def test_tikz_compiles_alone_and_inside_a_paper(main):
    hg.draw(hg.Hypergram(GRID), "grid.tex")
    hg.draw("doily", "summary.tex", view="summary")
    Path("paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}"
        r"\input{grid}\par\input{summary}\typeout{The end}\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", main]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert f"{main}.pdf (1 page" in log
    assert ("The end" in log) == (main == "paper")


def test_only_png_and_pdf_need_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert [cli("draw", "square", "-o", f"a.{end}").status for end in ("svg", "tex")] == [0, 0]
    outcome = cli("draw", "square", "-o", "a.png")
    assert (outcome.status, "[draw]" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["doily", "-o", "a.jpg"], "ends in .svg, .png, .pdf, .tex or .html"),
        (["doily", "-o", "missing/a.svg"], "cannot write this file"),
        (["doily", "--width", "8"], "--width takes a number and one of the units"),
        (["doily", "--width", "0cm"], "--width is from 1cm to 200cm"),
        (["doily", "--no-assignment", "--threads", "1"], "--no-assignment excludes"),
        (["doily", "--view", "summary", "-o", "a.html"], "A page shows contexts"),
        (["lines:6", "-o", "a.html"], "up to 300,000 members"),
        (["doily", "--view", "some"], "The views are"),
        (["lines:10", "--view", "all"], "the limit is 1,000 members"),
        (["perp:XII", "--view", "unsatisfied"], "the degree is 0"),
        (["doily", "--point-degree", "2"], "passes the filters"),
        (["square", "--highlight", "doily"], "is not an observable of this configuration"),
        (["two-spread", "--highlight", "doily"], "The source lacks 5 of the 15"),
        (["doily", "--highlight", "square", "--view", "summary"], "A summary shows no contexts"),
        (["lines:4", "--highlight", "elliptic:4", "--view", "highlighted"], "Highlight fewer"),
        (["doily", "--view", "highlighted"], "needs --highlight"),
        (["doily", "--no-assignment", "--symmetric"], "Without the assignment"),
    ],
)
def test_a_refusal_keeps_the_old_file(arguments, message):
    Path("a.svg").write_text("old")
    outcome = cli("draw", "-o", "a.svg", *arguments)
    assert (outcome.status, message in outcome.err) == (2, True)
    assert Path("a.svg").read_text() == "old"
