"""A folder of circuits. Samples go by their circuits' numbers, so two sets must never be mixed.

The *title* of a circuit is its first comment, which says what it measures and that we wrote it.
"""

import os
import re
from collections.abc import Callable, Collection, Mapping
from pathlib import Path

from hypergrams._base.errors import InputError
from hypergrams._base.wording import option
from hypergrams._core.experiment import CIRCUIT_NAME, CIRCUIT_NOUN, CREDIT
from hypergrams._io.decoding import read_bytes
from hypergrams._io.files import PathLike, replacing

_SUFFIXES = {"stim": ".stim", "qasm2": ".qasm", "qasm3": ".qasm"}
_TITLE = re.compile(f"(?:{CIRCUIT_NOUN})-[0-9]+: .* {re.escape(CREDIT)}")


def check_folder(folder: Path) -> None:
    """Refuse, before any long work, a folder that cannot be made or written to."""
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, and the circuits need a folder.")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"{folder}: cannot write the circuits (no permission).")


def write_circuits(
    folder: PathLike, texts: Mapping[str, str], language: str, titles: set[str]
) -> list[Path]:
    """Write the text of each circuit under its name, and return the paths."""
    files = {Path(folder, name + _SUFFIXES[language]): text for name, text in texts.items()}
    try:
        check_folder(Path(folder))
        Path(folder).mkdir(parents=True, exist_ok=True)
        _require_no_mixing(Path(folder), titles, files.keys())
    except OSError as error:
        raise InputError(f"{folder}: cannot write the circuits ({error.strerror}).") from error
    for path, text in files.items():
        with replacing(path) as stream:
            stream.write(text.encode())
    return list(files)


def require_own_circuits(folder: Path, own_titles: Callable[[], set[str]]) -> None:
    """Refuse a folder that holds a circuit of ours with some other title."""
    titles = _titles(folder)
    if not any(titles.values()):
        return
    expected = own_titles()
    for path, title in titles.items():
        if title and title not in expected:
            raise InputError(f"{path}: this circuit is {of_another_experiment()}")


def of_another_experiment() -> str:
    names = "kind", "same_context", "readout", "settings"
    return (
        "of another configuration, or of one in another order. Give the"
        f" {', '.join(map(option, names))} and {option('seed')} that it was written with."
    )


def is_circuit(path: Path) -> bool:
    return path.suffix in _SUFFIXES.values()


def _require_no_mixing(folder: Path, new_titles: set[str], written: Collection[Path]) -> None:
    """Refuse to replace a user's own file, or to leave files of another configuration behind."""
    titles = _titles(folder)
    same = {title for title in titles.values() if title} == new_titles
    for path, title in titles.items():
        if path in written and title is None:
            raise InputError(f"{path} is not from hypergrams. Move it, or choose another folder.")
        if path not in written and not same:
            raise InputError(
                f"{path} would be mixed up with the new circuits. Move it, or choose another"
                " folder."
            )


def _titles(folder: Path) -> dict[Path, str | None]:
    """Every file that is named after a circuit, with its title if it is one that we wrote."""
    titles: dict[Path, str | None] = {}
    for path in sorted(path for path in folder.iterdir() if CIRCUIT_NAME.match(path.name)):
        text = read_bytes(path).decode(errors="replace") if is_circuit(path) else ""
        match = _TITLE.search(text)
        titles[path] = match[0] if match else None
    return titles
