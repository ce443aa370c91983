"""The report of a plan."""

from collections.abc import Iterator
from functools import partial

from wakeplan.notes import counted
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import trips
from wakeplan.results.schedule import Plan


def answer(result: Plan) -> list[str]:
    plan = result.plan
    going = plan[plan["decision"] == "go"]
    first = f"Wait on all {counted(len(plan), 'day')} of the forecast."
    for day in going[:1].itertuples():
        first = (
            f"Sail next on {day.date:%A %d %B}, with {day.technicians} technicians, to "
            f"{day.turbines}."
        )
    return [
        first,
        f"The plan sails on {len(going)} of {counted(len(plan), 'day')} and expects to lose "
        f"{plan['lost_mwh'].sum():,.1f} MWh.",
        *(
            f"It leaves {season.shifts_left} of the {season.shifts_required} turbine-shifts "
            f"of {season.season}. The chance of finishing that season is "
            f"{season.p_finish:.0%}: the share of past years that would, from there."
            for season in result.seasons
        ),
    ]


def sections(result: Plan) -> Iterator[Section]:
    columns = {
        "date": ("Date", ""),
        "decision": ("Decision", ""),
        "turbines": ("Turbines", ""),
        "technicians": ("Crew", "{:.0f}"),
        "lost_mwh": ("Loss, MWh", "{:,.1f}"),
        "reason": ("Reason", ""),
    }
    yield Section("Day by day", grid=Grid(result.plan, columns, "plan.csv"), is_wide=True)
    yield Section(
        "The forecast's wind", "Each day's representative wind.", partial(trips.coming_days, result)
    )
