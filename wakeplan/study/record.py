"""A study as run.json records it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from wakeplan.site.turbine_files import YAML_ENDINGS
from wakeplan.site.weather.settings import FileSettings
from wakeplan.study.model import Study, origin_of


def recorded_keys(study: Study) -> dict[str, Any]:
    """Every key with the value that was used, so that `load_study` of them repeats the run.

    A key that was left out and took its value from elsewhere, such as a FLORIS file, is not
    recorded with its default, which would change the run.
    """
    keys = study.model_dump(mode="json")
    for name, vessel in study.vessels.items():
        keys["vessels"][name] = study.crew.aboard(vessel).model_dump(mode="json")
        if study.sizing.options and "teams" not in vessel.model_fields_set:
            del keys["vessels"][name]["teams"]  # the search then takes the strategy's
    for at, recorded in enumerate(keys["weather"]["file"]):
        recorded |= study.weather.for_file(at).model_dump(
            mode="json", include=set(FileSettings.model_fields)
        )
    layout = study.farm.layout
    brings_turbines = isinstance(layout, Path) and layout.suffix.lower() in YAML_ENDINGS
    if brings_turbines and "turbine" not in study.farm.model_fields_set:
        keys["farm"]["turbine"] = None
    if isinstance(study.wakes.model, Path) and not study.wakes.sets_turbulence:
        keys["wakes"]["turbulence_intensity"] = None
    return keys


def write_study_keys(keys: dict[str, Any], path: Path) -> None:
    path.write_text(yaml.safe_dump(keys, sort_keys=False, allow_unicode=True), encoding="utf-8")


def named_files(study: Study) -> list[Path]:
    """The study's own file, and every file or pattern in it, whether or not a run reads it."""
    file = origin_of(study).file
    return list(dict.fromkeys(path.absolute() for path in _paths_in([file, study.model_dump()])))


def _paths_in(value: Any) -> Iterator[Path]:
    if isinstance(value, Path):
        yield value
    elif isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _paths_in(each)
