"""The tables that give each trip, visit and stop its times. They show the first replication."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.ledger.ledger import Ledger
from wakeplan.model.minutes import DAY, day_number
from wakeplan.site.calendar import clock_of

#: The `status` of a visit that finishes its job. Other visits have a blank status.
DONE = "done"
#: The columns that hold a date and a time of day.
TIME_COLUMNS = ("drop_off", "pick_up", "start", "end", "departs", "returns", "latest_pick_up")
#: The separator between names in a `people` cell.
BETWEEN_NAMES = "; "


def times_of(minutes: Floats | Ints) -> Dates:
    """Convert minutes since 1970 to datetimes, rounded to the minute."""
    return (60 * np.rint(minutes).astype(np.int64)).astype("datetime64[s]")


def stacked_rows(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Concatenate tables with the same columns. Empty ones are skipped, to keep column types."""
    return pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)


def timetable(ledger: Ledger) -> dict[str, pd.DataFrame]:
    """trips.csv, visits.csv, stops.csv and a roster's manifest.csv, each with its `year` first."""
    book, places = ledger.book, ledger.losses.engine.model.farm.places
    years, vessels = book.of_periods(lambda each: each.year), np.array(ledger.fleet.strategy.vessel)
    trips, visits, stops = book.trips, book.visits, ledger.stops
    names = np.array([*places.names, ""], object)  # the port has none
    turbines = names[ledger.turbine_of]
    shifts = np.array([each.name for each in ledger.fleet.campaign.shifts], object)
    work = book.of_jobs(lambda each: each.job.name, object)
    trip_columns = {
        "year": years[trips["period"]],
        "date": times_of(DAY * trips["day"]),
        "vessel": vessels[trips["berth"]],
        **{name: trips[name] for name in ("technicians", "planned", "served")},
        **{name: trips[name] for name in ("p_transfer", "p_seasick")},
        "cost": ledger.trip_costs.total,
        "co2_t": ledger.co2_tonnes,
        "berth": trips["berth"],
        **{name: times_of(trips[name]) for name in ("departs", "returns")},
        "distance_km": trips["km"],
        "trip": trips["trip"].astype(int),
        "shift": shifts[trips["shift"]],
        "latest_pick_up": times_of(trips["latest_pick_up"]),
        **{name: names[trips[name]] for name in ("starts_at", "ends_at")},
        "standby": trips["standby"],
    }
    visits = visits[visits["replication"] == 0]
    visit_columns = {
        "year": years[book.period_of[visits["job"]]],
        "date": times_of(DAY * visits["day"]),
        "vessel": vessels[visits["berth"]],
        "berth": visits["berth"],
        "turbine": turbines[visits["job"]],
        "work": work[visits["job"]],
        "technicians": book.of_jobs(lambda each: each.job.technicians, int)[visits["job"]],
        **{name: times_of(visits[name]) for name in ("drop_off", "pick_up")},
        "hours": (visits["minutes"] / 60).round(12),
        "status": np.where(visits["finishes_job"], DONE, ""),
        **{name: visits[name].astype(int) for name in ("trip", "stay")},
        "people": list(map(BETWEEN_NAMES.join, book.teams)) or [""] * len(visits),
    }
    is_first = stops["replication"] == 0
    stops = stops[is_first]
    stop_columns = {
        "year": years[book.period_of[stops["job"]]],
        "turbine": turbines[stops["job"]],
        "work": work[stops["job"]],
        **{name: times_of(stops[name]) for name in ("start", "end")},
        "power_left": stops["power_left"],
        "lost_mwh": ledger.stop_loss.mwh[is_first],
        "lost_revenue": ledger.stop_loss.revenue[is_first],
    }
    is_first = trips["replication"] == 0
    tables = {
        "trips": pd.DataFrame({name: each[is_first] for name, each in trip_columns.items()}),
        "visits": pd.DataFrame(visit_columns),
        "stops": pd.DataFrame(stop_columns),
    }
    if ledger.fleet.hire.crew.roster:
        tables["manifest"] = _manifest(tables["trips"], book.crews)
    return tables


def _manifest(trips: pd.DataFrame, crews: Sequence[tuple[str, ...]]) -> pd.DataFrame:
    """manifest.csv: a row for each technician on each trip."""
    rows = trips[["year", "date", "vessel", "berth", "trip"]]
    rows = rows.loc[rows.index.repeat(list(map(len, crews)))].reset_index(drop=True)
    return rows.assign(technician=np.array([name for crew in crews for name in crew], object))


def schedule_table(ledger: Ledger, wind: Floats, representative_mwh: Floats) -> pd.DataFrame:
    """schedule.csv: a row for each span in which the same turbines stand still.

    `wind` is each span's representative wind, and `representative_mwh` its loss in that wind.
    """
    book, (spans, loss) = ledger.book, (ledger.downtime.spans, ledger.downtime.span_loss)
    first = np.flatnonzero(spans.case % book.replications == 0)
    days, names = ledger.span_days[first], np.array(ledger.losses.engine.model.farm.names, object)
    midnights_h = 24 * (days - day_number(ledger.losses.weather.first_day))
    columns = {
        "year": book.of_periods(lambda each: each.year)[spans.case[first] // book.replications],
        "date": times_of(DAY * days),
        "start": list(map(clock_of, (spans.start_h[first] - midnights_h).tolist())),
        "end": list(map(clock_of, (spans.end_h[first] - midnights_h).tolist())),
        "turbines": [" ".join(names[row]) for row in spans.stopped[first]],
        "lost_mwh": loss.mwh[first],
        "lost_representative_mwh": representative_mwh[first],
        "lost_revenue": loss.revenue[first],
        "wind_direction_deg": wind[first, 0],
        "wind_speed_10m": wind[first, 1],
    }
    return pd.DataFrame(columns)


def day_columns(ledger: Ledger, p_success: Sequence[float]) -> list[dict[str, Any]]:
    """The plan.csv columns that say what the vessels do and what is lost, as a dict for each date.

    `p_success` has, for each trip, the share of its teams that can expect to work.
    """
    book, farm, rows = ledger.book, ledger.losses.engine.model.farm, []
    days = book.periods[0].dates.astype(int)
    day_of_span = (ledger.span_days - days[0]).clip(0, len(days) - 1)
    lost_mwh = np.bincount(day_of_span, ledger.downtime.span_loss.mwh, len(days)).astype(float)
    for day, lost in zip(days.tolist(), lost_mwh.tolist(), strict=True):
        sails, visits = book.trips["day"] == day, book.visits[book.visits["day"] == day]
        row = {
            "decision": "go" if sails.any() else "wait",
            "turbines": farm.places.name_set(np.unique(ledger.turbine_of[visits["job"]])),
            "technicians": int(book.trips["technicians"][sails].sum()),
            "lost_mwh": lost,
            "start": "",
            "end": "",
        }
        if len(visits):
            row["start"] = clock_of(visits["drop_off"].min() / 60 - 24 * day)
            row["end"] = clock_of(visits["pick_up"].max() / 60 - 24 * day)
            row["p_success"] = np.average(p_success, weights=book.trips["served"] * sails)
        rows.append(row)
    return rows
