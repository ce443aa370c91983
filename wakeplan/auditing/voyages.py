"""The rules for vessels: their working days, weather limits, people aboard and sailing times."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Dates, Ints
from wakeplan.auditing.records import (
    DAY,
    EARLIEST_MINUTE,
    ROUNDING,
    Breach,
    Breaches,
    Schedule,
    most_at_once,
    overlapping,
    trip_keys,
)
from wakeplan.auditing.steps import is_on_fault
from wakeplan.site.calendar import is_in_any, is_on, part_days_of, whole_days_of

KM_PER_KNOT_MINUTE = 1.852 / 60


def fleet(schedule: Schedule) -> Breaches:
    trips, visits, names = schedule.trips, schedule.visits, schedule.strategy.vessel
    for table, rows in (("trips", trips), ("visits", visits)):
        berth = rows["berth"]
        is_other = np.array(names, object).take(berth, mode="clip") != rows["vessel"]
        is_other |= (berth < 0) | (berth >= len(names))
        yield Breach("fleet", table, is_other, "the strategy has no such vessel at that berth")
    again = pd.Series(trip_keys(trips)).duplicated().to_numpy(copy=True)
    in_shift = (trips["date"] // DAY * 100 + trips["berth"]) * 10 + schedule.shift
    so_far = most_at_once(in_shift, trips["departs"], trips["date"] + 9 * DAY, 1 + 0 * in_shift)
    stays_out = (schedule.of_vessel("stays_offshore") > 0) & schedule.is_routed
    again |= (so_far > schedule.of_vessel("trips_per_shift")) & ~stays_out
    again |= overlapping(trips["berth"], trips["departs"], trips["returns"])
    yield Breach("one-trip", "trips", again, "the vessel is on another trip")
    yield Breach("fleet", "visits", schedule.trip < 0, "no trip takes the team to this turbine")


def calendar(schedule: Schedule) -> Breaches:
    campaign, trips = schedule.study.campaign, schedule.trips
    dates = (trips["date"] // DAY).astype("datetime64[D]")
    is_closed = is_on(dates, campaign.days_off) | is_in_any(dates, campaign.blackout)
    if schedule.study.site.call_outs:
        is_closed &= np.isin(np.arange(trips.count), schedule.trip[~is_on_fault(schedule)])
    yield Breach("closed", "trips", is_closed, "the trip is on a day off or a blackout date")
    for berth, name in enumerate(schedule.strategy.vessel):
        vessel, is_its = schedule.study.vessels[name], trips["berth"] == berth
        in_yard = is_in_any(dates, whole_days_of(vessel.unavailable))
        for start, end in part_days_of(vessel.unavailable):
            in_yard |= (trips["departs"] < end) & (start < trips["returns"])
        yield Breach("unavailable", "trips", in_yard & is_its, "the vessel is unavailable")
        yield Breach(
            "port-call",
            "trips",
            is_port_call(vessel, dates) & is_its,
            "the vessel has a port call that day",
        )


def is_port_call(vessel: Any, dates: Dates) -> Bools:
    a_call = np.datetime64(vessel.port_call_on or "1970-01-05")
    every = vessel.port_call_days
    return (dates - a_call).astype(int) % every == 0 if every else np.zeros(len(dates), bool)


def has_day_in_port(vessel: Any, after: int, until: int) -> bool:
    """Whether the vessel has a port call or a day in the yard between two midnights."""
    dates = np.arange(after // DAY + 1, until // DAY + 1).astype("datetime64[D]")
    return bool(
        (is_port_call(vessel, dates) | is_in_any(dates, whole_days_of(vessel.unavailable))).any()
    )


def nights(schedule: Schedule) -> Breaches:
    """Check that only a vessel that stays offshore ends a trip at the farm, and starts there."""
    trips, is_astray = schedule.trips, np.zeros(schedule.trips.count, bool)
    stays_out = (schedule.of_vessel("stays_offshore") > 0) & schedule.is_routed
    for berth in np.unique(trips["berth"][stays_out]):
        vessel = schedule.study.vessels[
            schedule.strategy.vessel[berth % len(schedule.strategy.vessel)]
        ]
        own = np.flatnonzero(trips["berth"] == berth)
        own = own[trips["departs"][own].argsort()]
        is_astray[own[0]] = schedule.jobs is None and trips["starts_at"][own[0]] != ""
        for before, row in pairwise(own):
            dates = trips["date"][before], trips["date"][row]
            place = "" if has_day_in_port(vessel, *dates) else trips["ends_at"][before]
            could_go_in = trips["starts_at"][row] == "" and dates[1] - dates[0] > DAY
            is_astray[row] = trips["starts_at"][row] != place and not could_go_in
    known = np.array([*schedule.places.names, ""], object)
    for end in (trips["starts_at"], trips["ends_at"]):
        is_astray |= ((end != "") & ~stays_out) | ~pd.Series(end).isin(known).to_numpy()
    yield Breach(
        "position", "trips", is_astray, "the trip begins or ends where the vessel can't be"
    )


def hours(schedule: Schedule) -> Breaches:
    campaign, trips, visits = schedule.study.campaign, schedule.trips, schedule.visits
    opens, closes = (trips["date"] + round(60 * each) for each in campaign.window_h)
    start, end = trips["departs"], trips["returns"]
    if most := schedule.study.crew.max_hours:
        put_back = list(map(schedule.clock.minutes_put_back, start.tolist(), end.tolist()))
        too_long = end - start + np.array(put_back, int) > 60 * most + ROUNDING
        yield Breach("duty", "trips", too_long, "the trip lasts for more than crew.max_hours")
    if schedule.is_routed:
        outside = (schedule.shift < 0) | (end <= start)
        hours = "its site.shifts" if schedule.study.site.shifts else "campaign.window"
        yield Breach("window", "trips", outside, f"the vessel is at sea outside {hours}")
    else:
        start, end = np.minimum(start, opens), np.maximum(end, closes)
        off = np.abs(visits["drop_off"] - visits["date"] - 60 * campaign.shift_start_h) > ROUNDING
        off |= visits["pick_up"] - visits["date"] > 60 * campaign.shift_end_h + ROUNDING
        yield Breach("shift", "visits", off, "the visit does not keep to the shift of a fixed day")
    if schedule.weather:
        # On a wrong forecast a vessel may be sent and land no one.
        is_wasted = ~np.isin(np.arange(trips.count), schedule.trip) & schedule.strategy.has_forecast
        # A plan's standby is held for hours that its forecast expects to be past a limit.
        is_excused = is_wasted | (trips["standby"] & (schedule.jobs is not None))
        is_out = outside_limits(schedule, np.maximum(start, schedule.now), end)
        for key, is_outside in is_out.items():
            yield Breach(
                "weather",
                "trips",
                is_outside & ~is_excused,
                f"an hour of the trip is outside the vessel's {key}",
            )
        # A margin is held against the weather that was expected, so a wrong forecast can't show it.
        margin = schedule.of_vessel("margin_minutes")
        if margin.any() and (schedule.jobs is not None or not schedule.strategy.has_forecast):
            aboard = np.full(trips.count + 1, EARLIEST_MINUTE)
            np.maximum.at(aboard, schedule.trip, visits["pick_up"])
            aboard = aboard[:-1] + np.ceil(schedule.of_vessel("transfer_minutes")).astype(int)
            closes_in = np.any(
                list(outside_limits(schedule, aboard, aboard + margin).values()), axis=0
            )
            is_late = closes_in & (margin > 0) & np.isin(np.arange(trips.count), schedule.trip)
            is_late &= ~is_excused
            yield Breach(
                "margin",
                "trips",
                is_late,
                "the last team is not aboard margin_minutes before the weather passes a limit",
            )


def outside_limits(schedule: Schedule, start: Ints, end: Ints) -> dict[str, Bools]:
    """Whether each trip has an hour outside a limit from `start` to `end`, by the limit's key."""
    assert schedule.weather
    found = {
        key: ~(
            schedule.worst(getattr(schedule.weather, field), start, end) < schedule.of_vessel(key)
        )
        for field, key in (
            ("wave_height_m", "max_wave_height"),
            ("wind_speed_10m", "max_wind_speed"),
        )
    }
    if (visibility := schedule.weather.visibility_m) is not None:
        least = -schedule.worst(-np.nan_to_num(visibility, nan=np.inf), start, end)
        found["min_visibility_m"] = least < schedule.of_vessel("min_visibility_m")
    return found


