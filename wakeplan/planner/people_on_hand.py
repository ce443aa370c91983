"""The technicians that a shift's vessels can take. Times are minutes from 1970."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from wakeplan.access.roster import can_form_team
from wakeplan.access.windows import Span, without
from wakeplan.model.minutes import DAY, LONG_AGO
from wakeplan.model.people import Duty, Skills, Technician
from wakeplan.model.voyage import NO_SHIFT, Voyage
from wakeplan.planner.logistics import UNLIMITED
from wakeplan.planner.situation import Situation
from wakeplan.planner.vessel_start import place_at_farm
from wakeplan.site.calendar import part_days_of

#: The most early return times that a plan tries, so as to use technicians who must be back early.
MOST_EARLY_RETURNS = 3
#: The most minutes by which a clock is put forward.
CLOCK_CHANGE = 60


class Person(NamedTuple):
    """A technician on the roster, with when and where they are free for this shift."""

    technician: Technician
    #: The times between which they may be at sea.
    free: Span
    #: The berth of the vessel that they are aboard, or live on; None if they are ashore.
    berth: int | None
    minutes_so_far: int


@dataclass(frozen=True, eq=False)
class PeopleOnHand:
    """The technicians who can be at sea until `back_by`. With no roster, just their number."""

    back_by: int
    #: The number of technicians that vessels may still take on.
    ashore: int
    #: The technicians, starting with whoever has been at sea least; None with no roster.
    named: list[Person] | None = None
    #: By berth, the minute by which the crew of a vessel that is under way must be back.
    crew_back_by: dict[int, int] = field(default_factory=dict)
    #: The minute until which the vessels wait for technicians who become free later.
    leave_at: int = LONG_AGO

    def of_vessel(self, berth: int | None) -> list[Technician]:
        """The technicians who are with that vessel; or, for None, those ashore."""
        return [each.technician for each in self.named or () if each.berth == berth]

    def can_form(self, berth: int, takes_people_on: bool, size: int, needs: Skills) -> bool:
        """Whether the vessel can form a team of `size` technicians with the skills in `needs`."""
        if self.named is None:
            return True
        return can_form_team(
            self.of_vessel(berth) + (self.of_vessel(None) if takes_people_on else []), size, needs
        )


class ShiftPeople:
    """Finds the technicians who are free for a shift, given rotas, rest and hours of duty."""

    def __init__(self, situation: Situation, leave_at: int = LONG_AGO) -> None:
        """Find who is free. With `leave_at`, vessels wait for anyone who is free by that minute."""
        self.leave_at = leave_at
        self.situation, self.logistics, today = situation, situation.logistics, situation.today
        self.crew, self.clock = self.logistics.crew, self.logistics.workload.clock
        #: The longest duty in minutes of clock time, which is less if the clock is put back.
        self.most_on_duty = self.logistics.most_on_duty
        if self.crew.max_hours:
            self.most_on_duty -= max(self.clock.minutes_put_back(today.opens, today.closes), 0)
        #: The times at which someone who is resting or away becomes free in the shift.
        self.freed_at: list[int] = []
        self._under_way = [each.voyage for each in situation.starts.values() if each.voyage]
        self._named = list(self._on_roster()) if self.logistics.roster else None

    def choices(self) -> list[PeopleOnHand]:
        """The groups of technicians to plan a shift with, each with its time to be back.

        The first can stay out all shift. Each later group is larger, but must be back sooner.
        """
        today, now = self.situation.today, self.situation.now
        ends = {each.free[1] for each in self._named or () if not self._voyage_of(each)}
        ends |= {
            each.departs + self.most_on_duty for each in self._finished_trips_of_unnamed_crews()
        }
        sooner = sorted(
            end for end in ends if now < end < today.closes and self.logistics.is_routed
        )
        return [self._until(end) for end in (today.closes, *sooner[::-1][:MOST_EARLY_RETURNS])]

    def _until(self, back_by: int) -> PeopleOnHand:
        shift = self.situation.today.shift
        at_sea = [each for each in self.situation.voyages if each.shift in (shift, NO_SHIFT)]
        at_sea += (
            v
            for v in self._finished_trips_of_unnamed_crews()
            if v.departs + self.most_on_duty < back_by
        )
        ashore = max((self.crew.technicians or UNLIMITED) - sum(v.technicians for v in at_sea), 0)
        crew_back_by = {each.berth: self._crew_back_by(each) for each in self._under_way}
        if self._named is None:
            return PeopleOnHand(back_by, ashore, None, crew_back_by)
        needed_until = min(back_by, self._times_needed()[1])
        named = [p for p in self._named if p.free[1] >= needed_until or self._voyage_of(p)]
        named.sort(key=lambda each: each.minutes_so_far)
        return PeopleOnHand(back_by, ashore, named, crew_back_by, self.leave_at)

    def _finished_trips_of_unnamed_crews(self) -> list[Voyage]:
        """This shift's finished trips, if they limit the duty hours of a crew with no roster.

        A roster keeps each person's hours, so a site that has one needs none of these trips.
        """
        if self.logistics.roster or not (self.crew.technicians and self.crew.max_hours):
            return []
        past, today = self.situation.state.past, self.situation.today
        trips = (each for berth in today.windows for each in past.on_day(berth, today.day))
        return [each for each in trips if each.shift == today.shift]

    def _voyage_of(self, person: Person) -> Voyage | None:
        return next((v for v in self._under_way if person.technician.name in v.people), None)

    def _crew_back_by(self, voyage: Voyage) -> int:
        """The minute by which a voyage's crew must be back. Duty hours never cut its plan short.

        People with no names may have been on any trip that was back before this one left.
        """
        earlier = (
            v.departs
            for v in self._finished_trips_of_unnamed_crews()
            if v.returns <= voyage.departs
        )
        aboard = (each.free[1] for each in self._named or () if self._voyage_of(each) is voyage)
        by_duty = max(min([voyage.departs, *earlier]) + self.most_on_duty, voyage.returns)
        return min([by_duty, *aboard])

    def _times_needed(self) -> Span:
        """The span of minutes in which this shift's trips could need a technician."""
        logistics, today = self.logistics, self.situation.today
        if logistics.is_routed:
            return max(self.situation.now, self.leave_at), today.closes
        transit = max(round(60 * each.transit_hours) for each in logistics.fleet.trips)
        start = today.midnight + logistics.fixed_start
        return start - transit, start + logistics.fixed_minutes + transit

    def _on_roster(self) -> Iterator[Person]:
        situation, today, (leaves, _) = self.situation, self.situation.today, self._times_needed()
        assert self.logistics.roster
        aboard = {name: each for each in situation.voyages for name in each.people}
        at_sea = (self.logistics.roster.by_name[name] for v in self._under_way for name in v.people)
        for technician in dict.fromkeys([*today.on_duty, *at_sea]):
            duty, voyage = (
                situation.state.past.duties.get(technician.name),
                aboard.get(technician.name),
            )
            spans = self._free_times(technician, duty)
            free = next((each for each in spans if each[0] <= leaves < each[1]), None)
            so_far = duty.minutes_so_far if duty else 0
            if voyage is None:
                self.freed_at += (start for start, _ in spans if leaves < start < today.closes)
                if free:
                    yield Person(technician, free, self._lives_on(technician, duty), so_far)
            elif any(voyage is each for each in self._under_way):
                yield Person(technician, free or (leaves, leaves), voyage.berth, so_far)

    def _free_times(self, technician: Technician, duty: Duty | None) -> list[Span]:
        """The spans in which a technician is free for this shift, given their last `duty`.

        No one works two shifts of one date. The rest is not cut when the clock is put forward.
        """
        today = self.situation.today
        start, end = today.opens - DAY, today.closes + DAY
        if duty and (duty.day, duty.shift) == (today.day, today.shift):
            start, end = duty.ended, min(end, duty.began + self.most_on_duty)
        elif duty and duty.day == today.day:
            return []
        elif (
            duty
            and (rested := duty.ended + round(60 * self.crew.rest_hours))
            > today.opens - CLOCK_CHANGE
        ):
            start = rested + max(-self.clock.minutes_put_back(duty.ended, rested + CLOCK_CHANGE), 0)
        elif duty:
            start = today.opens
        pins = (p for p in self.situation.pins if p.kind == "away" and p.subject == technician.name)
        away = [*part_days_of(technician.away), *((pin.start, pin.end) for pin in pins)]
        return without([(start, end)], away)

    def _lives_on(self, technician: Technician, duty: Duty | None) -> int | None:
        """The berth of the vessel on which a technician lives offshore; None if they are ashore.

        Someone who has worked from such a vessel is with it until a port call or a day off.
        """
        day, past = self.situation.today.day, self.situation.state.past
        if duty is None or not self.logistics.stays_offshore[duty.berth]:
            return None
        rota, since = technician.rota, range(duty.day + 1, day + 1)
        if not all(rota[(each - technician.first_day) % len(rota)] for each in since):
            return None
        is_at_farm = place_at_farm(self.logistics, past, day, duty.berth) is not None
        return duty.berth if is_at_farm else None
