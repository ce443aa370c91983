"""`wakeplan fetch`."""

from pathlib import Path
from typing import Annotated

import typer

import wakeplan


def fetch(
    study: Annotated[Path, typer.Argument(metavar="STUDY", help="The study file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the weather in.")],
    years: Annotated[
        str | None,
        typer.Option(
            metavar="FIRST-LAST",
            help="Download these past years, as in 1995-2024, instead of the forecast.",
        ),
    ] = None,
) -> None:
    """Download the site's forecast, or its past weather, from Open-Meteo.

    Free use of that service is non-commercial.
    """
    from wakeplan.report import console

    files = wakeplan.fetch(study, out, years=years)
    if years is None:
        console.show_written(files)
        flags = " ".join(f"--forecast {each}" for each in files)
        console.say(f"Next: wakeplan plan {study} {flags}")
    else:
        console.say(f"{out} holds the wind and the waves of {years}, in {len(files)} files.")
        console.say(f"Next: see that weather.file names {out / 'history-*.json'}, and run")
        console.say(f"wakeplan check {study}")
