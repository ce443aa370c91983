"""The rules for work: what each job needs of its visits, and how it stops its turbine."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.auditing.records import (
    DAY,
    EARLIEST_MINUTE,
    ROUNDING,
    Breach,
    Breaches,
    Schedule,
    minutes_of,
)
from wakeplan.site.calendar import date_in, first_from
from wakeplan.work.kinds import WorkKind


class Work(NamedTuple):
    kind: WorkKind
    #: The hours of one job on each turbine; 0 if it has none. The last entry is for unknown
    #: turbines.
    hours: Floats
    #: The first minute at which work may start on each turbine. Only a plan's orders have this,
    #: since they keep to no season.
    opens: Ints | None = None


def works_of(schedule: Schedule) -> Iterator[Work]:
    if schedule.jobs is None:
        yield from _of_study(schedule)
        return
    kinds = {each.kind.name: each.kind for each in _of_study(schedule)}
    places = pd.Index(schedule.places.names)
    for name, rows in unclosed_jobs(schedule.jobs).groupby("work", sort=False):
        turbine = places.get_indexer(rows["turbine"].astype(str))
        left = rows["hours_left_before"].to_numpy(float)
        kind, hours = kinds.get(name, WorkKind(name="order", hours=1)), np.zeros(len(places) + 1)
        np.add.at(hours, turbine, left)
        if not rows["is_order"].astype(str).eq("True").any():
            yield Work(kind, hours)
            continue
        share, opens = rows["power_left"].astype(float).min(), np.full(len(hours), 2**62)
        # A fault is mended only after it came, and an order on hold not at all.
        came = np.where(rows["power_left"].astype(float) < 1, minutes_of(rows["since"]), -(2**62))
        first = np.maximum(minutes_of(rows["not_before"]), came)
        np.minimum.at(opens, turbine, np.where(rows["status"] == "on-hold", 2**62, first))
        if "stops" in rows:  # release 0.2.0 wrote no such column
            kind = kind.model_copy(update={"stops": rows["stops"].iloc[0]})
        is_fault = share < 1 and not (kind.stops == "until-done" and not kind.is_fault)
        own = {
            "name": name,
            "technicians": rows["technicians"].astype(int).min(),
            "hours": left[left > 0].min(initial=8760),
        }
        own |= {
            "failures_per_year": 0 if is_fault else None,
            "power_left": share if is_fault else None,
        }
        yield Work(kind.model_copy(update=own), hours, opens)


def unclosed_jobs(jobs: pd.DataFrame) -> pd.DataFrame:
    """A plan's jobs without its closed orders. Release 0.2.0 wrote no column status."""
    jobs = jobs.astype({"work": str}).assign(status=jobs.get("status", ""))
    return jobs[(jobs["status"] != "closed") | (jobs["is_order"].astype(str) != "True")]


def _is_overdue(schedule: Schedule, name: str) -> Bools:
    """Whether each visit comes after the due day of a plan's job of that name on its turbine."""
    due = np.full(len(schedule.places) + 1, 2**62)
    if schedule.jobs is not None:
        jobs = unclosed_jobs(schedule.jobs)
        jobs = jobs[(jobs["work"] == name) & jobs["due"].notna()]
        turbine = pd.Index(schedule.places.names).get_indexer(jobs["turbine"].astype(str))
        np.minimum.at(due, turbine, minutes_of(jobs["due"]))
    return schedule.visits["date"] > due[schedule.turbine]


def _of_study(schedule: Schedule) -> Iterator[Work]:
    study, names, name_of = schedule.study, schedule.places.names, schedule.places.name_of
    turbines = schedule.farm.names
    for kind in study.work:
        needed = np.isin(names, [name_of(each) or "" for each in kind.turbines or turbines])
        kind = kind.model_copy(update={"hours": kind.hours + kind.diagnosis_hours})
        yield Work(kind, np.append(kind.hours * needed, 0))
    if not study.work:
        own = {name_of(name): hours for name, hours in study.campaign.turbine_hours.items()}
        hours = [own.get(name, study.campaign.hours_per_turbine) for name in turbines]
        yield Work(
            WorkKind(name="service", hours=1), np.pad(hours, (0, len(names) + 1 - len(hours)))
        )


