"""Nothing that the library hands out can be changed, and the core can carry weights."""

import copy
import json
import pickle
import typing
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest
from support import core

import hypergrams as hg
from hypergrams._api.source import Source
from hypergrams._core.symmetry.isomorphism import find_matching


def outputs():
    square, result = hg.load("square"), hg.degree("square")
    hypergram, find = hg.Hypergram.from_configuration(square), hg.search_gram("square")
    found = hg.structure(result), hg.game(result), hg.label(square), hg.reduce(square)
    return [square, hypergram, result, *found, hg.info(square), find, find.found[0]]


def attributes(output):
    names = [name for name in dir(output) if not name.startswith("_")]
    return {name: getattr(output, name) for name in names if not callable(getattr(output, name))}


def test_no_attribute_can_be_set():
    for output in outputs():
        for name, value in attributes(output).items():
            with pytest.raises(AttributeError):
                setattr(output, name, value)


def test_no_mapping_can_be_changed_but_its_copy_can():
    mappings = [v for out in outputs() for v in attributes(out).values() if isinstance(v, dict)]
    assert len(mappings) == 9
    for mapping in mappings:
        key, before = next(iter(mapping)), dict(mapping)
        for method, *arguments in [
            ("__setitem__", key, 0), ("__delitem__", key), ("__ior__", {}), ("update", {}),
            ("pop", key), ("popitem",), ("clear",), ("setdefault", "new"),
        ]:  # fmt: skip
            with pytest.raises(TypeError, match="read-only"):
                getattr(mapping, method)(*arguments)
        for own in dict(mapping), mapping.copy(), copy.copy(mapping), copy.deepcopy(mapping):
            del own[key]
        assert mapping == before


def test_a_result_survives_json_and_pickle_and_stays_read_only():
    result = hg.degree("doily")
    assert json.loads(json.dumps(result.assignment)) == result.assignment
    again = pickle.loads(pickle.dumps(result))
    assert (again.configuration, again.assignment) == (result.configuration, result.assignment)
    with pytest.raises(TypeError, match="read-only"):
        again.assignment["XX"] = 1


def test_a_result_is_about_the_very_configuration_that_was_given():
    doily = hg.load("doily")
    assert hg.load(doily) is doily
    assert hg.degree(doily).configuration is doily


@pytest.mark.parametrize("source", ["doily", "square", hg.Configuration.from_signs([[1, 2]], [1])])
def test_the_core_is_frozen(source):
    data = core(source)
    with pytest.raises(FrozenInstanceError):
        data.names = ("a", "b")
    for array in data.system.members, data.system.offsets, data.system.negative:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


def test_weights_count_in_violations_parts_and_isomorphisms():
    square = core("square")

    def weighted(*weights):
        return replace(square, system=replace(square.system, weights=np.array(weights)))

    heavy_last, all_plus = weighted(1, 2, 3, 4, 5, 60), np.zeros(9, bool)
    assert square.signs == (1, 1, 1, 1, 1, -1)
    assert (square.violated(all_plus), heavy_last.violated(all_plus)) == (1, 60)
    assert heavy_last.part(np.array([1, 5]))[0].system.context_weights().tolist() == [2, 60]
    assert not heavy_last.same(square)
    assert find_matching(heavy_last, square) is None
    assert find_matching(weighted(7, 1, 1, 1, 1, 1), weighted(1, 1, 1, 1, 1, 7)) is not None


def test_a_source_is_a_union_of_real_types():
    members = typing.get_args(Source)
    assert {str, hg.Configuration, hg.Hypergram} <= set(members)
    assert typing.Any not in members
