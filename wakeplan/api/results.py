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
    """Each table is a DataFrame named as its file, or None if the study gives no cause for it.

    `tables` holds them by name, and `run` is the content of run.json before its digests.
    """

    def write(self, folder: str | os.PathLike[str], *, report: bool = True) -> list[Path]:
        """Write the command's files in `folder`, and return their paths.

        Without `report`, report.html and results.xlsx are left out.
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
    """Of `hindcast`. Its `study` is the one that was run."""

    def to_xarray(self) -> "xr.Dataset":
        """The columns of `years` over `strategy` and `year`, with their units."""
        from wakeplan.results.labelled import by_strategy_and_year

        return by_strategy_and_year(self.years, self.study.currency)


class SweepResult(Result, schedule.Sweep):
    """Of `sweep`. Its table begins with a column for each key that was varied."""

    def _writers(self, folder: Path) -> dict[str, Writer]:
        from wakeplan.report.plots.style import save_png
        from wakeplan.report.plots.sweep import sweep

        return super()._writers(folder) | {"sweep.png": partial(save_png, partial(sweep, self))}


class PlanResult(Result, schedule.PlanFindings):
    """Of `plan`. `write` adds the calendar plan.ics."""

    def _writers(self, folder: Path) -> dict[str, Writer]:
        calendar = partial(write_calendar, self, folder / "plan.ics")
        return super()._writers(folder) | {"plan.ics": calendar}


class DispatchResult(Result, schedule.Dispatch):
    """Of `dispatch`."""


class RankResult(Result, site.Rankings):
    """Of `rank`."""

    def to_xarray(self) -> "xr.Dataset":
        """`loss_pct` over every `direction` and `set`, whose labels are as in "1 6 11".

        It holds all the sizes that were ranked; `set_size` tells them apart. Of a searched
        ranking it has the sets that were kept, with NaN in the directions where they were not.
        """
        from wakeplan.results.labelled import by_direction_and_set

        facts = self.run["rankings"][0]
        dataset = by_direction_and_set(self.whole, self.run["farm"]["name"], facts["wind_speed"])
        return dataset.assign_attrs(direction_std_deg=facts["direction_std_deg"])

    def write_csv(self, file: str | os.PathLike[str]) -> None:
        """Write `rankings` as one file."""
        path = Path(file)
        writers = {path.name: partial(write_csv, self.rankings)}
        write_results(path.parent, writers, self.run, f".{path.name}.json")


class CheckResult(Result, site.Check):
    """Of `check`. Its tables are what was understood of the inputs."""


class LifetimeResult(Result, fleet.Lifetime):
    """Of `lifetime`. Money and counts are means per year."""


class CharterResult(Result, fleet.Charter):
    """Of `charter`. Money and counts are means per year."""


class SizeResult(Result, fleet.Sizing):
    """Of `size`. `lifetime` takes it as its `fleet`."""


class OptionsResult(Result, fleet.SizingOptions):
    """Of `size` with `sizing.options`. Its `study` holds the choice, as chosen.yaml does."""

    def _writers(self, folder: Path) -> dict[str, Writer]:
        return super()._writers(folder) | {
            "chosen.yaml": partial(write_study_keys, recorded_keys(self.study))
        }


class ReviewResult(Result, schedule.Review):
    """Of `review`. Money and energy are sums over the dates that were reviewed."""
