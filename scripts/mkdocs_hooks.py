"""What mkdocs.yml cannot say: the files that the site holds, the public names, and its search."""

import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import hypergrams

ROOT = Path(__file__).resolve().parent.parent
RELATIVE_LINK = re.compile(r"\]\((?!http|#)([^)#]+)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Give the site the layout of the repository, so that one relative link works in both.

    MkDocs alone takes only docs/, but pages also link to the README, certificates and examples.
    """
    of_the_theme = [file for file in files if file.src_dir != config.docs_dir]
    of_the_manual = [
        File(str(path.relative_to(ROOT)), str(ROOT), config.site_dir, config.use_directory_urls)
        for path in sorted(manual_files())
    ]
    return Files(of_the_theme + of_the_manual)


def manual_files() -> set[Path]:
    """The README, all of docs/, and each file that a page links to."""
    found = set()
    waiting = [ROOT / "README.md", *(ROOT / "docs").rglob("*")]
    while waiting:
        path = waiting.pop().resolve()
        if path in found or not path.is_file():
            continue
        found.add(path)
        if path.suffix == ".md":
            waiting += [path.parent / link for link in RELATIVE_LINK.findall(path.read_text())]
    return found


def on_page_markdown(markdown: str, **_: object) -> str:
    """Ask mkdocstrings for each public name. It cannot list them, as they are imported lazily."""
    directives = [f"::: hypergrams.{name}" for name in sorted(hypergrams.__all__, key=str.lower)]
    return markdown.replace("<!-- the public names -->", "\n\n".join(directives))


def on_post_build(config: MkDocsConfig) -> None:
    """Replace the search with one that also works from a folder."""
    folder = Path(config.site_dir, "search")
    index = (folder / "search_index.json").read_text()
    (folder / "search_index.js").write_text(f"window.searchIndex = {index};")
    (folder / "main.js").write_text((ROOT / "scripts" / "site_search.js").read_text())
