"""How the site shows the Python reference."""

import re

import griffe

EXAMPLE = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)


class FenceExamples(griffe.Extension):
    """Mark the examples in docstrings as code. Markdown would read `>>>` as a quote."""

    def on_instance(self, *, obj: griffe.Object, **_: object) -> None:
        if obj.docstring:
            obj.docstring.value = EXAMPLE.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)


class HidePrivateArguments(griffe.Extension):
    """A private field of a dataclass is an argument too, which no user should give."""

    def on_class(self, *, cls: griffe.Class, **_: object) -> None:
        if isinstance(init := cls.members.get("__init__"), griffe.Function):
            public = [own for own in init.parameters if not own.name.startswith("_")]
            init.parameters = griffe.Parameters(*public)
