"""Lines and tables in a terminal."""

from collections.abc import Iterable, Mapping
from pathlib import Path

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from wakeplan.notes import printable

#: The width of piped output in characters: enough that no cell of a table is cut.
PIPED_WIDTH = 200


def say(text: str = "", style: str = "") -> None:
    """Print a line. A line break at either end of `text` prints a blank line.

    Any other line break comes from a user's text, and is made visible.
    """
    line = text.removeprefix("\n").removesuffix("\n")
    Console().print(Text(text.replace(line, printable(line), 1), style), soft_wrap=True)


def show_table(columns: Mapping[str, Iterable[object]], left: int = 1) -> None:
    """Print a table, with the first `left` columns aligned left. No cell is read as markup."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, show_edge=False)
    for at, header in enumerate(columns):
        table.add_column(
            Text("\n".join(map(printable, header.split("\n")))),
            justify="left" if at < left else "right",
            overflow="fold",
        )
    for row in zip(*columns.values(), strict=True):
        table.add_row(*(Text(printable(str(cell))) for cell in row))
    console = Console()
    if not console.is_terminal:
        console.width = PIPED_WIDTH
    console.print()
    console.print(table)
    console.print()


def figures(values: Iterable[float], pattern: str = "{:z,.0f}", missing: str = "-") -> list[str]:
    return [missing if pd.isna(value) else pattern.format(value) for value in values]


def show_written(paths: list[Path]) -> None:
    names = ", ".join(path.name for path in paths)
    say(f"Wrote {names} in {paths[0].parent}" if len(paths) > 1 else f"Wrote {paths[0]}")
