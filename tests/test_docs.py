"""The examples in the README and the docs run, and print what they say."""

import doctest
import inspect
import re
import shlex
from pathlib import Path

import pytest
from support import ROOT, cli

import hypergrams

PAGES = [ROOT / "README.md", ROOT / "records" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def having(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=name_of
    )


@having("pycon")
def test_python_examples(page):
    Path("records").symlink_to(ROOT / "records")
    text = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert outcome.attempted
    assert not outcome.failed


@having("console")
def test_command_examples(page):
    """`$ cat FILE` makes the file that it shows, and `...` stands for any text."""
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        line, _, expected = example.partition("\n")
        program, *arguments = shlex.split(line, comments=True)
        if program == "cat":
            Path(arguments[0]).write_text(expected)
            continue
        assert program == "hypergrams", line
        outcome = cli(*arguments)
        printed = (outcome.out or outcome.err).strip()
        checker = doctest.OutputChecker()
        assert checker.check_output(expected.strip(), printed, doctest.ELLIPSIS), (line, printed)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_no_mark_of_a_merge_is_left(page):
    assert not re.search("^<{7} ", page.read_text(), re.MULTILINE)


@pytest.mark.parametrize("name", hypergrams.__all__)
def test_a_public_name_has_an_example_that_pytest_runs(name):
    """pytest runs the examples in the docstrings under src/."""
    public = getattr(hypergrams, name)
    assert Path(inspect.getfile(public)).is_relative_to(Path(hypergrams.__file__).parent)
    examples = doctest.DocTestParser().get_examples(public.__doc__)
    assert examples
    assert not any(example.options.get(doctest.SKIP) for example in examples)


def test_every_public_name_is_in_the_guide():
    guide = (ROOT / "docs" / "python-api.md").read_text()
    assert [name for name in hypergrams.__all__ if not re.search(rf"`{name}\b", guide)] == []


def test_the_readme_links_to_every_page():
    linked = set(re.findall(r"\]\(docs/([\w-]+\.md)", (ROOT / "README.md").read_text()))
    assert linked == {page.name for page in (ROOT / "docs").glob("*.md")}


def test_the_version_is_stated_in_one_place():
    files = [*PAGES, ROOT / "pyproject.toml", ROOT / "CITATION.cff"]
    stated = rf"(?<![\d.]){re.escape(hypergrams.__version__)}"
    assert [file.name for file in files if re.search(stated, file.read_text())] == []
