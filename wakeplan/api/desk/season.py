"""The season's progress, from the newest plan and the log."""

from collections import defaultdict
from typing import NamedTuple

import pandas as pd

from wakeplan.api.desk.plans import findings_of
from wakeplan.ledger.alerts.alert import percent
from wakeplan.report.layout import Grid
from wakeplan.report.plan_parts import progress_grid
from wakeplan.store.records import Records

MONTH_COLUMNS = {
    "month": ("Month", ""),
    "days": ("Days worked", "{:,.0f}"),
    "routine": ("Routine work", "{:,.1f}"),
    "other": ("Orders and faults", "{:,.1f}"),
}


class KindProgress(NamedTuple):
    """How far one kind of routine work has come, before the newest plan's own visits."""

    name: str
    hours: float
    hours_done: float
    jobs: int
    jobs_finished: int


class SeasonProgress(NamedTuple):
    year: int
    #: The number of the plan that these figures are from.
    plan: int
    headline: str
    kinds: list[KindProgress]
    months: Grid
    turbines: Grid


def season_progress(records: Records) -> SeasonProgress | None:
    """The progress of the newest plan's first season; None if no plan has been made."""
    if (plan := records.latest("plans")) is None:
        return None
    made = findings_of(records, plan)
    season, campaign = made.seasons[0], made.study.campaign
    first_day, last_day = campaign.season_days(season.season)[[0, -1]]
    # A plan near the turn of two seasons also lists the other one's jobs.
    jobs = made.jobs[~made.jobs["is_order"] & made.jobs["not_before"].between(first_day, last_day)]
    kinds = [
        KindProgress(
            str(name),
            own["hours"].sum(),
            (own["hours"] - own["hours_left_before"]).sum(),
            len(own),
            int((own["hours_left_before"] == 0).sum()),
        )
        for name, own in jobs.groupby("work", sort=False)
    ]
    done, hours = sum(each.hours_done for each in kinds), sum(each.hours for each in kinds)
    headline = (
        f"{done:,.0f} of {hours:,.0f} hours of routine work are done. The chance of finishing by "
        f"{last_day} is {percent(season.p_finish)}."
        if kinds
        else "The study has no routine work."
    )
    months = _logged_by_month(records, str(first_day), {"", *(each.name for each in kinds)})
    return SeasonProgress(season.season, plan.key, headline, kinds, months, progress_grid(made))


def _logged_by_month(records: Records, first_day: str, routine_names: set[str]) -> Grid:
    months: dict[str, dict[str, float]] = defaultdict(lambda: {"days": 0, "routine": 0, "other": 0})
    for day in records.log_from(first_day):
        month, rows = months[day.key[:7]], day.value["rows"]
        month["days"] += any(float(row["hours"]) for row in rows)
        for row in rows:
            month["routine" if row["work"] in routine_names else "other"] += float(row["hours"])
    table = pd.DataFrame([{"month": key} | each for key, each in months.items()])
    return Grid(table.reindex(columns=list(MONTH_COLUMNS)), MONTH_COLUMNS)
