"""The sentences, tables and drawings of a plan, for its report and for the desk's pages."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.ledger.alerts.alert import percent
from wakeplan.ledger.jobs_table import Timeliness
from wakeplan.notes import counted
from wakeplan.report.calls import places_of, time_at_sea, trip_label, vessel_labels
from wakeplan.report.farm_map import day_map
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plan_cost import cost_in_words
from wakeplan.report.weather_charts import band_in_words, coming_days_charts
from wakeplan.results.schedule import PlanFindings
from wakeplan.site.calendar import day_in_words

LATE_IN_WORDS: dict[Timeliness, str] = {
    "overdue": "no, overdue",
    "cannot-meet": "no, can't be met",
    "planned-late": "no, planned late",
}
#: What the table of open orders says under "On time".
TIMELINESS_IN_WORDS = LATE_IN_WORDS | {
    "at-risk": "at risk",
    "on-hold": "on hold",
    "likely": "likely, later on",
    "met": "yes",
}


def next_sailing_in_words(result: PlanFindings, plan: pd.DataFrame) -> str:
    """The sentence on the first day that sails, of those rows of plan.csv."""
    going = plan[plan["decision"] == "go"]
    if not len(going):
        return f"Wait on all {counted(len(plan), 'day')} of the forecast."
    day = next(going.itertuples())
    trips, when = result.trips[result.trips["date"] == day.date], day_in_words(day.date)
    if (departs := trips["departs"].min()) >= day.date + pd.Timedelta(days=1):
        when = f"{day_in_words(departs)} at {departs:%H:%M}, in {day.date:%A}'s night shift"
    return (
        f"Sail next on {when}: {counted(trips['berth'].nunique(), 'vessel')} with "
        f"{day.technicians} technicians, to {day.turbines}."
    ) + " A trip on standby sails only if the sea at departure allows." * day.standby


def totals_in_words(result: PlanFindings) -> list[str]:
    """The sentences on a plan's lost energy, its expected cost and the season's work."""
    plan = result.plan
    going = plan[plan["decision"] == "go"]
    return [
        f"The plan sails on {len(going)} of {counted(len(plan), 'day')} and expects to lose "
        f"{plan['lost_mwh'].sum():,.1f} MWh.",
        *cost_in_words(result),
        *(
            f"After the plan, {season.shifts_left} of the {season.shifts_required} turbine-shifts "
            f"of routine work in {season.season} are left (a turbine-shift is one team's day on "
            f"one turbine). {chance_of_finishing_in_words(season.season, season.p_finish)}"
            for season in result.seasons
            if season.shifts_required
        ),
    ]


def chance_of_finishing_in_words(season: int, p_finish: float) -> str:
    """The sentence on a plan's chance of finishing a season's routine work."""
    return (
        f"The chance of finishing the routine work of {season} within its season is "
        f"{percent(p_finish)}, going by the forecast and then by the weather of past years."
    )


def days_grid(result: PlanFindings) -> Grid:
    """The table of a plan's days, each with its decision and its reason."""
    columns = {
        "date": ("Date", ""),
        "decision": ("Decision", ""),
        "turbines": ("Turbines", ""),
        "technicians": ("Technicians", "{:.0f}"),
        "lost_mwh": ("Energy lost, MWh", "{:,.1f}"),
        "workable": ("Chance that it is workable", ""),
        "reason": ("Reason", ""),
    }
    chances = [
        None if pd.isna(each) else percent(each) for each in result.plan["p_workable_with_error"]
    ]
    return Grid(result.plan.assign(workable=chances), columns, "plan.csv")


def weather_sections(result: PlanFindings, date: pd.Timestamp) -> Iterator[Section]:
    """The drawings of a plan: the farm on one of its days, and the weather of all of them."""
    yield Section("The farm and its wakes", map=day_map(result, date))
    text = f"Vessels are at sea in the green hours. {band_in_words(result)}"
    yield Section("Waves and wind", text, charts=list(coming_days_charts(result)))


def forecast_in_words(result: PlanFindings) -> str:
    """The sentences on where a plan's forecast came from, and how old it was."""
    facts, runs = result.run["forecast"], result.run["runs"]
    sources = ", ".join(f"{each['name']} ({each['format']})" for each in facts["sources"])
    kind = f"an ensemble of {runs} members" if runs > 1 else "a single run"
    text = f"From {sources}: {kind}, from {facts['first_hour']} to {facts['last_hour']}."
    event = (
        "It was issued" if facts["issued"] else "It states no time of issue, and its file was saved"
    )
    if not (time := facts["issued"] or facts["saved"]):
        return f"{text} It states no time of issue. This plan was made at {facts['planned']}."
    hours = (pd.Timestamp(facts["planned"]) - pd.Timestamp(time)) / pd.Timedelta(hours=1)
    age = age_in_words(abs(hours))
    return (
        f"{text} {event} at {time}, {age} {'before' if hours >= 0 else 'after'} this plan was made."
    )


