"""Reading a study, and saying what is wrong with one."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from wakeplan.errors import InputError, nearest_hint
from wakeplan.settings import as_list
from wakeplan.site.yaml_file import read_yaml_with_lines
from wakeplan.study.examples import DEFAULT_EXAMPLE, OWN_EXAMPLES, example_file
from wakeplan.study.model import Origin, Study, origin_of
from wakeplan.study.own_rules import Rules, checked, with_rules

StudySource = Study | str | os.PathLike[str] | Mapping[str, Any] | None

_EXPECTED = {
    "model_type": "expected keys and values, such as {key: value}",
    "dict_type": "expected keys and values, such as {key: value}",
    "tuple_type": "expected a list, such as [first, second]",
    "float_parsing": "expected a number, with a decimal point and no unit",
    "float_type": "expected a number",
    "int_parsing": "expected a whole number",
    "int_from_float": "expected a whole number",
    "path_type": "expected the name of a file",
    "is_instance_of": "expected a name or a file",
}


def load_study(
    source: StudySource = None,
    *,
    example: str | None = None,
    changes: Mapping[str, Any] | None = None,
    rules: Rules | None = None,
) -> Study:
    """Load a study from a YAML file, a dict of its keys, or a built-in example (the default).

    `changes` sets keys by their dotted path, as in `{"vessels.novel.max_wave_height": 1.75}`.
    `rules` gives your own rules by name, as in `hindcast`. Give it here if the file names one.
    """
    if source is not None and example is not None:
        raise InputError("Both a study and an example are given. Give one of them")
    if isinstance(source, Study) and not changes and rules is None:
        return source
    lines: dict[tuple[str, ...], int] = {}
    named_in_file: list[Any] = []
    if isinstance(source, Study):
        origin = origin_of(source)
    elif isinstance(source, Mapping):
        origin = Origin(dict(source))
    else:
        path = example_file(example or DEFAULT_EXAMPLE) if source is None else Path(source)
        given, lines = read_yaml_with_lines(path)
        strategies = as_list(given.get("strategies"))
        named_in_file = [each.get("go") for each in strategies if isinstance(each, dict)]
        origin = Origin(
            {"name": path.stem} | given, path.parent.absolute(), path, is_example=source is None
        )
    rules = {**origin.rules, **checked(rules)}
    origin = replace(origin, given=_changed(origin.given, changes or {}), rules=rules)
    # A rule that is named in Python may be given later, to the function that runs it.
    context = {"folder": origin.folder, "rules": rules, "named_in_file": named_in_file}
    try:
        study = Study.model_validate(origin.given, context=context)
    except ValidationError as error:
        raise InputError(_message(error.errors()[0], origin.file, lines)) from None
    study._origin = origin
    return with_rules(study, rules)


def load_for(
    command: str,
    source: StudySource,
    example: str | None = None,
    changes: Mapping[str, Any] | None = None,
) -> Study:
    """Load a study as `load_study` does, but default to the command's own example."""
    if source is None:
        example = example or OWN_EXAMPLES.get(command)
    return load_study(source, example=example, changes=changes)


def _changed(given: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    given = _unshared(given)
    for path, value in changes.items():
        keys = path.split(".")
        if keys[0] == "strategies" and len(keys) > 1 and not given.get("strategies"):
            given["strategies"] = [
                each.model_dump(exclude_unset=True) for each in Study().strategies
            ]
        if keys[0] == "hire" and isinstance(given.get("hire"), str):
            given["hire"] = dict.fromkeys(("vessels", "crew"), given["hire"])
        _set(given, keys, value, path)
    return given


def _unshared(value: Any) -> Any:
    """A deep copy that shares no object between two places, as YAML anchors would."""
    if isinstance(value, dict):
        return {key: _unshared(each) for key, each in value.items()}
    return [_unshared(each) for each in value] if isinstance(value, list | tuple) else value


def _set(section: Any, keys: list[str], value: Any, path: str) -> None:
    """Set the value at the path `keys`. In a list, a key is an entry's name or index, or *.

    A * stands for every entry.
    """
    key, *deeper = keys
    if isinstance(section, list | tuple) and deeper:
        names = [str(each.get("name", "")) if isinstance(each, dict) else "" for each in section]
        entries = [each for at, each in enumerate(section) if key in ("*", names[at], str(at))]
        if not entries:
            raise InputError(
                f'{path}: no entry is called "{key}". {nearest_hint(key, [*names, "*"])}'
            )
        for entry in entries:
            _set(entry, deeper, value, path)
    elif not isinstance(section, dict):
        raise InputError(
            f'{path}: there is no key "{key}" at that place, where the study has a single value or '
            "a list. Check the path, or write that value out as a section of keys"
        )
    elif deeper:
        section[key] = section.get(key) or {}
        _set(section[key], deeper, value, path)
    else:
        section[key] = _unshared(value)


def _message(fault: ErrorDetails, file: Path | None, lines: dict[tuple[str, ...], int]) -> str:
    cause = fault.get("ctx", {}).get("error")
    # Pydantic's locations also name the branch of a union that it tried.
    keys = [key for key in fault["loc"] if not re.search(r"[<\[]", str(key))]
    keys += getattr(cause, "place", ())
    if isinstance(cause, ValueError):
        problem = str(cause)
    elif fault["type"] == "missing":
        problem = "this is missing. Add it"
    else:
        expected = _EXPECTED.get(
            fault["type"], fault["msg"].replace("Input should be", "expected a value that is")
        )
        problem = (
            f"{expected[0].lower()}{expected[1:]}, but found {fault['input']!r:.60}. Correct it"
        )
    found = (lines.get(tuple(map(str, keys[:depth]))) for depth in range(len(keys), 0, -1))
    line = next(filter(None, found), None)
    where = [str(file or "study") + (f", line {line}" if line else "")]
    dotted = "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys).lstrip(".")
    return ": ".join([*where, *filter(None, [dotted]), problem])