def people(schedule: Schedule) -> Breaches:
    study = schedule.study
    strategy = schedule.strategy
    trips = schedule.trips
    visits = schedule.visits
    # The papers' model fills its sets whatever the seats, and warns of it.
    if schedule.is_routed or study.work or strategy.has_crew_risk:
        too_many = trips["technicians"] > schedule.of_vessel("seats")
        yield Breach("seats", "trips", too_many, "more people are aboard than the vessel has seats")
    if ceiling := study.crew.technicians:
        offshore = most_at_once(
            trips["date"] // DAY * 10 + schedule.shift,
            trips["departs"],
            trips["returns"],
            trips["technicians"],
        )
        yield Breach(
            "crew", "trips", offshore > ceiling, "more people are offshore than crew.technicians"
        )
    _, first = np.unique(schedule.stay, return_index=True)
    team = np.zeros(len(first), int)
    np.maximum.at(team, schedule.stay, visits["technicians"])
    trip, times = schedule.trip[first], (visits["drop_off"][first], visits["pick_up"][first])
    teams, ashore = most_at_once(trip, *times, 1 + 0 * team), most_at_once(trip, *times, team)
    most = np.take(strategy.teams_by_berth, visits["berth"][first], mode="clip")
    too_many = (teams > most)[schedule.stay]
    yield Breach("teams", "visits", too_many, "more teams are out at once than the strategy allows")
    too_many = (ashore > np.append(trips["technicians"], 10**9)[trip])[schedule.stay]
    yield Breach(
        "people", "visits", too_many, "more people are on turbines than came on the vessel"
    )


