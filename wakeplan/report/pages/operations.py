"""The sections of a hindcast's report that show faults, routes and times."""

import base64
import gzip
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.notes import counted
from wakeplan.report.calls import places_of, vessel_labels
from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.warranty import (
    P90_MEANS,
    availability_columns,
    few_years_caution,
    warranty_in_words,
)
from wakeplan.results.schedule import Hindcast
from wakeplan.site.shifts import shifts_of

#: The most rows of visits and stops that a page carries. Past that, it has the last years only.
MOST_TIMED_ROWS = 400_000


def sections(result: Hindcast) -> Iterator[Section]:
    if result.work is not None:
        yield Section(
            "Availability",
            "Means per year. The time to repair runs from a fault to the turbine's restart.",
            grid=_availability_grid(result),
            is_wide=True,
            in_overview=True,
        )
        yield _warranty_section(result)
        columns = {
            "strategy": ("Strategy", ""),
            "work": ("Work", ""),
            "jobs": ("Jobs a year", "{:,.1f}"),
            "jobs_done": ("Jobs done", "{:,.1f}"),
            "lost_mwh": ("Energy lost, MWh a year", WHOLE),
            "time_to_repair_h": ("Hours to repair", "{:,.1f}"),
        }
        text = "Where a turbine has several stops at once, its loss goes to the oldest fault."
        yield Section(
            "Loss by kind of work", text, grid=Grid(result.work, columns, "work.csv"), is_wide=True
        )
    if result.work is not None or any(each.is_routed for each in result.study.strategies):
        years = result.run["years"]
        shown = years[
            -max(
                len(years) * MOST_TIMED_ROWS // max(len(result.visits) + len(result.stops), 1), 1
            ) :
        ]
        text = (
            "Choose a day, or click on a day or a trip. On the map, orange turbines had a fault "
            "that morning. On a routed day, arrows show the direction of travel, and the numbers "
            "are those of the drop-offs and pick-ups in the list."
        )
        text += f" Years before {shown[0]} are in visits.csv and stops.csv." * (shown != years)
        yield Section(
            "Any week, and a day's routes",
            text,
            widget="week",
            data=lambda: _week_data(result, shown),
            is_wide=True,
        )


def _warranty_section(result: Hindcast) -> Section:
    warranty, weather_years = result.study.sizing.availability, len(result.run["years"])
    columns = {"strategy": ("Strategy", "")} | availability_columns(warranty)
    text = (
        f"{P90_MEANS} They rest on {counted(weather_years, 'year')} of weather, each simulated "
        f"once for each replication.{few_years_caution(weather_years)}"
    )
    if warranty:
        chances = result.summary.set_index("strategy")["availability_chance"]
        meeting = ", ".join(chances.index[chances >= warranty.in_years - 1e-9]) or "no strategy"
        text += f" The warranty, {warranty_in_words(warranty)}, is met by {meeting}."
    columns["years_simulated"] = "Years simulated", WHOLE
    grid = Grid(result.summary, columns, "summary.csv", result.headline.best)
    return Section("Availability in a middling and a bad year", text, grid=grid, is_wide=True)


def _availability_grid(result: Hindcast) -> Grid:
    columns = {
        "strategy": ("Strategy", ""),
        "lost_routine_mwh": ("Lost to routine work, MWh", WHOLE),
        "lost_fault_mwh": ("Lost to faults, MWh", WHOLE),
        "time_availability": ("Time availability", "{:.2%}"),
        "energy_availability": ("Energy availability", "{:.2%}"),
        "time_to_repair_h": ("Hours to repair", "{:,.1f}"),
        "jobs_late": ("Jobs late", "{:,.1f}"),
        "jobs_overran": ("Jobs that overran", "{:,.1f}"),
    }
    return Grid(result.summary, columns, "summary.csv", result.headline.best)


def _week_data(result: Hindcast, years: list[int]) -> dict[str, Any]:
    study, farm = result.study, result.run["farm"]
    is_fault = {each.name: each.is_fault for each in study.work} or {"service": False}
    turbines, work = pd.Index(list(places_of(farm))), pd.Index(list(is_fault))

    def packed(strategy: str) -> str:
        trips, visits, stops = (
            table[(table["strategy"] == strategy) & (table["year"] >= years[0])]
            for table in (result.trips, result.visits, result.stops)
        )
        late = (trips["date"] - trips["departs"].dt.normalize()) // pd.Timedelta(minutes=1)
        tables = {
            "trips": _spans(
                trips,
                "departs",
                "returns",
                berth=trips["berth"],
                technicians=trips["technicians"],
                late=late,
                **{end: turbines.get_indexer(trips[end]) for end in ("starts_at", "ends_at")},
            ),
            "visits": _spans(
                visits,
                "drop_off",
                "pick_up",
                berth=visits["berth"],
                stay=visits["stay"],
                turbine=turbines.get_indexer(visits["turbine"]),
                work=work.get_indexer(visits["work"]),
            ),
            "stops": _spans(
                stops,
                "start",
                "end",
                derated=stops["power_left"] > 0,
                turbine=turbines.get_indexer(stops["turbine"]),
                work=work.get_indexer(stops["work"]),
            ),
        }
        text = json.dumps(tables, separators=(",", ":"))
        return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()

    visits = result.visits
    best = visits[(visits["strategy"] == result.headline.best) & (visits["year"] == years[-1])]
    season = study.campaign.season_days(years[-1])
    return {
        "names": list(turbines),
        "x": [x for x, _ in places_of(farm).values()],
        "y": [y for _, y in places_of(farm).values()],
        "port": farm.get("port"),
        "work": list(is_fault),
        "is_fault": list(is_fault.values()),
        "opens": round(60 * study.campaign.with_shifts(shifts_of(study.site.shifts)).window_h[0]),
        "spans": [[str(days[0]), str(days[-1])] for days in map(study.campaign.year_days, years)],
        "day": str(best["date"].iloc[len(best) // 2] if len(best) else season[0])[:10],
        "first": [each.name for each in study.strategies].index(result.headline.best),
        "strategies": [
            {
                "name": each.name,
                "vessels": vessel_labels(each),
                "is_routed": each.is_routed,
                "tables": packed(each.name),
            }
            for each in study.strategies
        ],
    }


def _spans(table: pd.DataFrame, start: str, end: str, **columns: Any) -> dict[str, list[int]]:
    """A table of time spans as lists of whole numbers, for the report's script.

    Each start is given as the minutes since the one before, which compresses well.
    """
    starts, ends = (table[name].to_numpy("datetime64[m]").astype(int) for name in (start, end))
    columns |= {"step": np.diff(starts, prepend=0), "length": ends - starts}
    return {name: np.asarray(values, int).tolist() for name, values in columns.items()}
