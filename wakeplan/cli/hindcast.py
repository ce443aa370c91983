"""`wakeplan hindcast`."""

from contextlib import suppress
from typing import Annotated

import typer

import wakeplan
from wakeplan.cli.options import (
    DEFAULT_OUT,
    Cache,
    Cluster,
    Example,
    Jobs,
    NoReport,
    Out,
    Replications,
    Seed,
    StudyFile,
    given,
)
from wakeplan.errors import InputError
from wakeplan.report.folder import prepare_folder


def hindcast(
    study: StudyFile = None,
    example: Example = None,
    out: Out = DEFAULT_OUT,
    no_report: NoReport = False,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=A,B,...",
            help="Run the hindcast for each of these values of a study key. Repeat the option to "
            "vary several keys.",
        ),
    ] = None,
    seed: Seed = None,
    replications: Replications = None,
    cache: Cache = None,
    jobs: Jobs = None,
    cluster: Cluster = None,
) -> None:
    """Compare maintenance strategies over every year of the weather."""
    from wakeplan.report import console, console_results

    prepare_folder(out)
    loaded = wakeplan.load_study(
        study, example=example, changes=given(seed=seed, replications=replications)
    )
    if vary:
        swept = wakeplan.sweep(
            loaded, dict(map(_key_and_values, vary)), cache=cache, jobs=jobs, cluster=cluster
        )
        written = swept.write(out, report=not no_report)
        console_results.show_sweep(swept)
        console.show_written(written)
        return
    result = wakeplan.hindcast(loaded, cache=cache, jobs=jobs, cluster=cluster)
    written = result.write(out, report=not no_report)
    console_results.show_hindcast(result)
    console.show_written(written)


def _key_and_values(text: str) -> tuple[str, list[object]]:
    key, _, listed = text.partition("=")
    values = [value.strip() for value in listed.split(",")]
    if not (key and all(values)):
        raise InputError(
            f"--vary {text}: write a key, then its values, as in "
            "vessels.novel.max_wave_height=1.5,2"
        )
    return key.strip(), [_number_or_text(value) for value in values]


def _number_or_text(value: str) -> object:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(value)
    return value
