"""The sentences, tables and drawings of a plan, for its report and for the desk's pages."""

from collections.abc import Iterator

import pandas as pd

from wakeplan.ledger.alerts.alert import percent
from wakeplan.notes import counted
from wakeplan.report.calls import places_of, time_at_sea, trip_label
from wakeplan.report.farm_map import day_map
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plan_cost import cost_in_words
from wakeplan.report.weather_charts import band_in_words, coming_days_charts
from wakeplan.results.schedule import PlanFindings


def next_sailing_in_words(result: PlanFindings, plan: pd.DataFrame) -> str:
    """The sentence on the first day that sails, of those rows of plan.csv."""
    going = plan[plan["decision"] == "go"]
    if not len(going):
        return f"Wait on all {counted(len(plan), 'day')} of the forecast."
    day = next(going.itertuples())
    vessels = counted(result.trips["berth"][result.trips["date"] == day.date].nunique(), "vessel")
    return (
        f"Sail next on {day.date:%A %d %B}: {vessels} with {day.technicians} technicians, to "
        f"{day.turbines}."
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
            f"It leaves {season.shifts_left} of the {season.shifts_required} turbine-shifts "
            f"of {season.season}. The chance of finishing that season is "
            f"{percent(season.p_finish)}: the share of past years that would, given the forecast."
            for season in result.seasons
            if season.shifts_required
        ),
    ]


def days_grid(result: PlanFindings) -> Grid:
    """The table of a plan's days, each with its decision and its reason."""
    columns = {
        "date": ("Date", ""),
        "decision": ("Decision", ""),
        "turbines": ("Turbines", ""),
        "technicians": ("Crew", "{:.0f}"),
        "lost_mwh": ("Loss, MWh", "{:,.1f}"),
        "workable": ("Workable", ""),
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
    text += f" {event} at {time}, {age} {'before' if hours >= 0 else 'after'} this plan was made."
    return text + " Its last day has passed." * (facts["last_hour"] < facts["planned"])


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
        "technicians": ("Crew", "{:.0f}"),
    }
    return Grid(table, columns)


def orders_grid(orders: pd.DataFrame) -> Grid:
    """The table of orders. Closed ones come last, so that they hide no open one."""
    columns = {
        "work": ("Order", ""),
        "turbine": ("Turbine", ""),
        "status": ("Status", ""),
        "reason": ("Reason", ""),
    }
    in_order = orders.sort_values("status", key=lambda each: each == "closed", kind="stable")
    return Grid(in_order, columns, "jobs.csv")


def progress_grid(result: PlanFindings) -> Grid:
    """The table of each turbine's hours of work: done, planned and left."""
    jobs = result.jobs[~(result.jobs["is_order"] & (result.jobs["status"] == "closed"))]
    jobs = jobs.assign(
        done=jobs["hours"] - jobs["hours_left_before"],
        planned=jobs["hours_left_before"] - jobs["hours_left"],
        open=jobs["work"].where(jobs["hours_left"] > 0),
        due=jobs["due"].where(jobs["hours_left"] > 0),
    )
    by_turbine = jobs.groupby("turbine").agg(
        {
            "done": "sum",
            "planned": "sum",
            "hours_left": "sum",
            "due": "min",
            "open": lambda names: ", ".join(names.dropna()),
        }
    )
    names = [name for name in places_of(result.run["farm"]) if name in by_turbine.index]
    columns = {
        "turbine": ("Turbine", ""),
        "done": ("Done", "{:,.1f}"),
        "planned": ("In this plan", "{:,.1f}"),
        "hours_left": ("Left after it", "{:,.1f}"),
        "open": ("Jobs left", ""),
        "due": ("Next due", ""),
    }
    return Grid(by_turbine.loc[names].reset_index(), columns, "jobs.csv")
