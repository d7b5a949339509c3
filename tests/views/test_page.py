"""The interactive page, in headless Chromium."""

import os
import re
import shutil
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from pictures import SvgFile, faults_in_article, needs_tikz, pdflatex, sets, tikz_width
from support import ROOT, cli, sign, violations

import hypergrams as hg

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
NAMES = ["</script><b>", "α₁", "assignment", '"$x"', r"\bye", "<!--", "x\u0304", "$title", 7]
GRID = [*(NAMES[k : k + 3] for k in (0, 3, 6)), *(NAMES[k::3] for k in range(3))]
SIGNS = [1, 1, 1, 1, 1, -1]
PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Root cannot start the sandbox.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, chromium_sandbox=not is_root)


@pytest.fixture(scope="module")
def four_qubits():
    return hg.load_certificate(ROOT / "records" / "lines-4.json")


@pytest.fixture
def tab(browser, request):
    """A tab in which any error, and any request but for a page's own file, fails the test."""
    device = getattr(request, "param", {"viewport": {"width": 1100, "height": 800}})
    tab, faults = browser.new_page(offline=True, **device), []
    tab.on("pageerror", faults.append)
    tab.on("console", lambda message: faults.append(message.text))
    tab.on("request", lambda request: request.url.endswith(".html") or faults.append(request.url))
    yield tab
    tab.close()
    assert faults == []


@pytest.fixture
def open_page(tab):
    def open_page(source, **options):
        hg.draw(source, "page.html", **options)
        tab.goto(Path("page.html").resolve().as_uri())
        configuration = source.configuration if isinstance(source, hg.Result) else hg.load(source)
        return Page(tab, tab, configuration)

    return open_page


