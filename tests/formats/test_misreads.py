"""Whatever could change the question is used or refused, and a refusal shows the way forward."""

import io
import re
import zipfile
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import stim
from openpyxl import Workbook
from support import cli

import hypergrams as hg
from hypergrams import InputError, InputWarning

SQUARE = [list(context) for context in hg.load("square").contexts]
TRIANGLE = "x1 + x2 = 1\nx2 + x3 = 1\nx1 + x3 = 1\n"
KEYS = {"contexts": [["a", "b"], ["b", "c"], ["a", "c"]], "rhs": [1, 1, 1]}
FIVE = f"contexts = {SQUARE[:5]}\n"


def weighted(header, row):
    return "\n".join([header, *(row.format(",".join(context)) for context in SQUARE)])


@pytest.mark.parametrize(
    "title",
    ["Equations mod 3", "A system modulo 12", "Equations over GF(5)", "Linear system (mod3)"],
)
def test_another_modulus_is_refused_in_a_title_and_doubted_in_a_comment(title):
    with pytest.raises(InputError, match=r"line 1: .* only qubits"):
        hg.load(f"{title}\n{TRIANGLE}")
    with pytest.warns(InputWarning, match="line 1: .* only qubits"):
        hg.load(f"# {title}\n{TRIANGLE}")
    assert hg.degree(f"Equations mod 2\n{TRIANGLE}").degree == 1


def test_another_modulus_is_refused_under_its_key_and_doubted_under_d():
    with pytest.raises(InputError, match="'modulus' is 3"):
        hg.load(KEYS | {"modulus": 3})
    with pytest.warns(InputWarning, match="'d' is 3"):
        hg.load(KEYS | {"d": 3})
    assert hg.degree(KEYS | {"modulus": 2, "d": 2}).degree == 1


@pytest.mark.parametrize(
    "code",
    [
        "def finish(rows):\n    rows.append(['XX', 'ZZ', 'YY'])\nfinish(contexts)",
        "def finish(rows):\n    rows += [['XX', 'ZZ', 'YY']]\nfinish(rows=contexts)",
        "def a(x):\n    y = x\n    y.pop()\ndef b(z):\n    a(z)\nb(contexts)",
        "def finish():\n    global contexts\n    contexts = contexts[1:]\nfinish()",
        "import os\nfor row in contexts:\n    row.pop()",
        "data = {'all': contexts}\ndata['all'].pop()",
        "drop = lambda rows: rows.pop()\nlast = drop(contexts)",
    ],
)
def test_a_list_that_code_changes_is_refused(code):
    with pytest.raises(InputError, match="'contexts' is computed or changed"):
        hg.load(FIVE + code)


def test_an_unknown_function_is_doubted_and_a_harmless_one_is_not():
    with pytest.warns(InputWarning, match="line 3: finish is given a list"):
        hg.load(f"{FIVE}from tools import finish\nfinish(contexts)")
    harmless = "def show(rows):\n    print(len(rows))\nshow(contexts)\nprint(contexts)"
    assert len(hg.load(FIVE + harmless).contexts) == 5


def test_a_weight_is_read_whole_or_refused():
    mixed = hg.load(weighted("weight,context", "1 1/2,{}"), weights="weight")
    assert mixed.total_weight == 9
    assert hg.load(weighted("w;context", "1 000;{}"), weights="w").total_weight == 6000
    for header, row in ("w,a,b,c", "1,5,{}"), ("w,context", "1,5,{}"), ("context,w", "{},1,5"):
        with pytest.raises(InputError, match="line 2: the weight may have a decimal comma"):
            hg.load(weighted(header, row), weights="w")
    for wrong in "1 5", "#DIV/0!":
        with pytest.raises(InputError, match=rf"line 2: .* not '{wrong}'"):
            hg.load(weighted("weight,context", wrong + ",{}"), weights="weight")


def test_a_dictionary_of_weights_goes_by_its_contexts():
    by_context = {tuple(context[::-1]): k for k, context in reversed([*enumerate(SQUARE, 1)])}
    for source in SQUARE, "square":
        assert hg.load(source, weights=by_context) == hg.load(source, weights=range(1, 7))
        for wrong in dict.fromkeys(range(1, 7), 1), set(range(1, 7)):
            with pytest.raises(InputError, match="in the order of the"):
                hg.load(source, weights=wrong)
    with pytest.raises(InputError, match="not a dict"):
        hg.bell(["XX", "ZZ"], weights={1: 5, 2: 5})


def test_a_header_is_no_context():
    with pytest.raises(InputError, match="no contexts"):
        hg.load("a,b,c,negative\n")
    assert hg.load("a,b,negative\nx,y,1\ny,z,0\n").signs == (-1, 1)
    assert hg.load("parity,x,y\n1,a,b\n1,b,c\n").signs == (-1, -1)
    assert hg.load("a,b,negative\nb,c,positive\n").signs == (-1, 1)


