"""Where and when each vessel can take up a new course. Times are minutes from 1970."""

from typing import NamedTuple

import numpy as np

from wakeplan.model.past_trips import PastTrips
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import NO_SHIFT, Stay, Voyage
from wakeplan.planner.logistics import UNLIMITED, Logistics


class VesselStart(NamedTuple):
    """Where and when a vessel can take up a new course, and the state of its voyage then."""

    time: int
    #: The place of work that the vessel is beside at `time`; None for the port.
    place: int | None
    #: The km that the voyage has covered by `time`, and the voyage's number on its date.
    km: float
    trip: int
    #: The trips that the vessel may still make in the shift, counting this one.
    trips_left: int
    #: The voyage that it is on, if it is under way.
    voyage: Voyage | None = None
    #: The voyage's stays whose teams are back aboard by `time`; and those whose teams are out.
    fetched: tuple[Stay, ...] = ()
    out: tuple[Stay, ...] = ()

    @property
    def is_day_paid(self) -> bool:
        """Whether the vessel's day rate is due already, whatever it does now."""
        return self.trip > 0 or self.place is not None


def vessel_start(
    logistics: Logistics, state: SiteState, day: int, shift: int, berth: int
) -> VesselStart | None:
    """The vessel's start in that shift; None if it has made its trips or can't be redirected."""
    voyage, left = state.voyages.get(berth), trips_left(logistics, state.past, day, shift, berth)
    if voyage and voyage.key == (day, shift, berth) and logistics.is_routed:
        return None if voyage.is_settled else _under_way(logistics, voyage, state.time, left)
    if left <= 0 or (voyage and (voyage.shift != NO_SHIFT or not logistics.is_routed)):
        return None
    place, km_to_port = place_at_farm(logistics, state.past, day, berth), 0.0
    if place is None and berth in state.past.latest:
        km_to_port = logistics.km(state.past.latest[berth][-1].ends_at, None)
    time = max(state.time, voyage.returns) if voyage else state.time
    return VesselStart(time, place, km_to_port, len(state.past.on_day(berth, day)), left)


def trips_left(logistics: Logistics, past: PastTrips, day: int, shift: int, berth: int) -> int:
    """The number of trips that the vessel may make in that shift, beyond those it has finished."""
    if logistics.stays_offshore[berth]:
        return UNLIMITED
    made = sum(each.shift == shift for each in past.on_day(berth, day))
    return logistics.vessels[berth].trips_per_shift - made


def place_at_farm(logistics: Logistics, past: PastTrips, day: int, berth: int) -> int | None:
    """Where its last trip left the vessel, unless it has had a day in port by `day`."""
    if berth not in past.latest or (last := past.latest[berth][-1]).ends_at is None:
        return None
    since = np.arange(last.day + 1, day + 1).astype("datetime64[D]")
    return None if logistics.vessels[berth].is_kept_in_port(since).any() else last.ends_at


def berths_at_farm(logistics: Logistics, past: PastTrips, day: int) -> tuple[int, ...]:
    return tuple(at for at in past.latest if place_at_farm(logistics, past, day, at) is not None)


def _under_way(logistics: Logistics, voyage: Voyage, now: int, trips_left: int) -> VesselStart:
    """Where and when a vessel that is already at sea can take up a new course.

    It goes on to a turbine that it has set out for. On its way home, it can turn back.
    """
    berth, transfer = voyage.berth, logistics.transfers[voyage.berth]
    detour_km = voyage.km - logistics.km_of_calls(voyage)
    place, time, km = voyage.starts_at, now, detour_km
    calls = voyage.calls(transfer)
    made = [call for call in calls if call.time <= now]
    for call in made:
        km += logistics.km(place, voyage.stays[call.stay].turbine)
        place, time = voyage.stays[call.stay].turbine, call.time + transfer
    for call in calls[len(made) : len(made) + 1]:
        turbine = voyage.stays[call.stay].turbine
        has_set_out = not made or call.time - logistics.leg(berth, place, turbine) < now
        # With a detour behind it and no team out, it may still be on its way back from turning.
        is_all_aboard = 2 * sum(each.is_drop_off for each in made) == len(made)
        if has_set_out or (is_all_aboard and detour_km > 1e-3 and voyage.ends_at is None):
            km += logistics.km(place, turbine)
            place, time = turbine, call.time
    if len(made) == len(calls) and voyage.ends_at is None:
        way_home = logistics.leg(berth, place, None)
        homeward = max(now - (voyage.returns - way_home), 0)
        km += 2 * logistics.km(place, None) * homeward / max(way_home, 1)
        time = max(time, now + homeward)
    fetched = {call.stay for call in made if not call.is_drop_off}
    landed = {call.stay for call in made if call.is_drop_off}
    out = sorted((voyage.stays[at] for at in landed - fetched), key=lambda each: each.pick_up)
    back = tuple(voyage.stays[at] for at in sorted(fetched))
    return VesselStart(max(time, now), place, km, voyage.trip, trips_left, voyage, back, (*out,))