def jobs(schedule: Schedule) -> Breaches:
    visits, works = schedule.visits, list(works_of(schedule))
    is_known = np.zeros(visits.count, bool)
    for kind, hours, opens in works:
        own = visits["work"] == kind.name
        is_known |= own & (hours[schedule.turbine] > 0)
        team = kind.technicians or schedule.study.crew.technicians_per_turbine
        yield Breach(
            "team",
            "visits",
            own & (visits["technicians"] < team),
            "the team is too small for the work",
        )
        if kind.vessels:
            is_other = own & ~np.isin(visits["vessel"], kind.vessels)
            yield Breach("vessels", "visits", is_other, "the trip's vessel can't do this work")
        if kind.max_hub_wind and schedule.weather:
            wind = schedule.worst(
                schedule.weather.wind_speed_hub, visits["drop_off"], visits["pick_up"]
            )
            is_windy = own & ~(wind < kind.max_hub_wind)
            yield Breach(
                "hub-wind",
                "visits",
                is_windy,
                "an hour of the visit is not under the work's max_hub_wind",
            )
        if opens is not None:
            is_early = own & (visits["drop_off"] < opens[schedule.turbine])
            yield Breach("not_before", "visits", is_early, "the order is not open to work yet")
            done = np.bincount(schedule.turbine % len(hours), visits["hours"] * own, len(hours))
            too_much = own & (60 * (done - hours) > 1)[schedule.turbine]
            yield Breach("overwork", "visits", too_much, "the job gets more hours than it needs")
        elif not kind.is_fault:
            yield from _routine(schedule, Work(kind, hours), own)
    yield Breach("work", "visits", ~is_known, "the study has no such work on that turbine")
    minutes = 60 * np.bincount(schedule.stay, visits["hours"])[schedule.stay]
    too_much = minutes > visits["pick_up"] - visits["drop_off"] + 2 * ROUNDING
    yield Breach(
        "hours",
        "visits",
        too_much | (visits["hours"] <= 0),
        "the hours of work are not positive, or exceed the team's time on the turbine",
    )


