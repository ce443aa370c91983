"""What each command returns."""

import os
from dataclasses import dataclass, field, fields
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd

from wakeplan.report.calendar import write_calendar
from wakeplan.report.csv import write_csv
from wakeplan.report.folder import Writer, write_results


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Its tables are DataFrames named as their files; `run` is the content of run.json."""

    #: The module in `pages` that lays out its report, if it has one.
    _page: ClassVar[str | None] = None

    run: dict[str, Any] = field(kw_only=True)
    #: What its plots need beyond its tables.
    _detail: dict[str, Any] = field(kw_only=True, default_factory=dict)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, pd.DataFrame)}

    def write(self, folder: str | os.PathLike[str], *, report: bool = True) -> list[Path]:
        """Write the command's files in `folder`, and return their paths.

        Without `report`, report.html and results.xlsx are left out.
        """
        folder = Path(folder)
        writers = self._writers(folder)
        if report and self._page:
            from wakeplan.report.html import write_page
            from wakeplan.report.workbook import write_workbook

            writers["report.html"] = partial(write_page, self._layout(), self)
            writers["results.xlsx"] = partial(write_workbook, self.tables, self.run)
        absent = [f"{each.name}.csv" for each in fields(self) if getattr(self, each.name) is None]
        outdated = [
            name for name in ("report.html", "results.xlsx", *absent) if name not in writers
        ]
        return write_results(folder, writers, self.run, "run.json", outdated)

    def _writers(self, folder: Path) -> dict[str, Writer]:
        return {f"{name}.csv": partial(write_csv, table) for name, table in self.tables.items()}

    def _layout(self) -> Any:
        return import_module(f"wakeplan.report.pages.{self._page}")

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {len(table):,} rows" for name, table in self.tables.items())
        return f"<{type(self).__name__} of {self.run['study']['name']!r} ({sizes})>"

    def _repr_html_(self) -> str:
        from wakeplan.report.html import notebook_view

        return notebook_view(self._layout().answer(self) if self._page else [], self)


@dataclass(frozen=True, eq=False, repr=False)
class HindcastResult(Result):
    _page = "hindcast"
    summary: pd.DataFrame
    years: pd.DataFrame
    schedule: pd.DataFrame
    trips: pd.DataFrame
    #: Only if a strategy has go: learned.
    wind_limits: pd.DataFrame | None = None
    certainty: pd.DataFrame | None = None


@dataclass(frozen=True, eq=False, repr=False)
class SweepResult(Result):
    _page = "sweep"
    sweep: pd.DataFrame

    def _writers(self, folder: Path) -> dict[str, Writer]:
        from wakeplan.report.plots.hindcast import sweep
        from wakeplan.report.plots.style import save_png

        return super()._writers(folder) | {"sweep.png": partial(save_png, partial(sweep, self))}


@dataclass(frozen=True, eq=False, repr=False)
class PlanResult(Result):
    _page = "plan"
    plan: pd.DataFrame
    alerts: pd.DataFrame

    def _writers(self, folder: Path) -> dict[str, Writer]:
        return super()._writers(folder) | {
            "plan.ics": partial(write_calendar, self.plan, self.run["study"], folder / "plan.ics")
        }


@dataclass(frozen=True, eq=False, repr=False)
class DispatchResult(Result):
    _page = "dispatch"
    summary: pd.DataFrame
    decisions: pd.DataFrame
    sensitivity: pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class RankResult(Result):
    rankings: pd.DataFrame

    def write_csv(self, file: str | os.PathLike[str]) -> None:
        path = Path(file)
        writers = {path.name: partial(write_csv, self.rankings)}
        write_results(path.parent, writers, self.run, f".{path.name}.json")


@dataclass(frozen=True, eq=False, repr=False)
class CheckResult(Result):
    workable: pd.DataFrame
    swing: pd.DataFrame
    turbines: pd.DataFrame
    #: The record as it is used: hourly, in local time and SI units.
    weather: pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class LifetimeResult(Result):
    _page = "lifetime"
    summary: pd.DataFrame
    replications: pd.DataFrame
    vessels: pd.DataFrame
    events: pd.DataFrame
    #: Only with replacements.
    waits: pd.DataFrame | None = None


@dataclass(frozen=True, eq=False, repr=False)
class CharterResult(Result):
    _page = "charter"
    summary: pd.DataFrame
    policies: pd.DataFrame
    sensitivity: pd.DataFrame
    search: pd.DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class SizeResult(Result):
    _page = "size"
    summary: pd.DataFrame
    fleet: pd.DataFrame
    staff: pd.DataFrame
    needs: pd.DataFrame
    sensitivity: pd.DataFrame
