"""Describe the public surface of the installed package: names, parameters, flags and JSON keys.

After a release that adds to it, record it for `release/test_surface.py` to hold:

    python tests/surface.py > tests/release/surface-COMMIT.json
"""

import contextlib
import dataclasses
import inspect
import json
import re
import tempfile
from pathlib import Path

import typer
from support import cli

import hypergrams as hg
from hypergrams._cli import main

PROTOCOLS = {
    "__bool__", "__eq__", "__getitem__", "__hash__", "__iter__", "__len__", "__mul__", "__neg__",
    "__repr__", "__str__", "_repr_mimebundle_", "_repr_svg_",
}  # fmt: skip
# In this order, since later commands read the files that earlier ones write.
JSON_COMMANDS = [
    "degree doily --proof --certificate doily.json",
    "info doily",
    "label doily",
    "label unassignable.json",
    "verify doily.json",
    "transfer doily.json lines:2",
    "structure doily --list",
    "draw doily -o doily.svg",
    "circuits square -o circuits",
    "score square counts.json",
    "game square",
    "list",
    "reduce doily",
    "search gram two-spread --up-to-isomorphism --store finds.db",
    "search graphs petersen.g6",
    "search evolve --observables 9 --qubits 2 --steps 10",
    "search show --store finds.db",
]
INPUTS = {
    "unassignable.json": '{"contexts": [[1, 2, 3], [1, 4, 5]], "anticommutations": [[3, 5]]}',
    "counts.json": json.dumps([{"000": 5, "001": 5}] * 6),
    "petersen.g6": "IheA@GUAo\n",
}
# The keys of these objects are data, such as the names of observables.
KEYED_BY_DATA = {
    "alice", "assignment", "bob", "degree_counts", "labels", "point_degrees",
    "selected_degree_counts",
}  # fmt: skip


def parameters(function):
    """Each public parameter, with its position if it has one, and its default."""
    described = {}
    for position, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if name.startswith("_") or name == "self":
            continue
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else f"position {position}"
        default = "required" if parameter.default is parameter.empty else repr(parameter.default)
        described[name] = f"{place}, {default}"
    return described


def describe_class(cls):
    members = {}
    if dataclasses.is_dataclass(cls):
        members = {f.name: "field" for f in dataclasses.fields(cls) if not f.name.startswith("_")}
    for name in dir(cls):
        value = inspect.getattr_static(cls, name)
        inherited = any(value is vars(base).get(name) for base in (object, BaseException))
        if inherited or name in members or (name.startswith("_") and name not in PROTOCOLS):
            continue
        is_method = inspect.isroutine(getattr(cls, name)) and not hasattr(value, "attrname")
        if name in PROTOCOLS:
            members[name] = "unsupported" if value is None else "supported"
        else:
            members[name] = parameters(getattr(cls, name)) if is_method else "attribute"
    if inspect.isfunction(cls.__init__):
        members["__init__"] = parameters(cls)
    bases = [base.__name__ for base in cls.__mro__ if base.__module__ == "builtins"]
    return {"bases": dict.fromkeys(bases, "base"), "members": members}


def python_surface():
    objects = {name: getattr(hg, name) for name in hg.__all__}
    # These have no public name, but public functions return them.
    objects["Info.magic"] = type(hg.info("doily").magic)
    objects["Structure.components"] = type(hg.structure("doily").components[0])
    objects["Configuration.contexts"] = type(hg.load("doily").contexts)
    surface = {
        name: describe_class(value) if inspect.isclass(value) else {"call": parameters(value)}
        for name, value in objects.items()
    }
    del surface["Configuration.contexts"]["members"]["__init__"]
    return surface


def describe_command(command):
    described = {}
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    for position, argument in enumerate(arguments):
        described[f"argument {position + 1}"] = "required" if argument.required else "optional"
    for option in (p for p in command.params if p.param_type_name == "option"):
        kind = "switch" if option.is_flag else "repeatable" if option.multiple else "value"
        default = "required" if option.required else repr(option.default)
        described |= dict.fromkeys(option.opts, f"{kind}, {default}")
    for name, subcommand in getattr(command, "commands", {}).items():
        described[name] = describe_command(subcommand)
    return described


def command_surface():
    surface = describe_command(typer.main.get_command(main.build_app(main.COMMANDS)))
    # This command parses its own flags.
    flags = re.findall(r"--[a-z-]+", cli("qontextium", "--help").out)
    surface["qontextium"] = dict.fromkeys(sorted(flags), "flag")
    return surface


def keys_of(value):
    """The keys at every depth, with the type of each value."""
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return {"[]": keys_of(value[0])}
    if not isinstance(value, dict):
        return type(value).__name__
    return {
        key: type(item).__name__ if key in KEYED_BY_DATA else keys_of(item)
        for key, item in value.items()
    }


def json_surface():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in INPUTS.items():
            Path(name).write_text(text)
        return {line: keys_of(cli(*line.split(), "--json").json) for line in JSON_COMMANDS}


PARTS = {"python": python_surface, "command": command_surface, "json": json_surface}

if __name__ == "__main__":
    print(json.dumps({name: describe() for name, describe in PARTS.items()}, indent=1))
