"""The results of `lifetime`, `charter` and `size`."""

from dataclasses import dataclass, field

import pandas as pd

from wakeplan.results.base import Findings
from wakeplan.study.model import Study


@dataclass(frozen=True, eq=False, repr=False)
class Lifetime(Findings):
    summary: pd.DataFrame
    replications: pd.DataFrame
    vessels: pd.DataFrame
    events: pd.DataFrame
    #: `waits`, `durations` and `access` describe major replacements, and are None without them.
    waits: pd.DataFrame | None = None
    durations: pd.DataFrame | None = None
    access: pd.DataFrame | None = None
    years: pd.DataFrame = field(kw_only=True)
    months: pd.DataFrame = field(kw_only=True)
    components: pd.DataFrame = field(kw_only=True)
    #: The maintenance cycles; None if the study has none.
    cycles: pd.DataFrame | None = None
    #: The waits for resources and staff; None if nothing queued.
    queues: pd.DataFrame | None = None
    #: A sizing's costs beside the simulated costs; None without a sized fleet.
    planned: pd.DataFrame | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Charter(Findings):
    summary: pd.DataFrame
    policies: pd.DataFrame
    sensitivity: pd.DataFrame
    search: pd.DataFrame
    plateau: pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class Sizing(Findings):
    summary: pd.DataFrame
    fleet: pd.DataFrame
    staff: pd.DataFrame
    needs: pd.DataFrame
    sensitivity: pd.DataFrame
    categories: pd.DataFrame
    #: The summary's columns that count staff and vessels, each with the name of its type.
    count_columns: dict[str, str] = field(kw_only=True)


@dataclass(frozen=True, eq=False, repr=False)
class SizingOptions(Findings):
    summary: pd.DataFrame
    options: pd.DataFrame
    steps: pd.DataFrame
    #: The options that can't do the work; None if there are none.
    skipped: pd.DataFrame | None = None
    #: The study with the chosen option in it.
    study: Study = field(kw_only=True)
