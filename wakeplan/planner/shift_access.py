"""Which jobs a shift's vessels can serve, given the weather, the light, the people and the pins.

Times are minutes after the midnight of the shift's date.
"""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from wakeplan.access.windows import Span, allows_work, daily_windows, without
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, minute_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.people import Skills
from wakeplan.planner.people_on_hand import PeopleOnHand
from wakeplan.planner.routes.problem import ALL_DAY, MOST_SPELLS
from wakeplan.planner.sailing_windows import Window, cut, usable
from wakeplan.planner.situation import Situation

#: A job on a running turbine justifies a vessel on standby if it is due within this many days.
DAYS_DUE_FOR_STANDBY = 3


class ShiftAccess:
    """One shift's weather windows for each vessel, and the jobs that each vessel can serve."""

    def __init__(
        self,
        situation: Situation,
        people: PeopleOnHand,
        most_on_duty: int,
        in_port: Collection[int] = (),
    ) -> None:
        """Find each vessel's times at sea. The berths `in_port` do not sail in any weather."""
        self.situation, self.people, self.most_on_duty = situation, people, most_on_duty
        self.logistics, self.today, self.starts = (
            situation.logistics,
            situation.today,
            situation.starts,
        )
        #: The minutes from 1970 at which to plan again, because a vessel or job that was limited to
        #: its first window can then be given the next one.
        self.first_window_ends: list[int] = []
        #: The berths on standby: the forecast gives them no time for work, but the real sea may.
        self.on_standby: set[int] = set()
        #: By berth, the windows in which the vessel may be out from now on.
        self.windows = {at: self._windows_of(at) for at in self.starts if at not in in_port}
        #: By berth, the spells at sea: parts of the windows that fit in one duty. A trip keeps to
        #: one.
        self.spells = {berth: self._spells_of(berth) for berth in self.windows}
        self._is_from_port = all(each.place is None for each in self.starts.values())
        self._least = max(self.logistics.least_stays)
        self._work_windows: dict[Hashable, list[Span]] = {}
        self._boats: dict[Hashable, int] = {}
        self._boats_with_team: dict[tuple[int, Skills], int] = {}

    def _windows_of(self, berth: int) -> list[Window]:
        """The vessel's expected weather windows, or the wider possible ones if it may try them."""
        today = self.today
        expected = self._left_of(berth, today.every_window(berth))
        if today.possible_windows(berth) == today.every_window(berth):
            return expected
        possible = self._left_of(berth, today.possible_windows(berth))
        if (voyage := self.starts[berth].voyage) and voyage.is_standby:
            return possible  # the rest of its trip is planned as if the sea had allowed it
        if voyage or self._holds_a_stay(berth, expected):
            return possible if today.skipper_turns_back else expected
        if not self._holds_a_stay(berth, possible):
            return expected
        self.on_standby.add(berth)
        return possible

    def _holds_a_stay(self, berth: int, windows: list[Window]) -> bool:
        logistics = self.logistics
        least = 2 * min(logistics.approach[berth]) + logistics.least_stays[berth]
        return any(each.closes - each.opens >= least * logistics.is_routed for each in windows)

    def _left_of(self, berth: int, windows: list[Window]) -> list[Window]:
        """The parts of `windows` that remain, given the current time, duty hours and pins."""
        today, start = self.today, self.starts[berth]
        back_by = self.people.crew_back_by.get(berth, self.people.back_by)
        pins = ((p.start, p.end) for p in self.situation.pins if berth in p.berths)
        closed = self._after_midnight(
            [(LONG_AGO, max(start.time, self.people.leave_at)), (back_by, back_by + DAY), *pins]
        )
        left = cut(windows, closed)
        if start.voyage:
            return [each for each in left if each.opens == start.time - today.midnight]
        vessel_shift = next(each for each in today.vessel_shifts if each.berth == berth)
        return usable(self.logistics, vessel_shift, left)  # a fixed day needs its window whole

    def _spells_of(self, berth: int) -> list[Window]:
        """The spells at sea that a vessel may choose from: its windows, cut to the hours of duty.

        A vessel with several trips left takes its windows in turn, so that it wastes none.
        """
        start, spells = self.starts[berth], []
        for window in self.windows[berth]:
            spare = max(window.closes - window.opens - self.most_on_duty, 0)
            for opens in dict.fromkeys(window.opens + each for each in (0, spare, spare // 2)):
                closes = min(opens + self.most_on_duty, window.closes)
                spells.append(window._replace(opens=opens, closes=closes))
        if start.trips_left > 1 and len(spells) > 1 and not start.voyage:
            first = min(self.windows[berth][: start.trips_left])
            spells = [min(each for each in spells if each.opens == first.opens)]
            self.first_window_ends.append(self.today.midnight + spells[0].closes)
        return spells[:MOST_SPELLS]

    def _after_midnight(self, spans: list[Span]) -> list[Span]:
        return [(start - self.today.midnight, end - self.today.midnight) for start, end in spans]

    def takes_people_on(self, berth: int) -> bool:
        """Whether the vessel can still add to its crew: it has not left, or it stays offshore."""
        return self.starts[berth].voyage is None or self.logistics.stays_offshore[berth]

    def work_windows(self, jobs: Sequence[Job], earliest: int) -> list[Span]:
        """The times from `earliest` on in which wind, light and pins allow all of those jobs."""
        pinned = tuple(span for job in jobs for span in self.pinned_times(job))
        if (key := (frozenset(job.requirements for job in jobs), pinned)) not in self._work_windows:
            is_allowed = np.logical_and.reduce([allows_work(j, self.today.hub_wind) for j in jobs])
            windows = [(-ALL_DAY, ALL_DAY)]
            if not is_allowed.all():
                found = daily_windows(is_allowed[None], self.today.hours.start, -ALL_DAY, ALL_DAY)
                windows = list(zip(found[1].tolist(), found[2].tolist(), strict=True))
            dark = self._dark_times() if any(job.needs_daylight for job in jobs) else []
            self._work_windows[key] = without(windows, [*dark, *pinned])
        return [(max(start, earliest), end) for start, end in self._work_windows[key]]

    def pinned_times(self, job: Job) -> list[Span]:
        """The times when pins rule out the job: during a `not` pin, or before its `must` pin."""
        if not (pins := self.situation.pins):
            return []
        forbidden = [(p.start, p.end) for p in pins if p.kind == "not" and p.is_about(job)]
        firsts = [pin.start for pin in pins if pin.job is job]
        is_kept = firsts and not self.situation.teams_at(job)
        return self._after_midnight([*forbidden, *([(LONG_AGO, min(firsts))] if is_kept else [])])

    def in_turn_around_pins(self, order: OpenJob, windows: list[Span]) -> list[Span]:
        """The job's work windows; or only the first, if a pin splits them and none is long enough.

        The shift is planned again when the first window ends, so that the job gets the next one
        too.
        """
        job = order.job
        if len(windows) < 2 or not (job.may_split and self.pinned_times(job)):
            return windows

        def holds(window: Span, minutes: int) -> bool:
            needs = replace(job, may_split=False)
            berths = self.logistics.resources_for(job).berths
            return any(
                at in self.spells and self._has_time(at, needs, minutes, [window]) for at in berths
            )

        usable = [each for each in windows if holds(each, min(order.step_minutes, self._least))]
        if len(usable) < 2 or any(holds(each, order.step_minutes) for each in usable):
            return windows
        self.first_window_ends.append(self.today.midnight + usable[0][1])
        return usable[:1]

    def _dark_times(self) -> list[Span]:
        clock, days = self.logistics.workload.clock, range(self.today.day - 1, self.today.day + 2)
        light = self._after_midnight([clock.daylight(day) for day in days])
        # Under the midnight sun one day's light runs into the next day's.
        return [(a, b) for a, b in without([(-ALL_DAY, ALL_DAY)], light) if b - a > 1]

    def earliest(self, order: OpenJob) -> int:
        """The first minute at which a team may land for the order.

        An order that opens during the day must first be sailed to.
        """
        turbine, midnight, earliest = order.job.turbine, self.today.midnight, -ALL_DAY
        if order.opens > max(self.situation.now, midnight):
            approach = max(own[turbine] for own in self.logistics.approach)
            earliest = min(order.opens - midnight + approach, ALL_DAY)
        return max(earliest, self.situation.taken_until.get(turbine, LONG_AGO) - midnight)

    def due_today(self, order: OpenJob) -> int | None:
        """The minute at which an order is due, if that falls while vessels may be out."""
        if order.job.due_time is None:
            return None
        due, today = minute_number(order.job.due_time), self.today
        return due - today.midnight if today.opens < due < today.closes else None

    def is_open(self, order: OpenJob) -> bool:
        """Whether the job may be worked on in this shift, by some vessel."""
        job, ends = order.job, self.today.midnight + DAY
        if (
            job.is_fault or not job.keeps_season or order.started is not None
        ):  # else its dates are a shift's
            ends = max(ends, self.today.closes)
        return order.opens < ends and self.boats_for(order) > 0

    def boats_for(self, order: OpenJob) -> int:
        """A bit mask of the berths that have the time and the technicians for a stay on the job."""
        job, situation = order.job, self.situation
        if not (job.is_fault or self.today.is_working_day) or self.awaits_other_order(job):
            return 0
        needed = order.step_minutes
        if job.may_split and self.logistics.is_routed:
            needed = min(needed, self._least)
        where = self.logistics.port.km[job.turbine] if self._is_from_port else job.turbine
        earliest, pinned = self.earliest(order), self.pinned_times(job)
        key = job.requirements, job.setup_minutes, job.may_split, needed, where, earliest, *pinned
        if key not in self._boats:
            work_windows = self.work_windows([job], earliest)
            self._boats[key] = self.boats_with_team(job.technicians, job.skills) & sum(
                1 << berth
                for berth in self.logistics.resources_for(job).berths
                if berth in self.spells and self._has_time(berth, job, needed, work_windows)
            )
        boats = self._boats[key] & (self._boats_with_room(order) if situation.teams_on else -1)
        if self.on_standby and not self._justifies_standby(order):
            boats &= ~sum(1 << berth for berth in self.on_standby)
        return boats

    def _justifies_standby(self, order: OpenJob) -> bool:
        """Whether the job's turbine loses power, or it is soon due, or a fault waits for it."""
        is_due = 0 <= order.deadline - self.today.day <= DAYS_DUE_FOR_STANDBY
        is_awaited = order.job.name in self._awaited_by_faults
        return is_due or is_awaited or order.job.turbine in self._losing_power

    @cached_property
    def _awaited_by_faults(self) -> set[str | None]:
        return {each.job.after for each in self.situation.jobs.oldest_faults()}

    @cached_property
    def _losing_power(self) -> set[int]:
        """The turbines that are stopped or derated."""
        return set(self.situation.jobs.stopping_or_derating())

    def awaits_other_order(self, job: Job) -> bool:
        return job.after is not None and job.after in self.situation.unfinished

    def boats_with_team(self, size: int, needs: Skills) -> int:
        """A bit mask of the berths that can form a team of `size` with the skills in `needs`."""
        if (size, needs) not in self._boats_with_team:
            self._boats_with_team[size, needs] = sum(
                1 << berth
                for berth in self.spells
                if self.people.can_form(berth, self.takes_people_on(berth), size, needs)
            )
        return self._boats_with_team[size, needs]

    def _boats_with_room(self, order: OpenJob) -> int:
        """A bit mask of the berths that may land a team for the job, given the teams that are out.

        A turbine that is full can get another team only from the vessel that fetches its teams.
        """
        situation, turbine = self.situation, order.job.turbine
        if situation.teams_at(order.job):
            return -1 if situation.further_teams(order) > 0 else 0
        if situation.room_on(turbine) > 0:
            return -1
        berth = situation.only_vessel_at(turbine)
        return 0 if berth is None else 1 << berth

    def _has_time(self, berth: int, job: Job, minutes: int, work_windows: list[Span]) -> bool:
        logistics, spells = self.logistics, self.spells[berth]
        if not logistics.is_routed:
            most, start = logistics.fixed_minutes - job.setup_minutes, logistics.fixed_start
            end = start + job.setup_minutes + min(minutes, most)
            is_possible = bool(spells) and (1 if job.may_split else minutes) <= most
            return is_possible and any(a <= start and end <= b for a, b in work_windows)
        least = logistics.least_work(berth, job, minutes)
        transfer, way_back = logistics.transfers[berth], logistics.approach[berth][job.turbine]
        way_out = transfer + logistics.leg(berth, self.starts[berth].place, job.turbine)
        return any(
            min(closes - way_back, aboard_by - transfer, end) - max(opens + way_out, start)
            >= least + job.setup_minutes
            for opens, closes, aboard_by in spells
            for start, end in work_windows
        )
