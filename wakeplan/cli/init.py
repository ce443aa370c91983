"""`wakeplan init`."""

from pathlib import Path
from typing import Annotated

import typer

import wakeplan


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder to write the studies in.")
    ],
    at: Annotated[
        str | None,
        typer.Option(
            metavar="LAT,LON",
            help="The site's latitude and longitude. The studies then use weather from wakeplan "
            "fetch.",
        ),
    ] = None,
) -> None:
    """Write two commented studies with example data, ready to edit."""
    from wakeplan.api.init import years_to_fetch
    from wakeplan.report import console

    written = wakeplan.init(folder, at=at)
    console.show_written(written)
    study = written[0]
    fetch = f"fetch {study} --years {years_to_fetch()} --out {folder / 'weather'}"
    console.say(f"Next: wakeplan {f'check {study}' if at is None else fetch}")
