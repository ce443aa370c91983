"""Shortening a voyage whose weather window turns out shorter than was forecast."""

from itertools import pairwise

from wakeplan.access.windows import Span
from wakeplan.model.minutes import DAY
from wakeplan.model.voyage import Stay, Voyage, work_within
from wakeplan.planner.logistics import Logistics


def shortened(voyage: Voyage, window: Span, logistics: Logistics) -> Voyage:
    """Fit the voyage into `window`, by moving its calls later or earlier in the same order.

    Stays that become too short are dropped.
    """
    stays, berth = list(voyage.stays), voyage.berth
    transfer, delay = logistics.transfers[berth], max(window[0] - voyage.departs, 0)
    while stays:
        calls = voyage._replace(stays=tuple(stays)).calls(transfer)
        places = [stays[call.stay].turbine for call in calls]
        ends_at = None if voyage.ends_at is None else places[-1]
        way = pairwise([voyage.starts_at, *places, ends_at])
        legs = [logistics.leg(berth, start, end) for start, end in way]
        times, latest = [0] * len(calls), window[1]
        for call in reversed(range(len(calls))):
            latest = times[call] = min(calls[call].time + delay, latest - legs[call + 1] - transfer)
        time_of = {call[1:]: time for call, time in zip(calls, times, strict=True)}
        timed = [
            stay._replace(drop_off=time_of[True, at] + transfer, pick_up=time_of[False, at])
            for at, stay in enumerate(stays)
        ]
        short = [
            (each.pick_up - each.drop_off, -at)
            for at, each in enumerate(timed)
            if not _is_still_possible(each, logistics, berth)
        ]
        if not short and times[0] - legs[0] >= window[0]:
            worked = (
                s._replace(work=work_within(s.work, s.pick_up - s.drop_off, 1)) for s in timed
            )
            sailed = voyage._replace(
                departs=times[0] - legs[0],
                returns=times[-1] + transfer + legs[-1],
                stays=tuple(worked),
                ends_at=ends_at,
                latest_pick_up=max(
                    min(voyage.latest_pick_up, window[1] - legs[-1] - transfer), times[-1]
                ),
            )
            saved_km = logistics.km_of_calls(voyage) - logistics.km_of_calls(sailed)
            return sailed._replace(km=voyage.km - saved_km)
        del stays[-min(short)[1] if short else -1]
    return voyage._replace(stays=())


def _is_still_possible(stay: Stay, logistics: Logistics, berth: int) -> bool:
    """Whether a stay at new times is long enough, and its jobs may be worked on then."""
    first, minutes = stay.work[0]
    least = logistics.least_work(berth, first.job, minutes)
    if stay.pick_up - stay.drop_off < stay.setup_minutes + least:
        return False
    if any(order.job.needs_daylight for order, _ in stay.work):
        sunrise, sunset = logistics.workload.clock.daylight(stay.drop_off // DAY)
        if stay.drop_off < sunrise or sunset < stay.pick_up:
            return False
    return all(order.opens <= stay.drop_off for order, _ in stay.work)
