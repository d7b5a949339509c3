"""Sums of squares averaged over symmetries."""

import random

import numpy as np
import pytest
from proving import check_argument, lines_among, prove
from support import scrambled

import hypergrams as hg
from hypergrams._api.configuration import unwrap_configuration
from hypergrams._checker.errors import RejectedError
from hypergrams._core.configuration import ParityConfiguration


def test_it_reaches_the_degree_of_the_lines_among_words_with_an_i():
    lines = hg.Configuration(scrambled(lines_among(4, lambda word: "I" in word).contexts, 6))
    assert prove("symmetric", lines, upper=342)[0].value == 342


@pytest.mark.parametrize(("name", "closed_form"), [("affine:3", 252), ("perp:XII", 45)])
def test_it_reaches_the_closed_forms_with_no_words(name, closed_form):
    source = hg.load(name, complement=name.startswith("perp"))
    system = hg.Configuration.from_signs(source.contexts, source.signs)
    assert prove("symmetric", system, upper=closed_form + 1)[0].value == closed_form


def test_it_declines_without_symmetry():
    contexts = random.Random(0).sample(hg.load("lines:3").contexts, 200)
    assert prove("symmetric", hg.Configuration(contexts), upper=200)[0].value == 0


def test_the_argument_fails_without_its_symmetries_or_with_one_sign_changed():
    source = hg.load("affine:3")
    argument = prove("symmetric", source, upper=252)[0].argument
    with pytest.raises(RejectedError, match="L2"):
        check_argument(unwrap_configuration(source), argument | {"symmetries": []})
    data = unwrap_configuration(source)
    signs = [-source.signs[0], *source.signs[1:]]
    with pytest.raises(RejectedError, match="M4"):
        check_argument(
            ParityConfiguration.numbered(data.system.with_signs(np.less(signs, 0))), argument
        )
