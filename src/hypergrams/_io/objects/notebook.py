"""The code cells of a Jupyter notebook, as one script."""

import re
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from hypergrams._base.errors import InputError
from hypergrams._io.objects import script
from hypergrams._io.request import Request

_MAGIC = re.compile(r"^([ \t]*+)[%!].*", re.M)  # Such as %time, or !pip install.


def is_notebook(data: Any) -> bool:
    return isinstance(data, Mapping) and "nbformat" in data and isinstance(data.get("cells"), list)


def code_of(notebook: Mapping[str, Any], request: Request) -> tuple[str, Request]:
    """The script, and a request that names its lines by their cells."""
    numbers, starts, codes = [], [1], []
    for number, cell in enumerate(notebook["cells"], 1):
        if not isinstance(cell, Mapping) or cell.get("cell_type") != "code":
            continue
        source = cell.get("source", "")
        code = "".join(map(str, source)) if isinstance(source, list) else str(source)
        code = _MAGIC.sub(r"\1pass", code)
        if script.tree_of(code) is None:
            request.leave_out(f"cell {number}, which is not Python")
            continue
        numbers.append(number)
        codes.append(code + "\n")
        starts.append(starts[-1] + code.count("\n") + 1)
    if not codes:
        raise InputError("This notebook has no code.")
    request.ignore("the notebook's text and outputs")

    def line_name(line: int) -> str:
        index = min(bisect_right(starts, line), len(numbers)) - 1
        return f"cell {numbers[index]}, line {line - starts[index] + 1}"

    return "".join(codes), replace(request, line_name=line_name)