@pytest.mark.filterwarnings("ignore:Left out the column")
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("v1,v2,parity,shots", "{a},{b},{parity},{k}00"),
        ("v1,v2,parities,weight", "{a},{b},{parity},{k}"),
        ("eq,v1,v2,parity", "{k},{a},{b},{parity}"),
        ("eq,v1,v2,parity", "e{k},{a},{b},{parity}"),
        ("no,Alice,Bob,parity,weight", "{k},{a},{b},{parity},2"),
    ],
)
def test_named_variables_are_not_replaced_by_a_column_of_numbers(header, row):
    rows = (
        row.format(k=k, a=a, b=b, parity=k // 3) for k, (a, b) in enumerate(KEYS["contexts"], 1)
    )
    found = hg.load("\n".join([header, *rows]))
    assert found == hg.Configuration.from_signs(KEYS["contexts"], [1, 1, -1])


def test_right_sides_that_are_all_ones_are_doubted():
    with pytest.warns(InputWarning, match="If it is a parity"):
        hg.load("v1,v2,rhs\na,b,1\nb,c,1\na,c,1\n")


def test_a_sign_stays_with_its_term_or_the_terms_are_refused():
    signed = hg.bell(["XZZ", "ZXZ", "-ZZX"]).fingerprint
    for text in "1 XZZ\n2 ZXZ\n3 -ZZX\n", "XZZ +\nZXZ -\nZZX\n", "XZZ +\nZXZ +\nZZX -\n":
        assert hg.bell(text).fingerprint == signed
    for text in "XX -\nYY\n", "+ 2 XX\n- 2 YY\n":
        with pytest.raises(InputError, match='say format="sum"'):
            hg.bell(text)
        assert hg.bell(text, format="sum").exact


def test_the_certificate_of_a_game_is_not_taken_for_its_source_in_silence():
    hg.game("square", kind="two-contexts", save="c.json")
    with pytest.warns(InputWarning, match="a game wrote this"):
        hg.load("c.json")


def test_the_counts_in_the_header_of_a_graph_are_used():
    found = hg.bell("p edge 4 2\ne 1 2\ne 2 3\n")
    assert (found.parties, found.classical_upper, found.quantum_bound) == (4, 12, 16)
    for header, fault in ("p edge 2 2", "2 vertices"), ("p edge 4 3", "3 edges"):
        with pytest.raises(InputError, match=f"header gives {fault}"):
            hg.bell(f"{header}\ne 1 2\ne 2 3\n")


@pytest.mark.parametrize(
    "text",
    [
        "XZZ + ZXZ + ZZX - XXX\n",
        "B = XZZ+ZXZ\n  +ZZX-XXX\n",
        "−X0 X1 X2 + X0 Z1 Z2 + Z0 X1 Z2 + Z0*Z1*X2  # Mermin\n",
    ],
)
def test_a_written_sum_keeps_its_signs(text):
    found = hg.bell(text)
    assert found.fingerprint == hg.bell(["XZZ", "ZXZ", "ZZX", "-XXX"]).fingerprint
    with pytest.raises(InputError, match=r"hypergrams\.bell"):
        hg.load(text)


def test_a_written_sum_keeps_its_coefficients():
    assert hg.bell("2 XX + 0.5*ZZ - 1/4 YY\n").quantum_bound == Fraction(11, 4)
    with pytest.warns(InputWarning, match="its weights are added"):
        assert hg.bell("XX + ZZ + XX\n").quantum_bound == 3
    with pytest.raises(InputError, match="counts once"):
        hg.bell("2 XX + ZZ\n", group=True)
    with pytest.raises(InputError, match="Signs stand between"):
        hg.bell("XXI - ZZI\nIIZ - XXZ\n")
    with pytest.raises(InputError, match="line 2: 'YY' does not continue"):
        hg.bell("XX + ZZ\nYY\n", format="sum")
    assert hg.load("XX -YY -ZZ\n").signs == (-1,)


def test_couplings_give_the_least_energy():
    rng = np.random.default_rng(0)
    terms = {(i, j): int(rng.integers(-3, 4)) for i in range(1, 7) for j in range(i, 7)}
    text = "".join(f"{i} {j} {coupling}\n" for (i, j), coupling in terms.items())
    least = min(
        sum(c * s[i - 1] * (s[j - 1] if i != j else 1) for (i, j), c in terms.items())
        for s in product([1, -1], repeat=6)
    )
    found = hg.degree(f"6 21\n{text}", format="couplings")
    assert 2 * found.degree - found.configuration.total_weight == least
    values = found.assignment
    assert least == sum(c * values[i] * (values[j] if i != j else 1) for (i, j), c in terms.items())
    with pytest.raises(InputError, match='say format="couplings"'):
        hg.load(text)
    for wrong, fault in (f"6 20\n{text}", "line 1"), (f"5 21\n{text}", "5 spins"), ("1 2 x\n", "1"):
        with pytest.raises(InputError, match=fault):
            hg.load(wrong, format="couplings")


def test_several_strings_of_digits_are_mmp():
    text = "135,246,789,127,348,569.\n147,258,369,123,456,789.\n"
    with pytest.raises(InputError, match="2 MMP strings"):
        hg.load(text)
    assert hg.degree(text, format="key:2").degree == 1


def test_stim_circuits_are_read_as_stim_reads_them():
    for text in (
        "REPEAT 2 { MPP X0 X1 X0*X1\n}\nMPP X0*X1 Z0*Z1 Y0*Y1\n",
        "MPP[first#1] X0 X1 X0*X1  # One.\nMPP X0*X1 Z0*Z1 Y0*Y1\n",
    ):
        assert list(hg.load(text).contexts) == [("XI", "IX", "XX"), ("XX", "ZZ", "YY")]
    with pytest.warns(InputWarning, match="put TICK between"):
        hg.load(f"{stim.Circuit('MPP Z0 Z1 Z0*Z1') + stim.Circuit('MPP Z2 Z3 Z2*Z3')}\n")
    with pytest.raises(InputError, match="put TICK between"):
        hg.load("MPP Z0 Z1 Z0*Z1 X0 X1 X0*X1\n")


@pytest.mark.parametrize(("stale", "value"), [(True, 0), (True, 3), (False, 0)])
def test_a_formula_that_was_never_calculated_is_refused(stale, value):
    book, written, changed = Workbook(), io.BytesIO(), io.BytesIO()
    for row in [1, 2, 4, "+"], [4, 5, 6, "-"], [7, 8, "=C1", "+"]:
        book.active.append(row)
    book.calculation.fullCalcOnLoad = stale or None
    book.save(written)
    with zipfile.ZipFile(written) as old, zipfile.ZipFile(changed, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>%d</v>" % value, old.read(name)))
    if stale and not value:
        with pytest.raises(InputError, match=r"cell C3: .* never calculated"):
            hg.load(changed.getvalue())
    else:
        assert value in hg.load(changed.getvalue()).contexts[2]


def test_valid_files_with_unusual_lines_are_read():
    assert hg.load("c\nc-----\np cnf 3 2\nx1 2 3 0\nx2 3 0\n").signs == (-1, -1)
    long = " + ".join(f"x{k}" for k in range(3000))
    assert hg.load(f"{long} = 1\nx0 + x1 = 0\n").signs == (-1, 1)


def test_words_may_be_followed_by_a_parity():
    rows = [(*context, int(k == 5)) for k, context in enumerate(SQUARE)]
    signs = (1, 1, 1, 1, 1, -1)
    for source in rows, f"rules = {rows}\n".lower(), {"contexts": SQUARE, "parity": signs}:
        assert hg.load(source) == hg.load("square")
    with pytest.raises(InputError, match="context 1: this context is marked negative"):
        hg.load([(*SQUARE[0], 1), *rows[1:]])


def test_a_certificate_is_a_source():
    for source in hg.load("lines:3"), hg.load(SQUARE, weights=range(1, 7)), hg.load(TRIANGLE):
        hg.degree(source, save="c.json", steps=0)
        assert hg.load("c.json") == source
        Path("c.json").unlink()
    for options in {"group": True}, {"weights": [1, "1/2", 3]}:
        found = hg.bell(["XX", "-YY", "II"], save="c.json", **options)
        assert hg.bell("c.json").fingerprint == found.fingerprint
        Path("c.json").unlink()
    with pytest.raises(InputError, match=r"damaged: .*rule C1"):
        hg.load({"format": "hypergrams certificate", "version": 1, "configuration": {}})


def test_values_with_no_names_come_with_their_order():
    Path("bits.txt").write_text("100000000\n")
    outcome = cli("info", "square", "--assignment", "bits.txt")
    assert "in the order XI, IX, XX, ..." in outcome.err
    assert "rows such as 'XI,-1'" in outcome.err


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ("XI,IQ,XX\nIZ,ZI,ZZ\n", ["degree"]),
        ("import numpy as np\nB = np.eye(3).T\n", ["degree"]),
        ("{{{\n", ["degree"]),
        ("XX\nZQ\n", ["bell"]),
        ("1 2\n2 2\n", ["degree", "--contexts", "all"]),
    ],
)
def test_following_the_plain_form_works(text, command):
    Path("mine.txt").write_text(text)
    refusal = cli(*command, "mine.txt")
    assert refusal.status == 2
    example, python = re.search(r"each line: (.*)\. In Python: (.*?\))\.", refusal.err).groups()
    Path("plain.txt").write_text(example.replace(" / ", "\n"))
    printed, made = cli(*command, "plain.txt", "--json").json, eval(python, {"hypergrams": hg})
    if command == ["bell"]:
        assert printed["fingerprint"] == made.fingerprint
    else:
        assert (printed["contexts"], printed["upper"]) == (
            len(made.contexts),
            hg.degree(made).upper,
        )