def past_days_in_words(result: PlanFindings) -> str:
    """The caution that all or some of a plan's days were past when it was made; or ""."""
    facts, first_day = result.run["forecast"], result.plan["date"].min()
    if facts["last_hour"] < facts["planned"]:
        return (
            f"The forecast has run out: it ends at {facts['last_hour']}, and this plan was made at "
            f"{facts['planned']}. To sail by a plan, make one from a new forecast."
        )
    if result.run.get("now") or first_day >= pd.Timestamp(facts["planned"]).normalize():
        return ""
    return (
        f"This plan begins in the past: it starts with its forecast on {day_in_words(first_day)}, "
        f"but was made at {facts['planned']}. To plan from the present, give that time with --now."
    )


def age_in_words(hours: float) -> str:
    """The age of a forecast, in hours up to three days and then in days."""
    if hours < 1:
        return "under an hour"
    return counted(round(hours), "hour") if hours < 72 else counted(round(hours / 24), "day")


def trips_grid(result: PlanFindings) -> Grid:
    """The table of a plan's trips."""
    table = result.trips.assign(
        vessel=[trip_label(result, each) for each in result.trips.itertuples()],
        away=list(map(time_at_sea, result.trips.itertuples())),
    )
    columns = {
        "date": ("Date", ""),
        "vessel": ("Vessel", ""),
        "away": ("At sea", ""),
        "technicians": ("Technicians", "{:.0f}"),
    }
    return Grid(table, columns)


def open_orders_grid(result: PlanFindings) -> Grid:
    """The table of the orders that are not closed: the late ones first, and then by due date."""
    jobs = result.jobs
    orders = jobs[jobs["is_order"] & (jobs["status"] != "closed")]
    orders = orders.assign(is_late=orders["timeliness"].isin(LATE_IN_WORDS)).sort_values(
        ["is_late", "finish_by", "planned_on"], ascending=[False, True, True], kind="stable"
    )
    undated = np.where(orders["status"] == "on-hold", "on hold", "no due date")
    shown = orders.assign(
        due=[_due_in_words(each) for each in orders["finish_by"]],
        vessel=orders["berth"].map(dict(enumerate(vessel_labels(result.strategy)))),
        on_time=orders["timeliness"].map(TIMELINESS_IN_WORDS).where(pd.notna, undated),
    )
    columns = {
        "work": ("Order", ""),
        "turbine": ("Turbine", ""),
        "due": ("Due", ""),
        "planned_on": ("Planned day", ""),
        "vessel": ("Vessel", ""),
        "on_time": ("On time", ""),
        "reason": ("Reason", ""),
    }
    return Grid(shown, columns, "jobs.csv")


def closed_orders_grid(result: PlanFindings) -> Grid:
    """The table of the orders that the plan takes as closed, each with what closed it."""
    jobs = result.jobs
    columns = {"work": ("Order", ""), "turbine": ("Turbine", ""), "reason": ("Reason", "")}
    return Grid(jobs[jobs["is_order"] & (jobs["status"] == "closed")], columns, "jobs.csv")


def progress_grid(result: PlanFindings) -> Grid:
    """The table of each turbine's hours of work, its next visit, its finish and its due dates."""
    jobs = result.jobs[~(result.jobs["is_order"] & (result.jobs["status"] == "closed"))]
    by_turbine, last_day = dict(list(jobs.groupby("turbine"))), result.plan["date"].max()
    rows = [
        _progress_of(name, by_turbine[name], last_day)
        for name in places_of(result.run["farm"])
        if name in by_turbine
    ]
    columns = {
        "turbine": ("Turbine", ""),
        "done": ("Hours done", "{:,.1f}"),
        "planned": ("Hours in this plan", "{:,.1f}"),
        "hours_left": ("Hours left after it", "{:,.1f}"),
        "planned_on": ("Next visit", ""),
        "finish": ("Expected finish", ""),
        "open": ("Open jobs, and when they are due", ""),
    }
    return Grid(pd.DataFrame(rows, columns=list(columns)), columns, "jobs.csv")


def _progress_of(turbine: str, jobs: pd.DataFrame, last_day: pd.Timestamp) -> dict[str, Any]:
    """One turbine's row of `progress_grid`. The plan knows of no finish after its `last_day`."""
    unfinished = jobs[jobs["status"] != "closed"].sort_values("finish_by", kind="stable")
    if not len(unfinished):
        finish = "done"
    elif unfinished["finished_on"].isna().any():
        finish = f"after {last_day:%Y-%m-%d}"
    else:
        finish = f"{unfinished['finished_on'].max():%Y-%m-%d}"
    return {
        "turbine": turbine,
        "done": (jobs["hours"] - jobs["hours_left_before"]).sum(),
        "planned": (jobs["hours_left_before"] - jobs["hours_left"]).sum(),
        "hours_left": jobs["hours_left"].sum(),
        "planned_on": unfinished["planned_on"].min(),
        "finish": finish,
        "open": ", ".join(
            job.work + f" (due {_due_in_words(job.finish_by)})" * pd.notna(job.finish_by)
            for job in unfinished.itertuples()
        ),
    }


def _due_in_words(due: pd.Timestamp) -> str | None:
    """A due date, with its time of day if it has one."""
    return None if pd.isna(due) else f"{due:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
