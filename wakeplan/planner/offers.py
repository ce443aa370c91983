"""Turns a rule's bids for jobs into the stays that the route search may choose among.

Jobs that may go on side by side on a turbine have a *lane* each. A lane has `SHARES` bits, so that
the teams that share one job can each take some of them. Say that a turbine takes two jobs at once,
and has the bids A and B. Then one team may do A and B in turn, which takes both lanes; or A and B
may each have a team and a lane; or two teams may share A, with half of its lane each.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from wakeplan.access.windows import Span
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.voyage import Stay, Work, setup_for, skills_for
from wakeplan.planner.routes.problem import ALL_DAY
from wakeplan.planner.shift_access import ShiftAccess

SHARES = 8


class Bid(NamedTuple):
    """What work on one job today is worth to a rule."""

    order: OpenJob
    #: What is bid for each minute of work, and for finishing the job.
    price: float
    bonus: float
    #: Whether the bid is scaled up by its rank in the queue.
    is_ranked: bool
    #: Whether the job is planned first, with the other work fitted around it.
    is_urgent: bool = False
    #: The later cost of beginning the job without finishing it.
    start_cost: float = 0
    #: The power lost by the orders that wait for this job, where 1 is a stopped turbine. That power
    #: comes back sooner if this job is done sooner.
    power_awaiting: float = 0


class Weights(NamedTuple):
    """A rule's weights on the energy lost while a team works, and while a fault awaits repair."""

    working: float
    waiting: float


class TripRates(NamedTuple):
    """A rule's cost of a trip, of each km, and of each minute that a technician is at sea."""

    per_trip: float
    per_km: float
    per_person_minute: float


class Task(NamedTuple):
    """The fields of a `TASK` of the route problem, and whether it is urgent."""

    minutes: int
    setup: int
    price: float
    bonus: float
    stops: float
    regains: float
    leaves_off: float
    cost_if_unfinished: float
    is_urgent: bool


class Offer(NamedTuple):
    """A stay on offer, as a `STAY` describes it. Times are minutes after the shift's midnight."""

    turbine: int
    work: Work
    tasks: list[Task]
    times: Span
    boats: int = 0
    lanes: int = 0
    shortest: int = 0
    latest_drop_off: int = ALL_DAY
    prize: float = 0
    follows: bool = False
    #: The stay as it was planned, if its team is on the turbine already.
    begun: Stay | None = None
    #: The minutes for which that team has had nothing to do.
    idle_minutes: int = 0

    @property
    def technicians(self) -> int:
        return max(order.job.technicians for order, _ in self.work)

    @property
    def minutes(self) -> int:
        return min(sum(task.minutes for task in self.tasks), ALL_DAY)


