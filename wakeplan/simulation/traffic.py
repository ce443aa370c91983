"""The voyages of a site as they are planned and as they go, and what a planner hears of them.

A planner takes a voyage to go as planned until its skipper has had to leave the plan.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import zip_longest
from operator import attrgetter

from wakeplan.model.event import Event, events_of, work_events
from wakeplan.model.voyage import Voyage
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.sea import Sea

_TIME = attrgetter("time")


@dataclass(eq=False, slots=True)
class Passage:
    """A voyage that is not yet over."""

    planned: Voyage
    #: The voyage as it will really go; None if it will be called off.
    sailed: Voyage | None
    #: The events that the planner has yet to hear of, in their order.
    unreported: deque[Event]


class Traffic:
    def __init__(self, logistics: Logistics, sea: Sea | None) -> None:
        """Begin with no voyages. With no `sea`, every voyage goes as planned."""
        self.logistics, self.sea = logistics, sea
        self._passages: dict[tuple[int, int, int], Passage] = {}
        self._over: list[Voyage] = []
        self._called_off: list[Event] = []
        #: The latest standby that did not sail, by `Voyage.key`. Its vessel is free for another
        #: trip.
        self._stood_down: dict[tuple[int, int, int], Voyage] = {}

    @property
    def sailed(self) -> list[Voyage]:
        """Every voyage as it went, or as it will go if it is not planned again.

        A standby that did not sail is among them, unless its vessel made a trip in that shift.
        """
        sailed = [*self._over, *(each.sailed for each in self._passages.values() if each.sailed)]
        keys = {each.key for each in sailed}
        return [*sailed, *(each for key, each in self._stood_down.items() if key not in keys)]

    def events_until(self, now: float) -> list[Event]:
        events, self._called_off = self._called_off, []
        for key, passage in list(self._passages.items()):
            while passage.unreported and passage.unreported[0].time <= now:
                events.append(passage.unreported.popleft())
            if not passage.unreported:
                del self._passages[key]
                if passage.sailed and passage.sailed.is_stood_down:
                    self._stood_down[key] = passage.sailed
                elif passage.sailed:
                    self._over.append(passage.sailed)
        return sorted(events, key=_TIME)

    def take_over(self, voyages: Iterable[Voyage]) -> None:
        """Add voyages from an earlier plan, which are taken to go as planned."""
        for each in voyages:
            self._passages[each.key] = Passage(each, each, deque(self._events(each, each)))

    def follow(self, day: int, shift: int, voyages: Iterable[Voyage], now: int) -> None:
        """Replace the shift's voyages that are still in port, and redirect those at sea."""
        for key, passage in list(self._passages.items()):
            if key[:2] == (day, shift) and not _has_left(passage):
                self._called_off.append(Event(now, "unbooked", voyage=passage.planned))
                del self._passages[key]
        for planned in voyages:
            sailed = self.sea.carry_out(planned, now) if self.sea else planned
            if under_way := self._passages.get(planned.key):
                assert under_way.sailed
                before, sailed = (
                    under_way.sailed,
                    self._changed_course(under_way.sailed, sailed, now),
                )
                unreported = [each for each in self._events(planned, sailed) if each.time > now]
                unreported[:0] = _pick_ups_at(now, sailed, before)
                is_on_plan = self._leaves_plan_at(planned, sailed) > now
                known = planned if is_on_plan else sailed._replace(is_settled=True)
                unreported.insert(0, Event(now, "departure", voyage=known))
            else:
                leaves = Event((sailed or planned).departs, "unbooked", voyage=planned)
                unreported = [Event(now, "booked", voyage=planned), leaves]
                if sailed and not sailed.is_stood_down:
                    unreported += self._events(planned, sailed)
            self._passages[planned.key] = Passage(planned, sailed, deque(unreported))

    def _events(self, planned: Voyage, sailed: Voyage) -> list[Event]:
        """The events of a voyage as it is sailed.

        The planner hears of the planned voyage first, and of the true one once the two differ.
        """
        departure, *events = events_of(sailed)
        leaves_plan = self._leaves_plan_at(planned, sailed)
        if leaves_plan > sailed.departs:
            events.insert(0, departure._replace(voyage=planned))
        if leaves_plan < float("inf"):
            time = max(min(int(leaves_plan), sailed.over_at), sailed.departs)
            events.insert(0, Event(time, "departure", voyage=sailed._replace(is_settled=True)))
        return sorted(events, key=_TIME)

    def _leaves_plan_at(self, planned: Voyage, sailed: Voyage) -> float:
        """The first minute at which the sailed voyage differs from the planned one, or infinity."""
        if planned.stays is sailed.stays:
            return float("inf")
        if planned.departs != sailed.departs:
            return min(planned.departs, sailed.departs)
        calls = zip_longest(self._calls(planned), self._calls(sailed))
        differing = (each[0] for pair in calls if pair[0] != pair[1] for each in pair if each)
        return min(differing, default=float("inf"))

    def _changed_course(self, before: Voyage, wanted: Voyage | None, now: int) -> Voyage:
        """The voyage on its `wanted` course, if that changes none of the calls made by `now`.

        Otherwise the teams that are out are fetched as they would have been, and no more land.
        """
        so_far = [call for call in self._calls(before) if call[0] <= now]
        if wanted and wanted.departs == before.departs and wanted.returns > now:
            calls = self._calls(wanted)
            if {call for call in calls if call[0] < now} <= {*so_far} <= {*calls}:
                return wanted
        transfer = self.logistics.transfers[before.berth]
        landed = tuple(each for each in before.stays if each.drop_off - transfer <= now)
        return before._replace(
            stays=landed, stays_lost=before.stays_lost + len(before.stays) - len(landed)
        )

    def _calls(self, voyage: Voyage) -> list[tuple[int, bool, int]]:
        """Each call's time, whether it is a drop-off, and its turbine."""
        calls = voyage.calls(self.logistics.transfers[voyage.berth])
        return sorted(
            (time, is_drop_off, voyage.stays[at].turbine) for time, is_drop_off, at in calls
        )


def _pick_ups_at(now: int, voyage: Voyage, before: Voyage) -> Iterator[Event]:
    """The events of the teams that a new course picks up at `now`, unlike the one `before`."""
    stays = Counter(each for each in voyage.stays if each.pick_up == now) - Counter(before.stays)
    for stay in stays.elements():
        yield from work_events(voyage, stay)
        yield Event(now, "pick-up", None, 0, voyage, stay)


def _has_left(passage: Passage) -> bool:
    """Whether the planner has been told of the voyage's departure."""
    return all(each.kind != "unbooked" for each in passage.unreported)
