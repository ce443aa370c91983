"""Matching the trips that are under way when a plan begins to the jobs that are open then."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wakeplan.access.trip import sailing_hours
from wakeplan.model.job import Job
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.plan import Pin
from wakeplan.model.voyage import Stay, Voyage, busiest_teams
from wakeplan.notes import warn
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.morning.known_trips import KnownTrip, KnownVisit
from wakeplan.work.accounts import Account
from wakeplan.work.booking import LogBooking


class UnderWay:
    """The trips that are at sea when a plan begins, and the open jobs that they work on.

    A plan shows such trips whole, so their jobs stand as they did before the trips began.
    """

    def __init__(
        self,
        trips: Sequence[KnownTrip],
        orders: dict[Account, OpenJob],
        booking: LogBooking,
        pins: Sequence[Pin],
        now: int,
        logistics: Logistics,
    ) -> None:
        """Match the trips' visits to `orders`, the jobs as the log and order list leave them."""
        self.booking, self.pins, self.now, self.logistics = booking, pins, now, logistics
        self.orders, self._given = dict(orders), Counter[Account]()
        #: Work that a team has begun, but whose job is no longer open.
        self.closed_work: list[OpenJob] = []
        visits = [(trip.voyage, visit) for trip in trips for visit in trip.visits]
        visits.sort(key=lambda each: each[1].drop_off)
        work = {id(visit): self._work_of(voyage, visit) for voyage, visit in visits}
        self.voyages = [self._voyage(t, [work[id(visit)] for visit in t.visits]) for t in trips]

    def _work_of(self, voyage: Voyage, visit: KnownVisit) -> tuple[OpenJob, int] | None:
        """The visit's job and minutes of work; None if it has not begun and is no longer wanted.

        The job's minutes left are restored to what they were before the visit. The log may say that
        the visit finishes the job, or give more hours than fit in it, and `remaining_hours` leave
        out what the visit has done so far.
        """
        named = self.booking.open_accounts_of(visit.work)
        # A visit that was over before a fault came can't be of that fault.
        accounts = [a for a in named if a.job.since is None or self.orders[a].since < visit.pick_up]
        account = next((a for a in accounts if self.orders[a].minutes_left > self._given[a]), None)
        has_landed = visit.drop_off - self.logistics.transfers[voyage.berth] <= self.now
        if not has_landed and (account is None or self._is_forbidden(account.job, voyage, visit)):
            return None
        begins = visit.drop_off + (account.job.setup_minutes if account else 0)
        stated = round(60 * visit.work.hours)
        minutes = max(min(stated, visit.pick_up - begins), 1)
        so_far = max(min(self.now - begins, minutes), 1)
        if account is None:
            name, turbine = visit.work.name, visit.work.turbine
            name += " (earlier)" * (len(accounts) < len(named))
            job = Job(name, turbine, (so_far + 1) / 60, visit.technicians, is_on_hold=True)
            job = replace(job, keeps_season=False)  # the visit never finishes it
            if self.now < visit.pick_up:
                warn(
                    f"A team is out on {job.label(self.logistics.places.names)}, which is no "
                    "longer an open job. The team is picked up, and its visit is not marked done"
                )
            self.closed_work.append(OpenJob.of(job))
            return self.closed_work[-1], so_far

        order, given = self.orders[account], self._given[account]
        left = order.minutes_left - given - max(stated - minutes, 0)
        if visit.log_row is not None and visit.work.is_done:
            left = minutes
        elif has_landed and account.listed and account.listed.has_new_remaining_hours:
            left += so_far  # the remaining hours are those that are left now
        before_it = order._replace(minutes_left=max(left, 1))
        self.orders[account] = order._replace(minutes_left=given + before_it.minutes_left)
        minutes = min(so_far if account.job.is_on_hold else minutes, before_it.step_minutes)
        self._given[account] += minutes
        return before_it, minutes

    def _is_forbidden(self, job: Job, voyage: Voyage, visit: KnownVisit) -> bool:
        pins = (p for p in self.pins if p.overlaps(visit.drop_off, visit.pick_up))
        return job.is_on_hold or any(
            voyage.berth in pin.berths or (pin.kind == "not" and pin.is_about(job)) for pin in pins
        )

    def _voyage(self, trip: KnownTrip, work: list[tuple[OpenJob, int] | None]) -> Voyage:
        work_by_stay = defaultdict(list)
        for visit, found in zip(trip.visits, work, strict=True):
            if found:
                stay = Stay(visit.work.turbine, visit.drop_off, visit.pick_up, (), visit.people)
                work_by_stay[stay, visit.stay].append(found)
        stays = [stay._replace(work=tuple(own)) for (stay, _), own in work_by_stay.items()]
        voyage = trip.voyage._replace(stays=tuple(stays))
        if not stays:  # it has nothing left to go out for, and turns back
            returns = min(2 * self.now - voyage.departs, voyage.returns)
            minutes_per_km = 60 * sailing_hours(1, self.logistics.vessels[voyage.berth].speed_knots)
            return voyage._replace(
                km=min(voyage.km, (returns - voyage.departs) / minutes_per_km),
                returns=returns,
                ends_at=voyage.starts_at,
                latest_pick_up=returns,
                is_settled=True,
            )
        is_unnamed = self.logistics.roster and not all(each.people for each in stays)
        return voyage._replace(
            km=max(voyage.km, self.logistics.km_of_calls(voyage)),
            technicians=max(
                voyage.technicians, len(voyage.people), sum(busiest_teams(voyage.stays))
            ),
            is_settled=bool(is_unnamed),
        )