def seasons_of(schedule: Schedule) -> Ints:
    """The year in which each visit's season started."""
    dates = (schedule.visits["date"] // DAY).astype("datetime64[D]")
    years = dates.astype("datetime64[Y]").astype(int) + 1970
    known, at = np.unique(years, return_inverse=True)
    opens = np.array([date_in(year, schedule.study.campaign.season[0]) for year in known], "M8[D]")
    return years - (dates < opens[at])


def _routine(schedule: Schedule, work: Work, own: Bools) -> Breaches:
    visits, season, start = schedule.visits, schedule.study.campaign.season, schedule.strategy.start
    years, at = np.unique(seasons_of(schedule), return_inverse=True)

    def minute_of(month_day: str) -> Ints:
        days = [first_from(date_in(year, season[0]), month_day) for year in years]
        return DAY * np.array(days, "M8[D]").astype(int)[at]

    keeps_dates = own & ~_is_overdue(schedule, work.kind.name)
    is_late = keeps_dates & (visits["date"] > minute_of(season[1]))
    yield Breach("season", "visits", is_late, "routine work is done after the season has ended")
    for key, first in (("not_before", work.kind.not_before), ("start", start)):
        # A campaign that a plan's log shows under way has started, whenever it should have.
        if first not in (None, "best") and (key != "start" or schedule.jobs is None):
            is_early = keeps_dates & (visits["date"] < minute_of(first))
            yield Breach(key, "visits", is_early, f"the visit is before the date that {key} sets")
    job = at * len(work.hours) + schedule.turbine % len(work.hours)
    done = np.bincount(job, visits["hours"] * own)[job]
    too_much = (
        own & (work.hours[schedule.turbine] > 0) & (60 * (done - work.hours[schedule.turbine]) > 1)
    )
    yield Breach("overwork", "visits", too_much, "the job gets more hours than it needs")


def standstills(schedule: Schedule) -> Breaches:
    visits, stops = schedule.visits, schedule.stops
    turbine, is_still = schedule.turbines_of(stops), stops["power_left"] == 0
    names = [work.kind.name for work in works_of(schedule)]
    is_odd = (turbine < 0) | ~np.isin(stops["work"], names) | (stops["end"] < stops["start"])
    yield Breach(
        "stop",
        "stops",
        is_odd,
        "the stop names an unknown turbine or work, or ends before it starts",
    )
    # A job that ends before others of its stay lets the turbine go by their time.
    others = np.bincount(schedule.stay, visits["hours"])[schedule.stay] - visits["hours"]
    ends = visits["pick_up"] - np.ceil(60 * others - 1e-3).astype(int)
    for kind, *_ in works_of(schedule):
        own, its = visits["work"] == kind.name, stops["work"] == kind.name
        start, end = visits["drop_off"].copy(), visits["pick_up"]
        if kind.stops == "until-done" and not kind.is_fault:
            job = np.unique(seasons_of(schedule) * 10**4 + schedule.turbine, return_inverse=True)[1]
            first = np.full(visits.count, 2**62)
            np.minimum.at(first, job[own], start[own])
            start = np.where(own, first[job], start).clip(schedule.now)
        if kind.stops == "until-done" or (kind.is_fault and not kind.power_left):
            end = ends
        if kind.stops != "never":
            is_stopped = _covered(schedule.turbine, start, end, turbine, stops, is_still)
            is_stopped |= schedule.turbine >= len(schedule.farm)  # no other place makes power
            yield Breach(
                "stops",
                "visits",
                own & ~is_stopped,
                "the turbine runs while this work should stop it",
            )
        if kind.is_fault and kind.power_left != 1:
            is_fault = its & (stops["power_left"] == (kind.power_left or 0))
            yield from _faults(schedule, kind, own, is_fault, turbine)
        elif kind.stops != "until-done":
            stays = {"start": visits["drop_off"], "end": visits["pick_up"]}
            has_team = _covered(turbine, stops["start"], stops["end"], schedule.turbine, stays, own)
            is_idle = its & (~has_team | (kind.stops == "never"))
            yield Breach(
                "stops",
                "stops",
                is_idle,
                "the turbine is stopped at a time when this work does not stop it",
            )


def _faults(
    schedule: Schedule, kind: WorkKind, own: Bools, is_fault: Bools, turbine: Ints
) -> Breaches:
    visits, stops, campaign = schedule.visits, schedule.stops, schedule.study.campaign
    departs = np.append(schedule.trips["departs"], 0)[schedule.trip]
    is_told_at_sea = schedule.jobs is not None or schedule.strategy.replan == "live"
    departs = np.where((schedule.trip < 0) | is_told_at_sea, visits["drop_off"], departs)
    is_known = _covered(schedule.turbine, departs, visits["drop_off"] + 1, turbine, stops, is_fault)
    is_known |= schedule.turbine >= len(schedule.farm)
    yield Breach("fault", "visits", own & ~is_known, "the vessel left before the fault occurred")

    # A stop that ends within its year, and before the last trip is home, ends by repair.
    overhang = max(0, *(closes - DAY for _, closes in schedule.shifts.values()))
    if schedule.is_routed:
        overhang = min(overhang, schedule.first_opening)
    new_year = campaign.season[0] if campaign.spans_new_year else "01-01"
    days = ((stops["end"] - overhang) // DAY).astype("datetime64[D]")
    is_cut = ((stops["end"] - overhang) % DAY == 0) & np.char.endswith(days.astype(str), new_year)
    is_cut |= stops["end"] >= schedule.trips["returns"].max(initial=EARLIEST_MINUTE)
    if schedule.jobs is not None:  # a plan cuts a stop where one season hands over to the next
        goes_on = (turbine * 2**32 + stops["start"])[is_fault]
        is_cut |= np.isin(turbine * 2**32 + stops["end"], goes_on)
    mended = np.flatnonzero(is_fault & ~is_cut & ~_is_cleared_from_shore(schedule, kind))
    keys = turbine[mended] * 2**32 + stops["end"][mended]
    mended, keys = mended[keys.argsort()], np.sort(keys)
    earliest = turbine[mended] * 2**32 + EARLIEST_MINUTE
    count = np.arange(len(keys)) - keys.searchsorted(earliest) + 1
    worked = (schedule.turbine * 2**32 + visits["drop_off"])[own]
    so_far, worked = np.append(0, visits["hours"][own][worked.argsort()].cumsum()), np.sort(worked)
    hours = so_far[worked.searchsorted(keys)] - so_far[worked.searchsorted(earliest)]
    too_soon = np.zeros(stops.count, bool)
    too_soon[mended] = hours < count * (kind.hours - 1e-3)
    yield Breach(
        "repair", "stops", too_soon, "the turbine restarts before the repair's hours are worked"
    )


def _is_cleared_from_shore(schedule: Schedule, kind: WorkKind) -> Bools:
    """Whether each stop ends when a fault of that kind would if it were cleared from shore."""
    stops = schedule.stops
    if schedule.jobs is None:
        return (stops["end"] - stops["start"] <= round(60 * kind.remote_hours)) & (
            kind.remote_share > 0
        )
    cleared = schedule.jobs.reindex(columns=["work", "cleared_at"]).astype({"work": str})
    return np.isin(stops["end"], minutes_of(cleared["cleared_at"][cleared["work"] == kind.name]))


def _covered(
    turbine: Ints, start: Ints, end: Ints, of: Ints, spans: dict[str, Ints], chosen: Bools
) -> Bools:
    """Whether each `turbine`'s time from `start` to `end` lies within its `chosen` spans.

    `of` gives the turbine that each of the `spans` belongs to.
    """
    starts, ends = ((of * 2**32 + spans[edge])[chosen] for edge in ("start", "end"))
    order = starts.argsort()
    starts, reached = starts[order], np.maximum.accumulate(ends[order])
    is_new = starts > np.append(-math.inf, reached[:-1])
    last = np.append(np.flatnonzero(is_new)[1:], len(starts))[: is_new.sum()] - 1
    until = np.append(-(2**62), reached[last])[
        starts[is_new].searchsorted(turbine * 2**32 + start, "right")
    ]
    return until >= turbine * 2**32 + end
