"""The vessels and turbines that the log already has at work on a day of the forecast."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from wakeplan.errors import nearest_hint
from wakeplan.model.event import Event
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.voyage import Stay, Voyage
from wakeplan.names import known_name
from wakeplan.notes import warn
from wakeplan.planner.logistics import UNLIMITED, Logistics
from wakeplan.work.work_log import WorkLog

ALREADY_LOGGED = "The log already has work on this day."


class Busy(NamedTuple):
    """The minute after midnight until which logged work occupies each vessel berth and turbine."""

    berths: dict[int, int]
    turbines: dict[int, int]


def logged_events(
    date: np.datetime64, log: WorkLog, logistics: Logistics, under_way: Collection[int] = ()
) -> Iterator[Event]:
    """Events that put a day's logged vessels and teams at sea, from its morning to the next.

    Vessels in the berths `under_way` are left out, since their trips are already known.
    """
    day, (berths, turbines) = day_number(date), busy_on(date, log, logistics)
    morning = DAY * day + logistics.first_opening
    for berth, back in berths.items():
        if berth not in under_way:
            voyage = Voyage(berth, day, morning, DAY * day + back, 0, 0, ())
            yield Event(morning, "departure", voyage=voyage)
            yield Event(
                min(max(voyage.returns, morning), morning + DAY - 1), "return", voyage=voyage
            )
    for turbine, ends in turbines.items():
        stay = Stay(turbine, morning, DAY * day + ends, ())
        yield Event(morning, "drop-off", stay=stay)
        yield Event(min(max(stay.pick_up, morning), morning + DAY - 1), "pick-up", stay=stay)


def busy_on(date: np.datetime64, log: WorkLog, logistics: Logistics) -> Busy:
    """The vessels and turbines that the log has at work on `date`, and until when.

    Work with no times is taken to have begun as early as it could. Work with no vessel is given to
    the first free vessels.
    """
    log, strategy = log.rows((log.dates == date) & log.hours.any(axis=1)), logistics.strategy
    turbines: dict[int, int] = {}
    by_vessel: dict[tuple[int, str], set[int]] = defaultdict(set)
    for row, turbine in np.argwhere(log.hours).tolist():
        earliest = logistics.vessel_shifts[0].opens + logistics.approach[0][turbine]
        ends = np.nan_to_num(log.ends_h[row], nan=earliest / 60 + log.hours[:, turbine].sum())
        turbines[turbine] = max(turbines.get(turbine, 0), round(60 * float(ends)))
        vessel = known_name(log.vessels[row], strategy.vessel) or str(log.vessels[row])
        by_vessel[int(log.berths[row]), vessel].add(turbine)
    berths: dict[int, int] = {}
    for (berth, name), own in sorted(by_vessel.items(), reverse=True):
        if name and name not in strategy.vessel:
            warn(
                f'The log has "{name}" at work on {date}. That is not a vessel of {strategy.name}, '
                "so none of that strategy's vessels is counted as busy with this work. "
                f"{nearest_hint(name, dict.fromkeys(strategy.vessel))}"
            )
            continue
        free = [
            at for at in logistics.berths if at not in berths and name in ("", strategy.vessel[at])
        ]
        for at in [berth] if berth in free else free[: -(-len(own) // strategy.teams_on(name))]:
            change_over = 2 * max(logistics.transfers) - logistics.transfers[at]
            berths[at] = change_over + max(turbines[t] + logistics.approach[at][t] for t in own)
    ashore = (logistics.crew.technicians or UNLIMITED) - len(turbines) * logistics.fleet.team
    others = [at for at in logistics.berths if at not in berths]
    if berths and ashore < sum(logistics.most_out[at] for at in others) * logistics.fleet.team:
        berths = dict.fromkeys(others, max(berths.values())) | berths  # they wait for their crews
    if turbines and log.is_plan:
        berths = dict.fromkeys(logistics.berths, 2 * DAY)
    return Busy(berths, turbines)
