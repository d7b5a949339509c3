"""Each set of a file that holds several: one on each line, or one under each key."""

import json
import sys
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from hypergrams._base import limits
from hypergrams._base.errors import InputError, SeveralSetsError
from hypergrams._io import decoding, graphs, mmp, source, text, workbook
from hypergrams._io.choices import KEY
from hypergrams._io.found import Found
from hypergrams._io.objects import data, literal, sets
from hypergrams._io.request import Request
from hypergrams._io.source import Entry

Line = tuple[int, str]  # Its number, and its text.

_LINE_FORMATS = ("json", "mmp", "graph6")
_LINES_TO_JUDGE = 3
# A file is read again for each of its keys. This bounds its size times their number.
_MOST_REREAD_BYTES = 500_000_000


def entries(file: object, request: Request) -> Iterator[Entry]:
    """For a path, a text or an open file. Lines of standard input are read as they are needed."""
    source.require_file(file)
    if file != "-" or not hasattr(sys.stdin, "buffer"):
        return _of_contents(source.contents(file), request)
    raw = iter(partial(sys.stdin.buffer.readline, limits.FILE_BYTES), b"")
    seen: list[bytes] = []
    head = list(islice(_filled(_decoded(raw, seen)), _LINES_TO_JUDGE))
    if format := _format_of_lines(head, request):
        return _of_lines(chain(head, _filled(_decoded(raw), len(seen) + 1)), format, request)
    contents = b"".join(seen) + source.contents(file)
    return _of_contents(decoding.bytes_of(contents, request.name), request)


def _decoded(lines: Iterable[bytes], seen: list[bytes] | None = None) -> Iterator[str]:
    for line in lines:
        if seen is not None:
            seen.append(line)
        yield line.decode("utf-8-sig", "replace")


def _filled(lines: Iterable[str], start: int = 1) -> Iterator[Line]:
    """The lines that are neither blank nor comments. In MMP, # before a character is a vertex."""
    for number, line in enumerate(map(str.strip, lines), start):
        if line and line.split(maxsplit=1)[0] != "#":
            yield number, line


def _of_contents(contents: bytes, request: Request) -> Iterator[Entry]:
    if not workbook.is_workbook(contents):
        whole = decoding.decode(contents, request.name or "the source")
        lines = _filled(whole.split("\n"))
        head = list(islice(lines, _LINES_TO_JUDGE))
        if format := _format_of_lines(head, request):
            return _of_lines(chain(head, lines), format, request)
        if items := _json_sets(whole, request):
            return (
                Entry(place := request.within(f"key {key}"), place, partial(_read_item, item))
                for key, item in sets.by_key(items).items()
            )
    try:
        text.read_contents(contents, replace(request, is_text=True))
    except SeveralSetsError as error:
        if request.key is None:
            return _of_keys(contents, error.keys, request)
    except InputError:
        pass  # Reading the one entry raises it again, with the user's other options.
    return iter([Entry(request.name, request.name, partial(text.read_contents, contents))])


def _format_of_lines(head: list[Line], request: Request) -> str | None:
    """The format of each line, if the first lines show that each is a set. One may be faulty."""
    if len(head) < 2 or request.key is not None:
        return None
    for format in _LINE_FORMATS:
        if request.format in (None, format):
            are_sets = [_is_set(line, format, request) for _, line in head]
            # A single word of a title can happen to be graph6.
            if sum(are_sets) > 1 or (are_sets[0] and (format != "graph6" or request.format)):
                return format
    return None


def _is_set(line: str, format: str, request: Request) -> bool:
    if format == "mmp":
        return mmp.is_whole(line, request)
    if format == "graph6":
        return graphs.is_graph6(line, request)
    try:
        return isinstance(json.loads(line), dict | list)
    except (ValueError, RecursionError):
        return False


def _of_lines(lines: Iterable[Line], format: str, request: Request) -> Iterator[Entry]:
    for number, line in lines:
        place = request.at(number)
        yield Entry(place, place, partial(_read_line, line, format))


def _read_line(line: str, format: str, request: Request) -> Found:
    return text.read_text(line, replace(request.choosing(format), line_name=lambda _: "its text"))


def _json_sets(whole: str, request: Request) -> list[object]:
    """The items of a JSON list of whole sets. No item needs another, so it is parsed only once."""
    if request.format not in (None, "json") or request.key is not None:
        return []
    try:
        items = literal.parse_json(whole, request)
    except ValueError:
        return []
    return items if isinstance(items, list) and sets.are_sets(items) else []


def _read_item(item: object, request: Request) -> Found:
    return data.read(item, request)._replace(format="json")


def _of_keys(contents: bytes, keys: list[str], request: Request) -> Iterator[Entry]:
    if len(keys) * len(contents) > _MOST_REREAD_BYTES:
        raise InputError(
            f"This has {len(keys):,} sets in {len(contents):,} bytes, which is too many to choose"
            " by their keys. Write it as JSON Lines, with one set on each line."
        )
    for key in keys:
        yield Entry(request.name, request.within(f"key {key}"), partial(_read_key, contents, key))


def _read_key(contents: bytes, key: str, request: Request) -> Found:
    return text.read_contents(contents, request.choosing(KEY + key))
