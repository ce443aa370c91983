"""The report of a plan: the day sheets, and then the coming days."""

from collections.abc import Iterator
from functools import partial

from wakeplan.report import plan_parts
from wakeplan.report.day_sheet import sheets_of
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plan_cost import pins_with_costs
from wakeplan.report.plots import trips
from wakeplan.results.schedule import PlanFindings


def answer(result: PlanFindings) -> list[str]:
    return [
        plan_parts.next_sailing_in_words(result, result.plan),
        *plan_parts.totals_in_words(result),
    ]


def sections(result: PlanFindings) -> Iterator[Section]:
    has_nights = result.study.campaign.window_h[1] > 24
    how_nights_are_dated = " A night shift has the date on which it begins." * has_nights
    for sheet in sheets_of(result):
        yield Section(sheet.title, sheet=sheet, is_wide=True)
    text = "The later days will change. Plan again with each new forecast."
    yield Section("The coming days", text, grid=plan_parts.days_grid(result), is_wide=True)
    if len((orders := plan_parts.open_orders_grid(result)).frame):
        text = "The planned day and the vessel are those of an order's next visit in this plan."
        yield Section("Open orders", text + how_nights_are_dated, grid=orders, is_wide=True)
    dates = result.trips["date"] if len(result.trips) else result.plan["date"]
    yield from plan_parts.weather_sections(result, dates.min())
    if len(result.trips):
        yield Section("Trips", grid=plan_parts.trips_grid(result))
    yield Section(
        "The forecast's wind",
        "Each day's representative wind: the cube mean of its speed over the working day.",
        partial(trips.coming_days, result),
    )
    if len((closed := plan_parts.closed_orders_grid(result)).frame):
        yield Section("Closed orders", grid=closed, is_wide=True)
    if len(pins := pins_with_costs(result)):
        columns = {"pin": ("Pin", ""), "subject": ("Subject", ""), "cost": ("Cost", "")}
        text = "What each pin adds to the expected cost, against the best plan without that pin."
        yield Section("Pins", text, grid=Grid(pins, columns, "pin_costs.csv"))
    if len((progress := plan_parts.progress_grid(result)).frame):
        text = (
            "The hours are those of one team, and a finished job counts with all of its estimated "
            "hours. The plan ends with its forecast, so it gives no later visit or finish. "
            "jobs.csv has each job."
        )
        yield Section(
            "Progress by turbine", text + how_nights_are_dated, grid=progress, is_wide=True
        )
    yield Section("The forecast", plan_parts.forecast_in_words(result), is_wide=True)
