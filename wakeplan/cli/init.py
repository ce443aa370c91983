"""`wakeplan init`."""

from pathlib import Path
from typing import Annotated

import typer

import wakeplan


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to start in.")],
) -> None:
    """Write a commented study with example data, ready to edit."""
    from wakeplan.report import console

    written = wakeplan.init(folder)
    console.show_written(written)
    console.say(f"Next: wakeplan check {written[0]}")
