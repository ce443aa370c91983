"""YAML as people type it: studies, and FLORIS and windIO files."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml

from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.site.text import read_text

MAX_BYTES = 5 * MB
MAX_VALUES = 500_000
MAX_DEPTH = 40
MAX_INCLUDES, MAX_NESTED_FILES = 2000, 8

_NUMBERS = {
    "tag:yaml.org,2002:int": r"[-+]?(0|[1-9][0-9]{0,17})$",
    "tag:yaml.org,2002:float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))([eE][-+]?[0-9]+)?$",
}
_LEFT_AS_TEXT = {*_NUMBERS, "tag:yaml.org,2002:timestamp", "tag:yaml.org,2002:value"}
_QUOTED_WINDOWS_PATH = re.compile(r'"([^"\n\']*\\[^"\n\']*\.[A-Za-z0-9]{2,7})"')


class _Loader(yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader):  # type: ignore[misc]
    """A YAML loader that keeps 20:00, 010 and dates as text.

    YAML 1.1 would read 20:00 as 1200, and 010 as 8.
    """

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [(tag, pattern) for tag, pattern in resolvers if tag not in _LEFT_AS_TEXT]
        for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


class Included(str):
    """The file name after `!include`, read only when it is needed."""


for _tag, _pattern in _NUMBERS.items():
    _Loader.add_implicit_resolver(_tag, re.compile(_pattern), list("-+.0123456789"))
_Loader.add_constructor("!include", lambda loader, node: Included(loader.construct_scalar(node)))


@contextmanager
def expecting(path: Path, what: str) -> Iterator[None]:
    """Turn a missing key or a value of the wrong kind, met in the block, into a message."""
    try:
        yield
    except InputError:
        raise
    except KeyError as key:
        raise InputError(f"{path}: no key {key}. Check that this is {what}") from None
    except (TypeError, ValueError, AttributeError, IndexError, ZeroDivisionError) as error:
        raise InputError(
            f"{path}: a value is of the wrong kind ({error}). Check that this is {what}"
        ) from None


def read_yaml(path: Path) -> dict[str, Any]:
    return read_yaml_with_lines(path)[0]


def read_with_includes(path: Path) -> dict[str, Any]:
    """Read a YAML file, with each `!include` replaced by the content of its file, at any depth."""
    read: list[Path] = []

    def whole(value: Any, within: tuple[Path, ...]) -> Any:
        if isinstance(value, Included):
            read.append(file := within[-1].parent / value.replace("\\", "/"))
            if len(within) > MAX_NESTED_FILES or len(read) > MAX_INCLUDES:
                raise InputError(
                    f"{path}: past the limit of {MAX_INCLUDES:,} included files, nested "
                    f"{MAX_NESTED_FILES} deep. Check that {file.name} does not include itself"
                )
            return whole(read_yaml_with_lines(file, of_any_kind=True)[0], (*within, file))
        if isinstance(value, dict):
            return {key: whole(each, within) for key, each in value.items()}
        return [whole(each, within) for each in value] if isinstance(value, list) else value

    return whole(read_yaml(path), (path,))


def read_yaml_with_lines(
    path: Path, of_any_kind: bool = False
) -> tuple[Any, dict[tuple[str, ...], int]]:
    """The file's keys and values, and the line of each key by its path from the top."""
    text = _as_meant(read_text(path, MAX_BYTES))
    lines: dict[tuple[str, ...], int] = {}
    try:
        _refuse_oversized(text, path)
        loader = _Loader(text)
        root = loader.get_single_node()
        if not isinstance(root, yaml.Node if of_any_kind else yaml.MappingNode):
            raise InputError(f'{path}: expected lines of "key: value". Check that this is YAML')
        _find_lines(root, (), lines, path)
        return loader.construct_document(root), lines
    except InputError:
        raise
    except (yaml.YAMLError, ValueError, LookupError, AttributeError) as error:
        mark = getattr(error, "problem_mark", None)
        where = f", line {mark.line + 1}" if mark else ""
        problem = getattr(error, "problem", None) or str(error).splitlines()[0]
        if re.search(r"^ *\t", text, re.MULTILINE):
            problem = "it is indented with both tabs and spaces; use spaces only"
        raise InputError(
            f"{path}{where}: not valid YAML ({problem}). Check the indentation and brackets, and "
            "put text that holds : or # or starts with * in single quotes"
        ) from None


def _as_meant(text: str) -> str:
    """Undo what editors and Windows habits do to YAML.

    Versions 0.1.0 and 0.2.0 opened studies with each of these, and such studies must keep opening.
    The parser alone refuses or misreads no-break spaces, curly quotes, a Windows path in double
    quotes, tabs that indent, and a tab after a list's dash.
    """
    text = text.replace("\u00a0", " ")
    text = re.sub(r"(?<=[ \[,])[\u201c\u201e]([^\n\"]*?)[\u201d\u201c]", r'"\1"', text)
    text = _QUOTED_WINDOWS_PATH.sub(r"'\1'", text)
    # A tab's width is only in doubt where other lines are indented with spaces.
    if not re.search(r"^ +[^\s#]", text, flags=re.MULTILINE):
        text = re.sub(r"^\t+", lambda tabs: "  " * len(tabs[0]), text, flags=re.MULTILINE)
    return re.sub(r"(?<=\S)\t+", " ", text)


def _refuse_oversized(text: str, path: Path) -> None:
    """Refuse YAML that is too large or too deeply nested, before any value is built.

    Values are counted as if every alias were written out.
    """
    count = 0
    opened: list[tuple[str | None, int]] = []
    size_of: dict[str | None, int] = {}
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.AliasEvent):
            is_open = any(anchor == event.anchor for anchor, _ in opened)
            count += MAX_VALUES if is_open else size_of.get(event.anchor, 1)
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            size_of[anchor] = count - before
        count += 1
        if count > MAX_VALUES or len(opened) > MAX_DEPTH:
            raise InputError(
                f"{path}: past the limit of {MAX_VALUES:,} values (with aliases written out) "
                f"nested {MAX_DEPTH} deep. Check that it is the right file"
            )


def _find_lines(
    node: yaml.Node, place: tuple[str, ...], lines: dict[tuple[str, ...], int], path: Path
) -> None:
    if isinstance(node, yaml.MappingNode):
        children = [(str(key.value), key, value) for key, value in node.value]
    elif isinstance(node, yaml.SequenceNode):
        children = [(str(index), item, item) for index, item in enumerate(node.value)]
    else:
        return
    for name, marked, child in children:
        line = marked.start_mark.line + 1
        if (*place, name) in lines:
            raise InputError(
                f'{path}, line {line}: "{name}" is given twice, first on line '
                f"{lines[*place, name]}. Keep one"
            )
        lines[*place, name] = line
        _find_lines(child, (*place, name), lines, path)
