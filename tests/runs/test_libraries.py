"""Failures of numba's cache and of SciPy's solver are worked around, and reported."""

import importlib
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from numba.core import caching, config
from scipy.optimize import OptimizeResult

import hypergrams as hg
from hypergrams._base import compilation, kernel_cache
from hypergrams._solve.provers.packing import program
from hypergrams._solve.provers.packing.pieces import Pieces

KERNEL = """
from hypergrams._base.jit import kernel
from sample.constants import STEP

@kernel
def shifted(x):
    return x + STEP
"""


@pytest.fixture
def fresh_kernel(tmp_path, monkeypatch):
    """Imports a kernel as a new process would. It inlines a constant of another file."""
    Path("sample").mkdir()
    Path("sample/loop.py").write_text(KERNEL)
    Path("sample/constants.py").write_text("STEP = 1")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(config, "CACHE_DIR", "")

    def fresh():
        for name in "sample", "sample.loop", "sample.constants":
            sys.modules.pop(name, None)
        kernel_cache._digest_of_sources.cache_clear()
        return importlib.import_module("sample.loop").shifted

    return fresh


def run_from_cache(kernel):
    """The kernel's value at 1, and whether it was read from the cache."""
    return kernel(1), bool(kernel.stats.cache_hits)


def test_a_kernel_is_cached_until_a_file_that_it_inlines_changes(fresh_kernel):
    assert run_from_cache(fresh_kernel()) == (2, False)
    assert run_from_cache(fresh_kernel()) == (2, True)
    Path("sample/constants.py").write_text("STEP = 5")
    assert run_from_cache(fresh_kernel()) == (6, False)


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_repaired(fresh_kernel, pattern):
    fresh_kernel()(1)
    next(Path("sample").rglob(pattern)).write_bytes(b"")
    with pytest.warns(hg.InputWarning, match="cannot be read"):
        assert run_from_cache(fresh_kernel()) == (2, False)
    assert run_from_cache(fresh_kernel()) == (2, True)


def test_a_cache_that_cannot_be_written_costs_only_time(fresh_kernel, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", full_disk)
    with pytest.warns(hg.InputWarning, match="cannot be saved.*No space left"):
        assert fresh_kernel()(1) == 2


@pytest.mark.parametrize("part", ["CompileResultCacheImpl", "FunctionCache._impl_class"])
def test_the_cache_of_numba_serves_if_its_private_parts_are_missing(
    fresh_kernel, monkeypatch, part
):
    # Only our module may see the change, since this numba still needs the part itself.
    changed = SimpleNamespace(**vars(caching))
    if part == "CompileResultCacheImpl":
        del changed.CompileResultCacheImpl
    else:
        changed.FunctionCache = type("FunctionCache", (), {})
    monkeypatch.setitem(sys.modules, "numba.core.caching", changed)
    monkeypatch.delitem(sys.modules, "hypergrams._base.kernel_cache")
    monkeypatch.setattr(compilation, "_warned", set())
    with pytest.warns(hg.InputWarning, match="numba's own is used"):
        assert run_from_cache(fresh_kernel()) == (2, False)
    assert run_from_cache(fresh_kernel()) == (2, True)


def solved_cycle(contexts=201):
    """Pieces of degree 1 on each pair of neighbours in a cycle. The optimum is half of it."""
    cycle = program.Program(np.arange(contexts))
    cycle.offer(Pieces.from_lists([(k, (k + 1) % contexts) for k in range(contexts)]), contexts)
    cycle.solve()
    return cycle


@pytest.mark.parametrize("failures", [0, 1, 2])
def test_another_method_solves_a_program_that_one_cannot(failures, monkeypatch):
    results, linprog = [OptimizeResult(status=4, message="Unknown")] * failures, program.linprog
    monkeypatch.setattr(
        program, "linprog", lambda *a, **k: results.pop() if results else linprog(*a, **k)
    )
    assert solved_cycle().packing.value == 101


def test_a_program_that_no_method_solves_is_reported(monkeypatch):
    failed = OptimizeResult(status=4, message="HiGHS Status 15")
    monkeypatch.setattr(program, "linprog", lambda *_, **__: failed)
    with pytest.warns(hg.InputWarning, match="linear program.*HiGHS Status 15"):
        assert solved_cycle().packing.value == 0