class Offers:
    """A shift's stays on offer. Urgent stays come first, and keep their indices as others join."""

    def __init__(
        self, access: ShiftAccess, weights: Weights, must_prize: float, team_caps: Mapping[Job, int]
    ) -> None:
        """Begin an empty list of the stays that the route search may choose from in this shift.

        `must_prize` is the worth of meeting a `must` pin. `team_caps` gives the most teams for each
        job that must have fewer than it could use.
        """
        self.access, self.logistics, self.situation = access, access.logistics, access.situation
        self.weights, self.must_prize, self.team_caps = weights, must_prize, team_caps
        #: By turbine, the open jobs that stop or derate it.
        self.stopping_or_derating = self.situation.jobs.stopping_or_derating()
        self.stays: list[Offer] = []

    def add_begun(self, berth: int, stay: Stay, bids: Sequence[Bid]) -> None:
        """Offer the rest of a stay whose team is out, from when its vessel is next free.

        Urgent work may go on for longer than was planned, and any work may be cut short.
        """
        situation, begins = self.situation, self.situation.starts[berth].time
        work, (last, minutes) = list(stay.work), stay.work[-1]
        left, elapsed = situation.jobs.find(last.job), begins - stay.drop_off
        idle = max(elapsed - stay.setup_minutes - sum(each for _, each in work), 0)
        is_part = left is not None and minutes < last.step_minutes
        if (
            left
            and is_part
            and bids[-1].is_urgent
            and not left.job.is_on_hold
            and left.most_teams == 1
        ):
            work[-1], is_part = (last, minutes + left.step_minutes), False
        stopping = situation.state.jobs.stopping_or_derating().get(stay.turbine, [])
        tasks, elapsed = [], elapsed - idle
        for task in self._tasks(bids, [each for _, each in work], stopping):
            to_do, to_set_up = (max(each - elapsed, 0) for each in (task.minutes, task.setup))
            tasks.append(task._replace(minutes=to_do, setup=to_set_up, cost_if_unfinished=0))
            elapsed = max(elapsed - task.minutes, 0)
        if is_part:
            tasks[-1] = tasks[-1]._replace(bonus=0, regains=0)
        first, minutes = stay.work[0]
        least = self.logistics.least_work(berth, first.job, minutes)
        shortest = max(min(stay.drop_off + stay.setup_minutes + least, stay.pick_up) - begins, 0)
        start = begins - self.access.today.midnight
        windows = self.access.work_windows([order.job for order, _ in work], start)
        end = max([start, *(end for opens, end in windows if opens == start)])
        self.stays.append(
            Offer(
                stay.turbine,
                (*work,),
                tasks,
                (start, end),
                shortest=shortest,
                begun=stay,
                idle_minutes=idle,
            )
        )

    def add(self, turbine: int, bids: Sequence[Bid], added_before: int = 0) -> None:
        """Offer stays for a turbine's bids. The first `added_before` bids were offered already."""
        situation = self.situation
        room, new = situation.room_on(turbine), {bid.order.job for bid in bids[added_before:]}
        joining = [bid for bid in bids if situation.teams_at(bid.order.job)]
        bids = [bid for bid in bids if bid not in joining]
        count = room if room > 0 else self.logistics.workload.teams_per_turbine
        in_lanes = [bids[lane::count] for lane in range(min(count, len(bids)))]
        lane_of = {bid.order.job: _bits(at) for at, own in enumerate(in_lanes) for bid in own}
        self._add_in_turn(bids, lane_of, new)
        for own in in_lanes if len(in_lanes) > 1 else ():
            beside = [
                each for each in in_lanes if self._stops_turbine(each) == self._stops_turbine(own)
            ]
            self._add_in_turn(own, lane_of, new, beside)
        for own in in_lanes:
            if own[0].order.job in new:
                self._add_shares(own[0], [in_lanes.index(own)], least_teams=2)
        for at, bid in enumerate(joining):
            if bid.order.job in new:  # with no room, no other job can follow while these teams stay
                self._add_shares(bid, [count + at] if room > 0 else range(count), least_teams=1)

    def add_dearer_first(self, turbine: int, routine: Sequence[Bid], urgent: Sequence[Bid]) -> None:
        """Offer a stay that does routine work before urgent work, where it is worth more a minute.

        This applies to a turbine that takes one team at a time. Such routine work is behind
        schedule, and a repair of several days would otherwise keep it waiting.
        """
        dearer = [bid for bid in routine if bid.price > urgent[0].price]
        if (
            dearer
            and self.logistics.workload.teams_per_turbine == self.situation.room_on(turbine) == 1
        ):
            bids = [*dearer, *urgent]
            self._add_stay(bids, [bid.order.step_minutes for bid in bids], _bits(0))

    def _stops_turbine(self, bids: Sequence[Bid]) -> bool:
        return any(bid.order.power_left < 1 for bid in bids)

    def _add_in_turn(
        self,
        bids: Sequence[Bid],
        lane_of: dict[Job, int],
        new: set[Job],
        side_by_side: Sequence[Sequence[Bid]] = (),
    ) -> None:
        """Offer stays in which one team does the jobs in turn, up to each change in their needs.

        A job whose needs differ from those before it is also offered alone, unless that would skip
        urgent work. A job that is due in the shift also gets a stay that ends by its due time. That
        stay earns as much as all the turbine's bids, so that it is chosen if it fits.
        """

        def add(own: Sequence[Bid], latest: int = ALL_DAY) -> None:
            lanes, minutes = 0, [bid.order.step_minutes for bid in own]
            for bid in own:
                lanes |= lane_of[bid.order.job]
            beside = [bid.order for lane in side_by_side if lane is not bids for bid in lane]
            self._add_stay(own, minutes, lanes, 1 / max(len(side_by_side), 1), beside, latest)

        end, urgent = 0, sum(bid.is_urgent for bid in bids)
        for _, alike in groupby(bids, lambda bid: _needs(bid.order)):
            start, end = end, end + len(list(alike))
            if bids[end - 1].order.job in new:
                add(bids[:end])
                if start and not 0 < urgent < len(bids):
                    add(bids[start:end])
        for at, bid in enumerate(bids):
            due = self.access.due_today(bid.order)
            if due is not None and bid.order.job in new and at >= urgent - 1:
                at_stake = sum(b.price * min(b.order.minutes_left, DAY) + b.bonus for b in bids)
                add([*bids[:at], bid._replace(bonus=bid.bonus + at_stake)], due)

    def _add_shares(self, bid: Bid, lanes: Sequence[int], least_teams: int) -> None:
        """Offer a stay for each team, for each number of teams that may share the job."""
        order = bid.order
        if order.job.max_teams == 1:
            return
        most = min(self.situation.further_teams(order), self.team_caps.get(order.job, SHARES))
        most = min(most, max(order.step_minutes // max(self.logistics.least_stays), 1))
        # Shares of unlike sizes may be mixed, so they must never add up to more than the job.
        sizes = {1, most} | ({2} if most == 3 or most % 2 == 0 else set())
        for teams in sorted(each for each in sizes if least_teams <= each <= most):
            edges = pairwise(SHARES * team // teams for team in range(teams + 1))
            for team, (low, high) in enumerate(edges):
                bits = sum(_bits(lane, low, high) for lane in lanes)
                minutes = (order.step_minutes + team) // teams
                self._add_stay([bid], [minutes], bits, 1 / teams, bonus_share=1 / teams)

    def _add_stay(
        self,
        bids: Sequence[Bid],
        minutes: Sequence[int],
        lanes: int,
        loss_share: float = 1,
        beside: Sequence[OpenJob] = (),
        latest: int = ALL_DAY,
        bonus_share: float = 1,
    ) -> None:
        """Offer the route search one team's stay on a turbine, to work on the jobs of `bids`.

        When several teams work there at once, this stay is charged `loss_share` of the turbine's
        loss, and assumes that the other teams finish the `beside` jobs.
        """
        access, orders = self.access, [bid.order for bid in bids]
        jobs, first, boats = [order.job for order in orders], orders[0].job, -1
        for order in orders:
            boats &= access.boats_for(order)
        if len(orders) > 1 and self.logistics.roster:
            boats &= access.boats_with_team(
                max(job.technicians for job in jobs), skills_for(orders)
            )
        if not boats:
            return
        stopping = [o for o in self.stopping_or_derating.get(first.turbine, ()) if o not in beside]
        tasks = self._tasks(bids, minutes, stopping, loss_share, bonus_share)
        offer = Offer(
            first.turbine,
            tuple(zip(orders, minutes, strict=True)),
            tasks,
            (0, 0),
            boats,
            lanes,
            shortest=0 if first.may_split else tasks[0].minutes,
            follows=self.situation.room_on(first.turbine) <= 0
            and not self.situation.teams_at(first),
        )
        if ends := [pin.end for pin in self.situation.pins if pin.job is first]:
            prize = self.must_prize * bonus_share
            last = min(min(ends) - 1 - access.today.midnight, ALL_DAY)
            offer = offer._replace(prize=prize, latest_drop_off=last)
        windows = access.work_windows(jobs, max(map(access.earliest, orders)))
        for start, end in access.in_turn_around_pins(orders[0], windows):
            self.stays.append(offer._replace(times=(start, min(end, latest))))

    def _tasks(
        self,
        bids: Sequence[Bid],
        minutes: Sequence[int],
        stopping_or_derating: list[OpenJob],
        loss_share: float = 1,
        bonus_share: float = 1,
    ) -> list[Task]:
        working, waiting = (each * loss_share for each in self.weights)
        stands_still = any(bid.order.job.stops == "working" for bid in bids)
        tasks, setup = [], setup_for(bid.order for bid in bids)
        for (order, price, bonus, _, is_urgent, start_cost, awaiting), length in zip(
            bids, minutes, strict=True
        ):
            length, stays_off = min(length, ALL_DAY), order.job.stops == "until-done"
            others = [each for each in stopping_or_derating if each.job is not order.job]
            before, after = _power_left(stopping_or_derating), _power_left(others)
            # A diagnosis mends nothing yet, but the repair comes as much sooner as it does.
            stopping_or_derating = stopping_or_derating if order.awaits_diagnosis else others
            if not order.job.may_split:
                price, bonus = 0, bonus + price * length
            weights = (
                working * before * (stands_still or stays_off),
                waiting * (after - before + awaiting),
                working * before * stays_off,
            )
            tasks.append(
                Task(
                    setup + length,
                    setup,
                    price,
                    bonus * bonus_share,
                    *weights,
                    start_cost * bonus_share,
                    is_urgent,
                )
            )
            setup = 0
        return tasks


def _bits(lane: int, low: int = 0, high: int = SHARES) -> int:
    """A bit mask of one lane's shares, from share `low` up to share `high`."""
    return ((1 << high) - (1 << low)) << SHARES * lane


def _needs(order: OpenJob) -> tuple[object, ...]:
    return order.job.requirements, order.job.stops == "never"


def _power_left(stopping_or_derating: list[OpenJob]) -> float:
    return min((order.power_left for order in stopping_or_derating), default=1.0)