class Page:
    def __init__(self, tab, frame, configuration):
        self.tab, self.find, self.configuration = tab, frame.locator, configuration

    def text(self, name):
        return self.find(f"#{name}").text_content()

    def node(self, name):
        return self.find(f'[data-vertex="{self.configuration.observables.index(name)}"] circle')

    def pixel(self, name):
        box = self.node(name).bounding_box()
        return complex(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def drag(self, name, shift):
        start = self.pixel(name)
        self.tab.mouse.move(start.real, start.imag)
        self.tab.mouse.down()
        self.tab.mouse.move((start + shift).real, (start + shift).imag, steps=3)
        self.tab.mouse.up()

    def _numbers(self, selector, key):
        return self.find(selector).evaluate_all(f"all => all.map(e => Number(e.dataset.{key}))")

    def observables(self, state=""):
        names = self.configuration.observables
        return {names[k] for k in self._numbers(f".observable{state}", "vertex")}

    def contexts(self, state=""):
        contexts = list(self.configuration.contexts)
        return sets(contexts[k] for k in self._numbers(f".context{state}", "context"))

    def choose(self, **filters):
        for name, label in filters.items():
            self.find(f"#{name}").select_option(label=label)

    def save(self, kind):
        with self.tab.expect_download() as download:
            self.find(f"#save-{kind}").click()
        download.value.save_as(download.value.suggested_filename)
        return download.value.suggested_filename


def test_pointing_highlights_the_neighbours(open_page):
    page = open_page("doily")
    through = [context for context in hg.load("doily").contexts if "XY" in context]
    page.node("XY").hover()
    assert page.contexts(".lit") == sets(through)
    assert page.observables(".lit") == {word for context in through for word in context}
    on_curve = page.find('[data-context="4"] .target').evaluate(
        """path => {
            const { x, y } = path.getPointAtLength(path.getTotalLength() * 0.3);
            return new DOMPoint(x, y).matrixTransform(path.getScreenCTM()).toJSON();
        }"""
    )
    page.tab.mouse.move(on_curve["x"], on_curve["y"])
    assert page.observables(".lit") == set(hg.load("doily").contexts[4])
    page.find("h1").hover()
    assert page.observables(".lit") == page.contexts(".lit") == set()


def test_a_flip_is_counted_over_every_context_and_reads_back(open_page):
    result = hg.degree("lines:3")
    page = open_page(result)
    assert page.find("h1").text_content() == "315 contexts, degree = 63"
    assert "equals the degree, 63" in page.text("comparison")
    values, contexts = dict(result.assignment), result.configuration.contexts
    for word in "XYZ", "IIX", "ZZI":
        page.node(word).click()
        values[word] *= -1
        count = violations(contexts, values)
        assert page.text("count") == f"Unsatisfied: {count} of 315 contexts"
        assert page.text("comparison") == f"That is {count - 63} above the degree, 63."
        assert page.contexts() == sets(c for c in contexts if violations([c], values))
    outcome = cli("info", "lines:3", "--assignment", page.save("assignment"), "--json")
    assert (outcome.json["violated"], outcome.err) == (count, "")
    assert hg.structure("lines:3", assignment="assignment.json").result.assignment == values
    assert f"the {count} unsatisfied by an edited assignment" in SvgFile(page.save("svg")).texts
    page.find("#restore").click()
    assert page.contexts() == sets(result.unsatisfied)


def test_a_bound_is_never_called_the_degree(open_page):
    best = hg.degree("doily", provers=["parity"], steps=5)
    page = open_page(best, assignment={**best.assignment, "XX": -best.assignment["XX"]})
    upper = int(page.text("count").split()[1])
    assert page.find("h1").text_content() == f"15 contexts, 1 ≤ degree ≤ {upper}"
    page.node("XX").click()
    assert page.text("comparison").startswith("That is 2 above the proved lower bound, 1.")
    assert f"improves on the upper bound, {upper}" in page.text("comparison")
    shown = page.find("aside").inner_text() + Path(page.save("svg")).read_text("utf-8")
    assert not re.search("degree =|the degree|optimal", shown)


@pytest.mark.parametrize("unit", [Fraction(1, 10), Fraction(10**20 + 1, 3**40)])
def test_weights_are_exact(open_page, unit):
    weights = [unit * k for k in (1, 2, 3, 5, 7, 10**14)]
    result = hg.degree("square", weights=weights)
    page, values = open_page(result), dict(result.assignment)
    contexts = result.configuration.contexts
    for word in contexts[5]:
        page.node(word).click()
        values[word] *= -1
        total = sum(w for w, c in zip(weights, contexts, strict=True) if violations([c], values))
        assert page.text("count").startswith(f"Unsatisfied: weight {total}, in")
    assert page.text("comparison") == f"That is {total - unit} above the weighted degree, {unit}."


@pytest.mark.parametrize(
    ("name", "target", "options"),
    [
        ("doily", 3, {"highlight": "square"}),
        ("pentagram", 1, {}),
        ("elliptic:3", 9, {"view": "all"}),
        ("lines:3", 63, {"highlight": "elliptic:3", "line_type": (3, 3, 3), "point_degree": 3}),
    ],
)
def test_an_untouched_page_saves_the_picture_that_draw_writes(open_page, name, target, options):
    result = hg.degree(name, target=target)
    picture = hg.draw(result, "direct.svg", **options)
    saved, direct = SvgFile(open_page(result, **options).save("svg")), SvgFile("direct.svg")
    assert set(picture.caption.split("; ")[2:]) <= set(saved.texts)
    for part in "rows", "shaded", "doubled", "dashed", "colours", "radius", "banded", "badges":
        assert getattr(saved, part) == getattr(direct, part)
    for context, curve in direct.curves.items():
        assert saved.curves[context] == pytest.approx(curve, abs=0.02)
    circles = [
        Path(file).read_text("utf-8").count("<circle") for file in ("picture.svg", "direct.svg")
    ]
    assert circles[0] == circles[1]


def test_dragging_moves_a_node_with_its_curves_and_flips_nothing(open_page):
    page = open_page("pentagram", width="5in")
    word = page.configuration.observables[0]
    before, box = SvgFile(page.save("svg")), page.node(word).bounding_box()
    page.drag(word, 40 + 30j)
    after = SvgFile(page.save("svg"))
    shift = (40 + 30j) * 2 * before.radius / box["width"]
    assert after.nodes == pytest.approx(before.nodes | {word: before.nodes[word] + shift}, abs=1)
    assert (set(after.curves), after.shaded) == (set(before.curves), before.shaded)
    assert [after.width, tikz_width(page.save("tikz"))] == pytest.approx([360, 360], abs=0.1)


def test_names_stay_text(open_page):
    system = hg.Configuration.from_signs(GRID, SIGNS)
    page = open_page(system, assignment=[1] * 9)
    page.node(NAMES[0]).hover()
    assert page.text("details").startswith("</script><b> has the value +1")
    assert page.find("b").count() == 0
    key = [text.partition(": ")[2] for text in SvgFile(page.save("svg")).texts if ": " in text]
    assert sorted(key) == sorted(map(str, NAMES))
    values = dict.fromkeys(NAMES, 1)
    assert hg.structure(system, assignment=page.save("assignment")).result.assignment == values
    page.node("α₁").click()
    read_back = hg.structure(system, assignment=page.save("assignment")).result.assignment
    assert read_back == values | {"α₁": -1}


@needs_tikz
def test_saved_tikz_compiles_and_fits_an_article(open_page):
    system = hg.Configuration.from_signs(GRID, SIGNS)
    saved = Path(open_page(system).save("tikz")).rename("names.tex")
    hg.draw(system, "direct.tex")
    names = [re.findall(r"\\texttt\{\d: .*", Path(f).read_text()) for f in (saved, "direct.tex")]
    assert (sorted(names[0]), len(names[0])) == (sorted(names[1]), 9)
    assert "names.pdf (1 page" in pdflatex("names")
    page = open_page(hg.degree("lines:3", target=63))
    page.node("XYZ").click()
    Path(page.save("tikz")).rename("hexagon.tex")
    page = open_page(hg.Configuration.from_signs([["日", "b"]], [1]))
    page.save("tikz")
    assert "no letter for 日" in page.text("warning")
    assert faults_in_article("names", "hexagon", "picture") == []


def test_the_filters_agree_with_structure_on_a_thousand_contexts(open_page):
    result = hg.load_certificate(ROOT / "records" / "elliptic-4.json")
    page = open_page(result, view="all")
    assert len(page.contexts()) == 1071
    page.choose(show="unsatisfied")
    whole = hg.structure(result)
    assert page.contexts() == sets(whole.contexts)
    line_type, degree = min(whole.line_types), max(whole.degree_counts)
    word = whole.contexts[0][0]
    for control, label, options in [
        ("lineType", ",".join(map(str, line_type)), {"line_type": line_type}),
        ("pointDegree", str(degree), {"point_degree": degree}),
        ("observable", word, {"observable": word}),
    ]:
        page.choose(**{control: label})
        assert page.contexts() == sets(hg.structure(result, **options).contexts)
        page.choose(**{control: "any"})
    page.choose(show="all", observable=word)
    svg = SvgFile(page.save("svg"))
    assert set(svg.curves) == sets(c for c in result.configuration.contexts if word in c)
    assert svg.doubled == {context for context in svg.curves if sign(context) < 0}
    assert svg.clearance() > 1.2


def test_the_page_starts_with_the_filters_of_draw(open_page):
    result = hg.degree("lines:3", target=63)
    options = {"symmetric": True, "point_degree": 3, "line_type": (3, 3, 3)}
    page = open_page(result, **options)
    assert page.contexts() == sets(hg.structure(result, **options).contexts)
    page.find("#symmetric").uncheck()
    assert page.contexts() == sets(result.unsatisfied)


def test_too_many_contexts_ask_for_a_filter(open_page):
    page = open_page("lines:4", assignment=False)
    assert "5355 contexts pass the filters" in page.text("notice")
    assert page.find("#save-svg").is_disabled()
    assert page.find("#count").is_hidden()
    page.choose(observable="XXXX")
    assert Counter("XXXX" in context for context in page.contexts()) == {True: 63}


def test_pages_in_one_notebook_are_independent(tab):
    results = [hg.degree("doily"), hg.degree("doily")]
    shown = [*results, hg.load("square"), hg.Hypergram([[1, 2, 3], [1, 4, 5]], [[3, 5]])]
    cells = "".join(thing._repr_mimebundle_()["text/html"] for thing in shown)
    Path("notebook.html").write_text(f'<meta charset="utf-8">{cells}', "utf-8")
    tab.goto(Path("notebook.html").resolve().as_uri())
    first, second = (Page(tab, frame, hg.load("doily")) for frame in tab.frames[1:3])
    first.node("XX").click()
    values = {**results[0].assignment, "XX": -results[0].assignment["XX"]}
    assert first.text("count").split()[1] == str(violations(hg.load("doily").contexts, values))
    assert (len(first.observables(".lit")), second.observables(".lit")) == (7, set())
    first.find("h1").hover()
    assert first.observables(".lit") == set()
    assert second.text("count") == "Unsatisfied: 3 of 15 contexts"
    assert hg.structure("doily", assignment=first.save("assignment")).result.assignment == values
    assert [frame.locator(".observable").count() for frame in tab.frames[1:]] == [15, 15, 9, 5]
    assert "not assignable" in tab.frames[4].locator("aside").inner_text()


def test_contexts_of_one_two_and_many_observables_can_be_dragged(open_page):
    contexts = [["a"], ["a", "b"], ["b", "c", "d", "e", "f"], ["f", "a", "g"]]
    page = open_page(hg.Configuration.from_signs(contexts, [-1, 1, 1, -1]))
    assert "equals the degree, 0" in page.text("comparison")
    for name, height in ("a", 100), ("d", 600):
        page.node(name).drag_to(page.find("#stage"), target_position={"x": 60, "y": height})
        page.find("#stage").drag_to(page.find("#fit"), source_position={"x": 5, "y": 700})
        page.find("#fit").click()
    page.node("a").click()
    assert page.text("count") == "Unsatisfied: 3 of 4 contexts"
    saved = SvgFile(page.save("svg"))
    assert set(saved.curves) == sets(contexts[1:])  # A ring stops at no node.
    assert "NaN" not in Path("picture.svg").read_text("utf-8")


def test_the_keyboard_alone_reads_flips_pans_zooms_and_saves(open_page):
    result = hg.degree("doily")
    page, words = open_page(result), result.configuration.observables
    press = page.tab.keyboard.press

    def focused():
        [word] = page.observables(":focus")
        assert page.text("details").startswith(f"{word} has the value")
        return word

    press("Tab")
    visited = []
    for _ in words:
        visited.append(focused())
        press("PageDown")
    assert visited == list(words)
    for key, direction in ("ArrowDown", 1j), ("ArrowLeft", -1), ("ArrowRight", 1):
        start = page.pixel(focused())
        press(key)
        assert ((page.pixel(focused()) - start) / direction).real > 0
    word = focused()
    values = {**result.assignment, word: -result.assignment[word]}
    for key in "Enter", "Space", "Enter":
        press(key)
    count = violations(result.configuration.contexts, values)
    assert (focused(), page.text("count")) == (word, f"Unsatisfied: {count} of 15 contexts")

    start, box = page.pixel(word), page.node(word).bounding_box()
    press("Shift+ArrowRight")
    assert page.pixel(word) - start == pytest.approx(-60, abs=1)
    for key, factor in ("+", 1.4), ("-", 1), ("-", 1 / 1.4), ("0", 1):
        press(key)
        assert page.node(word).bounding_box()["width"] == pytest.approx(factor * box["width"], 0.02)
    assert page.pixel(word) == pytest.approx(start, abs=1)

    stops = []
    while "save-assignment" not in stops and len(stops) < 15:
        press("Tab")
        stops.append(page.tab.evaluate("document.activeElement.id"))
    assert (stops[0], stops[-1]) == ("zoom-in", "save-assignment")
    with page.tab.expect_download() as download:
        press("Enter")
    assert hg.structure("doily", assignment=download.value.path()).result.assignment == values


@pytest.mark.parametrize("tab", [PHONE], indirect=True)
def test_fingers_read_flip_and_zoom(open_page):
    page = open_page("doily")
    page.node("XY").tap()
    assert page.text("details").startswith("XY has the value")
    assert page.find("#restore").is_disabled()
    page.node("XY").tap()
    assert page.find("#restore").is_enabled()

    count, middle = page.text("count"), page.pixel("XY")
    gap = page.pixel("ZZ") - middle
    session = page.tab.context.new_cdp_session(page.tab)  # Playwright has only one finger.
    for kind, apart in ("touchStart", 15j), ("touchMove", 30j), ("touchMove", 45j):
        fingers = [{"x": at.real, "y": at.imag} for at in (middle - apart, middle + apart)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert page.pixel("XY") == pytest.approx(middle, abs=2)
    assert page.pixel("ZZ") - middle == pytest.approx(3 * gap, abs=3)
    assert page.text("count") == count
    boxes = [control.bounding_box() for control in page.find("button, select, label").all()]
    assert min(min(box["width"], box["height"]) for box in boxes) >= 44


def test_a_moved_node_stays_through_changes_of_filter(open_page):
    page = open_page(hg.degree("lines:3", target=63))
    for observable in "any", "XYZ":
        page.choose(observable=observable)
        start = page.node("XYZ").get_attribute("cx")
        page.drag("XYZ", 50)
        moved = page.node("XYZ").get_attribute("cx")
        assert moved != start
        for show in "all", "satisfied", "unsatisfied":
            page.choose(show=show)
            assert page.node("XYZ").get_attribute("cx") == moved
    page.choose(observable="IIX")
    page.choose(observable="XYZ")
    assert page.node("XYZ").get_attribute("cx") == moved


def test_a_closed_curve_follows_its_node(open_page):
    page = open_page(hg.degree("elliptic:3", target=9), view="all")
    for word in page.configuration.contexts[0]:
        page.drag(word, 20 + 10j)
    curves = SvgFile(page.save("svg")).curves
    assert set(curves) == sets(page.configuration.contexts)
    assert sum(curve[0] == curve[-1] for curve in curves.values()) == 9


def test_the_controls_agree_with_the_picture_after_back(open_page):
    page = open_page("doily", highlight="square")
    page.choose(show="highlighted", observable="XX")
    page.find("#symmetric").check()
    assert page.contexts() == sets(c for c in hg.load("square").contexts if "XX" in c)
    Path("other.html").write_text("<p>Another page")
    page.tab.goto(Path("other.html").resolve().as_uri())
    page.tab.go_back()
    assert len(page.contexts()) == 15
    assert [page.find(name).input_value() for name in ("#show", "#observable")] == ["all", ""]
    assert not page.find("#symmetric").is_checked()


def test_files_have_the_pale_lines_the_degrees_and_the_filter_of_the_screen(open_page, four_qubits):
    page, found = open_page(four_qubits), hg.structure(four_qubits, line_type=(7, 7, 19))
    assert Path(page.save("svg")).read_text("utf-8").count('stroke-opacity="0.35"') >= 1575
    assert Path(page.save("tikz")).read_text().count("draw opacity=0.35") == 1575
    page.choose(lineType="7,7,19")
    svg = SvgFile(page.save("svg"))
    assert set(svg.curves) == sets(found.contexts)
    degrees = {word: degree for word, (degree, _) in svg.badges.items()}
    assert degrees == {word: found.point_degrees[word] for word in svg.nodes}
    assert page.find(".overlay text").count() == len(svg.nodes)
    assert "only those of line type 7,7,19" in svg.texts
    assert "only those of line type 7,7,19" in Path(page.save("tikz")).read_text()


def test_a_flip_past_the_most_contexts_can_be_undone(open_page, four_qubits):
    values = dict(four_qubits.assignment)
    for word in values:
        flipped = {**values, word: -values[word]}
        if hg.info(four_qubits.configuration, assignment=flipped).violated > 2000:
            break
        values = flipped
    page = open_page(four_qubits, assignment=values)
    before = page.text("count")
    page.node(word).click()
    assert "at most 2000 are drawn" in page.text("notice")
    assert (page.contexts(), len(page.observables())) == (set(), 255)
    page.node(word).click()
    assert (page.text("count"), page.text("notice")) == (before, "")
