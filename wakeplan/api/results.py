"""What each command returns: its findings, joined to the report that shows them."""

import os
from dataclasses import fields
from functools import partial
from pathlib import Path

from wakeplan.report.calendar import write_calendar
from wakeplan.report.csv import write_csv
from wakeplan.report.folder import Writer, write_results
from wakeplan.report.layout import Page
from wakeplan.results import fleet, schedule, site
from wakeplan.results.base import Findings


class Result(Findings):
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
    pass


class SweepResult(Result, schedule.Sweep):
    def _writers(self, folder: Path) -> dict[str, Writer]:
        from wakeplan.report.plots.style import save_png
        from wakeplan.report.plots.sweep import sweep

        return super()._writers(folder) | {"sweep.png": partial(save_png, partial(sweep, self))}


class PlanResult(Result, schedule.Plan):
    def _writers(self, folder: Path) -> dict[str, Writer]:
        calendar = partial(write_calendar, self, folder / "plan.ics")
        return super()._writers(folder) | {"plan.ics": calendar}


class DispatchResult(Result, schedule.Dispatch):
    pass


class RankResult(Result, site.Rankings):
    def write_csv(self, file: str | os.PathLike[str]) -> None:
        path = Path(file)
        writers = {path.name: partial(write_csv, self.rankings)}
        write_results(path.parent, writers, self.run, f".{path.name}.json")


class CheckResult(Result, site.Check):
    pass


class LifetimeResult(Result, fleet.Lifetime):
    pass


class CharterResult(Result, fleet.Charter):
    pass


class SizeResult(Result, fleet.Sizing):
    pass
