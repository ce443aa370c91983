"""`wakeplan init`."""

from pathlib import Path
from typing import Annotated

import typer

import wakeplan


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to start in.")],
    at: Annotated[
        str | None,
        typer.Option(metavar="LAT,LON", help="Place the study there, to use fetched weather."),
    ] = None,
) -> None:
    """Write a commented study with example data, ready to edit."""
    from wakeplan.api.init import years_to_fetch
    from wakeplan.report import console

    written = wakeplan.init(folder, at=at)
    console.show_written(written)
    study = written[0]
    fetch = f"fetch {study} --years {years_to_fetch()} --out {folder / 'weather'}"
    console.say(f"Next: wakeplan {f'check {study}' if at is None else fetch}")