def way(schedule: Schedule) -> Breaches:
    """Check that each trip has time for its transfers, and for straight legs at its speed."""
    trips, visits, farm = schedule.trips, schedule.visits, schedule.places
    _, first = np.unique(schedule.stay, return_index=True)
    first = first[schedule.trip[first] >= 0]
    visit = np.tile(first, 2)
    trip, turbine = schedule.trip[visit], schedule.turbine[visit]
    transfer = schedule.of_vessel("transfer_minutes")[trip] * schedule.is_routed
    speed = schedule.of_vessel("speed_knots")[trip] * KM_PER_KNOT_MINUTE
    begins = np.concatenate(
        [visits["drop_off"][first] - transfer[: len(first)], visits["pick_up"][first]]
    )
    place_km = (farm.x_m + 1j * farm.y_m) / 1000
    port_km = (
        schedule.port_km[turbine]
        if schedule.is_routed
        else schedule.port_km[: len(schedule.farm)].mean()
    )
    ends = (pd.Index(farm.names).get_indexer(trips[key])[trip] for key in ("starts_at", "ends_at"))
    km_out, km_back = (
        np.where(at < 0, port_km, np.abs(place_km[at] - place_km[turbine])) for at in ends
    )
    slack = 1e-6 if schedule.is_routed else ROUNDING
    too_soon = begins < trips["departs"][trip] + km_out / speed - slack
    too_soon |= trips["returns"][trip] < begins + transfer + km_back / speed - slack
    if schedule.is_routed:
        order = np.lexsort((begins, trip))
        before, after = order[:-1], order[1:]
        km = np.abs(place_km[turbine[after]] - place_km[turbine[before]])
        arrives = (begins + transfer)[before] + km / speed[after]
        too_soon[after] |= (trip[after] == trip[before]) & (begins[after] < arrives - slack)
    found = np.isin(schedule.stay, schedule.stay[visit[too_soon & (begins > schedule.now)]])
    yield Breach(
        "sailing",
        "visits",
        found,
        "the vessel has too little time to sail a leg or transfer a team",
    )
