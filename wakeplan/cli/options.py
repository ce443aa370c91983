"""The arguments that commands share, so that each has one name and one meaning."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_OUT = Path("results")

StudyFile = Annotated[
    Path | None,
    typer.Argument(
        metavar="[STUDY]", help="The study file; without it, an example.", show_default=False
    ),
]
Example = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A built-in example, such as new-york-bight or humboldt."),
]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the results in.")]
Cache = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="The folder of rankings. Default: WAKEPLAN_CACHE, or rankings_cache beside the study.",
    ),
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Skip report.html and results.xlsx.")]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="The cores to use. Default: all.")]
Cluster = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask scheduler at this address.")
]
PlanningStrategy = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Whose vessels, sets and crew to use. Default: the first learned one."
    ),
]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Replaces the study's seed.")]
Replications = Annotated[
    int | None, typer.Option(metavar="N", help="Replaces the study's replications.")
]


def given(**options: object) -> dict[str, object]:
    """The options that the user gave, as changes to the study."""
    return {key: value for key, value in options.items() if value is not None}
