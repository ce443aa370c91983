"""What each command returns: its findings, joined to the report that shows them."""

import os
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from wakeplan.report.calendar import write_calendar
from wakeplan.report.csv import write_csv
from wakeplan.report.folder import Writer, write_results
from wakeplan.report.layout import Page
from wakeplan.results import fleet, schedule, site
from wakeplan.results.base import Findings
from wakeplan.study.record import recorded_keys, write_study_keys

if TYPE_CHECKING:
    import xarray as xr


class Result(Findings):
    """A result holds each table as a DataFrame, in an attribute named after the table's CSV file.

    A table that does not apply to the study is None. `tables` holds the tables by name. `run` is
    the content of run.json, without the digests of the files written.
    """

    def write(self, folder: str | os.PathLike[str], *, report: bool = True) -> list[Path]:
        """Write the command's files in `folder`, and return their paths.

        With `report=False`, report.html and results.xlsx are left out.
        """
        folder = Path(folder)
        writers = self._writers(folder)
        if report and (page := self._page()):
            from wakeplan.report.html import write_page
            from wakeplan.report.workbook import write_workbook

            writers["report.html"] = partial(write_page, page, self)
            writers["results.xlsx"] = partial(write_workbook, page, self)
        absent = [f"{each.name}.csv" for each in fields(self) if getattr(self, each.name) is None]
        outdated = [
            name for name in ("report.html", "results.xlsx", *absent) if name not in writers
        ]
        return write_results(folder, writers, self.run, "run.json", outdated)

    def _writers(self, folder: Path) -> dict[str, Writer]:
        return {f"{name}.csv": partial(write_csv, table) for name, table in self.tables.items()}

    def _page(self) -> Page | None:
        from wakeplan.report.pages.table import page_for  # matplotlib is slow to import

        return page_for(self)

    def _repr_html_(self) -> str:
        from wakeplan.report.html import notebook_view

        page = self._page()
        return notebook_view(page.answer(self) if page else [], self)


class HindcastResult(Result, schedule.Hindcast):
    """The result of `hindcast`: each strategy's costs, lost energy and schedule in each year.

    `study` is the study that was run.
    """

    def to_xarray(self) -> "xr.Dataset":
        """Return the `years` table as a Dataset over `strategy` and `year`, with units."""
        from wakeplan.results.labelled import by_strategy_and_year

        return by_strategy_and_year(self.years, self.study.currency)


class SweepResult(Result, schedule.Sweep):
    """The result of `sweep`: the hindcast's summary for each combination of values.

    The table begins with a column for each study key that was varied.
    """

    def _writers(self, folder: Path) -> dict[str, Writer]:
        from wakeplan.report.plots.style import save_png
        from wakeplan.report.plots.sweep import sweep

        return super()._writers(folder) | {"sweep.png": partial(save_png, partial(sweep, self))}


class PlanResult(Result, schedule.PlanFindings):
    """The result of `plan`: each day's decision, with the trips, visits and alerts.

    `write` also writes the calendar plan.ics.
    """

    def _writers(self, folder: Path) -> dict[str, Writer]:
        calendar = partial(write_calendar, self, folder / "plan.ics")
        return super()._writers(folder) | {"plan.ics": calendar}


class DispatchResult(Result, schedule.Dispatch):
    """The result of `dispatch`: each policy's decisions on the task list, and their costs."""


class RankResult(Result, site.Rankings):
    """The result of `rank`: the best and worst sets of turbines to stop in each wind direction."""

    def to_xarray(self) -> "xr.Dataset":
        """Return a Dataset of `loss_pct`, the farm power lost in percent, by `direction` and `set`.

        A set is labelled by its turbines' names, as in "1 6 11". All the ranked sizes are included,
        and `set_size` tells them apart. A searched ranking has only the sets that the search kept,
        with NaN in the directions where a set was not kept.
        """
        from wakeplan.results.labelled import by_direction_and_set

        facts = self.run["rankings"][0]
        dataset = by_direction_and_set(self.whole, self.run["farm"]["name"], facts["wind_speed"])
        return dataset.assign_attrs(direction_std_deg=facts["direction_std_deg"])

    def write_csv(self, file: str | os.PathLike[str]) -> None:
        """Write the `rankings` table to `file` as CSV."""
        path = Path(file)
        writers = {path.name: partial(write_csv, self.rankings)}
        write_results(path.parent, writers, self.run, f".{path.name}.json")


class CheckResult(Result, site.Check):
    """The result of `check`: the turbines and weather as read, and the days that are workable."""


class LifetimeResult(Result, fleet.Lifetime):
    """The result of `lifetime`: costs, availability and vessel use over the farm's life.

    Money and counts are means per year.
    """


class CharterResult(Result, fleet.Charter):
    """The result of `charter`: the charter thresholds that were tried, and their costs.

    Money and counts are means per year.
    """


class SizeResult(Result, fleet.Sizing):
    """The result of `size`: the cheapest fleet and staff.

    Pass it to `lifetime` as `fleet` to simulate that fleet.
    """


class OptionsResult(Result, fleet.SizingOptions):
    """The result of `size` for a study with `sizing.options`: the options tried, and the choice.

    `study` is the study with the chosen option, which `write` saves as chosen.yaml.
    """

    def _writers(self, folder: Path) -> dict[str, Writer]:
        return super()._writers(folder) | {
            "chosen.yaml": partial(write_study_keys, recorded_keys(self.study))
        }


class ReviewResult(Result, schedule.Review):
    """The result of `review`: the cost of the site's decisions, the planner's and hindsight's.

    Money and energy are sums over the dates that were reviewed.
    """
