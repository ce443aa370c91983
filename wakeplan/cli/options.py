"""The arguments that commands share, so that each has one name and one meaning."""

from pathlib import Path
from typing import Annotated

import typer

DEFAULT_OUT = Path("results")

StudyFile = Annotated[
    Path | None,
    typer.Argument(
        metavar="[STUDY]", help="The study file. Default: a built-in example.", show_default=False
    ),
]
Example = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="Run a built-in example, such as new-york-bight or humboldt."
    ),
]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder to write the results in.")]
Cache = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="The folder that keeps rankings between runs. Default: WAKEPLAN_CACHE, or "
        "rankings_cache beside the study.",
    ),
]
NoReport = Annotated[bool, typer.Option("--no-report", help="Skip report.html and results.xlsx.")]
Jobs = Annotated[
    int | None,
    typer.Option(metavar="N", help="The number of processor cores to use. Default: all."),
]
Cluster = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask scheduler at this address.")
]
PlanningStrategy = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="The strategy whose vessels, turbine sets and crew to plan with. Default: the first "
        "with go: learned.",
    ),
]
Seed = Annotated[
    int | None, typer.Option(metavar="N", help="The random seed. Default: the study's.")
]
Replications = Annotated[
    int | None,
    typer.Option(metavar="N", help="The number of random replications. Default: the study's."),
]


def given(**options: object) -> dict[str, object]:
    """The options that the user gave, as changes to the study."""
    return {key: value for key, value in options.items() if value is not None}
