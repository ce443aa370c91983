"""A plan on the site engine: days with orders, several kinds of work or routes."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wakeplan.arrays import Dates
from wakeplan.campaign.rules.value_table import FEWEST_YEARS
from wakeplan.ledger.alerts import alert as alerts
from wakeplan.ledger.alerts.due_dates import PlannedJob, due_alerts
from wakeplan.ledger.downtime import mean_loss
from wakeplan.ledger.jobs_table import JobOutcome, book_visits
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.logbook import Logbook, Period
from wakeplan.ledger.lost_so_far import lost_so_far
from wakeplan.ledger.timetable import day_columns
from wakeplan.model.event import Event
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, LONG_AGO, NO_DAY, day_number, minute_number
from wakeplan.model.open_jobs import OpenJob, OpenJobs
from wakeplan.model.past_trips import PastTrips
from wakeplan.model.plan import Pin
from wakeplan.model.state import SiteState, after_work
from wakeplan.model.voyage import Voyage
from wakeplan.planner.day_planner import DayPlanner, success_by_crew
from wakeplan.planner.forecast_days import ForecastDays
from wakeplan.planner.history import SeasonContext, SiteHistory
from wakeplan.planner.interface import Planner
from wakeplan.planner.reasons import access_in, shift_reasons
from wakeplan.planner.shift_access import ShiftAccess
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.vessel_start import berths_at_farm
from wakeplan.simulation.loop import run_site
from wakeplan.simulation.morning.busy import ALREADY_LOGGED, logged_events
from wakeplan.simulation.morning.forecast import Forecast
from wakeplan.simulation.morning.horizon import SeasonPart
from wakeplan.simulation.morning.result import Progress, SeasonPlan, allowing_for_lost_day
from wakeplan.simulation.morning.under_way import UnderWay
from wakeplan.simulation.morning.work_left import days_needed, record_waits
from wakeplan.simulation.shift_world import ShiftWorld
from wakeplan.work.accounts import BEFORE_ANY_PLAN
from wakeplan.work.work_log import WorkLog

if TYPE_CHECKING:
    from wakeplan.planner.alternatives import Alternatives
    from wakeplan.simulation.morning.chosen_plan import ChosenPlan

#: The reason given when a routine job gets no visit because the same job, overdue from the last
#: season, covers all its hours.
TAKEN_OVER = "The work on the last season's overdue job also covers this one."


class PlannedShift(NamedTuple):
    #: What the shift could serve when it was first planned, and the reasons that its plans gave.
    access: ShiftAccess
    notes: list[str]


class SitePlanning:
    """Plans a forecast season by season. Orders and overdue work go on from one to the next."""

    def __init__(
        self,
        history: SiteHistory,
        forecast: Forecast,
        under_way: UnderWay,
        past: PastTrips,
        pins: Sequence[Pin],
        earlier_days: Mapping[tuple[str, int], int],
    ) -> None:
        """Set up the planning. `earlier_days` has each job's next day in the earlier plan.

        Its keys are the job's name and turbine.
        """
        self.earlier_days = earlier_days
        self.history, self.forecast, self.scenario = history, forecast, history.scenario
        self.logistics, self.places, self.now = (
            history.logistics,
            history.logistics.places,
            under_way.now,
        )
        #: The first and last minutes of the period in which the plan counts lost energy.
        self.first, self.last = map(minute_number, forecast.hours)
        self.first = max(self.first, self.now)
        #: The minute up to which earlier seasons have been costed. A night shift may take it past
        #: midnight.
        self.counted_until = self.first
        #: Each job as it stands before the plan.
        self.before, self.under_way = under_way.orders, under_way
        #: The outcome of each job that has been planned so far.
        self.outcomes: dict[Job, JobOutcome] = {}
        #: The jobs that the season before left open; None until a season has been planned.
        self.carried: list[OpenJob] | None = None
        #: The trips that are over, and the pins that still hold.
        self.state = SiteState(past=past, pins=tuple(pins))
        #: The jobs and vessels that were within reach in each shift planned so far.
        self.accesses: list[ShiftAccess] = []
        self.sailed: list[Voyage] = []

    def plan(self, part: SeasonPart) -> SeasonPlan:
        """Plan one season's days of the forecast. The seasons must come in their order."""
        dates, covered, p_workable, log = part
        begun = self.under_way.voyages if self.carried is None else []
        routine, others = self._take_up(part)
        season_jobs = dict.fromkeys(each.job for each in routine)
        context = self.history.context(part.year, self.forecast.covered, self.forecast.ahead)
        planner = _planner_for(context, routine, others)
        opening = OpenJobs.of(each for each in (*routine, *others) if each.minutes_left)
        days = self.forecast.days(self.history, covered, self.first)
        at_farm = berths_at_farm(self.logistics, self.state.past, day_number(covered[0]) - 1)
        events = list(self._known_events(opening, covered, log, begun))

        def new_world() -> ShiftWorld:
            world = ShiftWorld(days, events, begins=self.now)
            world.traffic.take_over(begun)
            return world

        world, chosen = new_world(), self._choose(planner, new_world, part, opening)
        shifts, left = self._run(world, chosen.planner() if chosen else planner)
        alternatives = chosen.alternatives if chosen and planner.weighs_cost else None
        voyages = sorted(
            world.traffic.sailed, key=lambda each: (each.day, each.berth, each.departs)
        )
        self.sailed += voyages
        ledger = self._ledger(part, planner.start, opening, voyages, at_farm)

        campaign, known = self.scenario.campaign, np.flatnonzero(days.has_data.any(axis=1))
        last_known = day_number(covered[0]) + int(known.max(initial=-1))

        def shifts_in(orders: Iterable[OpenJob]) -> int:
            return campaign.shifts_in(each.hours_left for each in orders if each.job in season_jobs)

        p_success = [
            success_by_crew(each, each.technicians, each.p_transfer, each.p_seasick)[-1]
            if each.stays
            else 0
            for each in voyages
        ]
        rows, raised, p_finish, evening = day_columns(ledger, p_success), [], 1.0, opening
        for at, (date, row) in enumerate(zip(covered, rows, strict=True)):
            day = day_number(date)
            own_shifts = [each for each in shifts if each.access.today.day == day]
            sailing = [each for each in voyages if each.day == day]
            situations = (each.access.situation for each in own_shifts)
            if _lacks_forecast(days, at) and any(
                planner.has_work(s.today, s.jobs) for s in situations
            ):
                raised.append(alerts.no_forecast_alert(date, self.logistics.fleet))
            evening = after_work(evening, sailing)
            chances = planner.chances(min(day, last_known), evening)
            if at == 0 and sailing:
                chances = {
                    job: allowing_for_lost_day(p_workable[0], chances.get(job, 1), if_lost)
                    for job, if_lost in planner.chances(day, opening).items()
                }
            if at == 0:
                first_chances = chances
            of_season = {job: each for job, each in chances.items() if job in season_jobs}
            p_finish = min(p_finish, _p_finish(of_season, date, dates[-1]))
            reasons = self._reasons(planner, own_shifts, sailing, alternatives)
            row |= {
                "date": date,
                "reason": " ".join([ALREADY_LOGGED] * (date in log.dates) + reasons),
                "wind_speed_10m": days.outlines(next(iter(self.logistics.by_shift)))[at][0],
                "shifts_left": shifts_in(evening),
                "p_finish": p_finish,
            }

        book_visits(self.outcomes, ledger)
        for at, mwh in zip(ledger.stops["job"], ledger.stop_loss.mwh, strict=True):
            self.outcomes[ledger.book.jobs[at].job].lost_to_come_mwh += mwh
        record_waits(
            self.outcomes, planner, left.values(), [each.access for each in shifts], alternatives
        )
        self.carried = [o for o in left.values() if not o.job.keeps_season or o.job.due is not None]
        if chosen and planner.weighs_cost:
            first_chances |= chosen.chances_of_orders()
        raised += self._due_alerts(opening, left, first_chances, covered)
        progress = Progress(
            part.year,
            shifts_in(map(OpenJob.of, season_jobs)),
            shifts_in(opening),
            shifts_in(left.values()),
            p_finish,
            str(dates[planner.start]),
        )
        asked = self.logistics.strategy.finish_probability
        raised += alerts.behind_alerts(progress.season, p_finish, asked, progress.shifts_left)
        outcomes = {
            account: self.outcomes[order.job]
            for account, order in self.before.items()
            if order.job in self.outcomes
        }
        is_last = covered[-1] == self.forecast.covered[-1]
        costs = (chosen.expected_cost(is_last), chosen.pin_costs()) if chosen else ()
        return SeasonPlan(rows, raised, progress, ledger, outcomes, *costs)

    def _choose(
        self,
        planner: DayPlanner,
        new_world: Callable[[], ShiftWorld],
        part: SeasonPart,
        opening: OpenJobs,
    ) -> "ChosenPlan | None":
        """The costed plan; None unless the rule weighs cost or there are pins to be costed."""
        can_cost_pins = (
            self.state.pins and len({*self.scenario.years} - {part.year}) >= FEWEST_YEARS
        )
        if not ((planner.weighs_cost or can_cost_pins) and new_world().shifts):
            return None
        from wakeplan.simulation.morning.chosen_plan import ChosenPlan  # Numba is slow to import

        earlier_days = {
            each.job: self.earlier_days[key]
            for each in opening
            if (key := (each.job.name, each.job.turbine)) in self.earlier_days
        }
        state, period = (
            SiteState(past=self.state.past, pins=self.state.pins),
            self._period(part, planner.start),
        )
        members, guide = self.forecast.members, self.scenario.guide
        return ChosenPlan(planner, new_world, state, opening, period, members, guide, earlier_days)

    def _period(self, part: SeasonPart, start_day: int) -> Period:
        """The hours of the forecast that go with the season, and that are not yet counted."""
        period = Period.of(part.year, part.covered, part.dates, start_day)
        return period._replace(
            begins=max(self.counted_until, period.begins), ends=min(self.last, period.ends)
        )

    def _run(
        self, world: ShiftWorld, planner: Planner[ShiftForecast]
    ) -> tuple[list[PlannedShift], dict[Job, OpenJob]]:
        """Plan each of the world's shifts, and return the shifts and the jobs left open."""
        shifts: dict[tuple[int, int], PlannedShift] = {}
        last_decided = SiteState(past=self.state.past, pins=self.state.pins)
        for state, plan in run_site(last_decided, world, planner):
            last_decided, today = state, world.forecast_at(state.time)
            if (key := (today.day, today.shift)) not in shifts:
                shifts[key] = PlannedShift(access_in(self.logistics, state, today), [])
            shifts[key].notes.extend(plan.reasons)
        self.state = world.state_after(last_decided)
        self.accesses += (each.access for each in shifts.values())
        return list(shifts.values()), {each.job: each for each in self.state.jobs}

    def _reasons(
        self,
        planner: DayPlanner,
        shifts: list[PlannedShift],
        sailing: list[Voyage],
        alternatives: "Alternatives | None",
    ) -> list[str]:
        """The sentences that explain one date's plan, naming each shift if there are several."""
        sentences = []
        for access, notes in shifts:
            shift = access.today.shift
            if len(self.logistics.by_shift) > 1:
                sentences.append(f"Shift {self.logistics.shifts[shift].name}:")
            own = [each for each in sailing if each.shift == shift]
            sentences += shift_reasons(planner, access, own, notes, alternatives)
        return sentences

    def _take_up(self, part: SeasonPart) -> tuple[list[OpenJob], list[OpenJob]]:
        """Two lists of jobs: the season's routine work, and the orders and overdue work."""
        others = self.carried
        if others is None:
            others = [
                order
                for account, order in self.before.items()
                if account.listed or (account.season == part.year - 1 and not account.is_closed)
            ]
            others += self.under_way.closed_work
            self._open_outcomes(others)
        # Within the season, hours on an overdue job count for this season's same job too.
        overdue = {
            (order.job.turbine, order.job.name): order.minutes_left
            for order in others
            if order.job.keeps_season and part.covered[0] >= part.dates[0]
        }
        routine = []
        for account, order in self.before.items():
            if account.season == part.year:
                shared = overdue.get((order.job.turbine, order.job.name), 0)
                routine.append(order._replace(minutes_left=max(order.minutes_left - shared, 0)))
        self._open_outcomes(routine)
        for order in routine:
            if not order.minutes_left:
                self.outcomes[order.job].why_not_visited = TAKEN_OVER
        return routine, others

    def _open_outcomes(self, orders: list[OpenJob]) -> None:
        for order in orders:
            power_left = order.power_left if order.minutes_left else 1.0
            self.outcomes[order.job] = JobOutcome(
                order.hours_left,
                order.hours_left,
                power_left=power_left,
                since=order.job.since,
                lost_to_come_mwh=0.0,
            )
        dated = [each for each in orders if each.job.is_fault and each.minutes_left]
        dated = [each for each in dated if each.since > minute_number(BEFORE_ANY_PLAN)]
        dated = [each for each in dated if each.job.turbine < len(self.logistics.farm)]
        dated.sort(key=lambda each: each.since)
        first_hour = minute_number(self.forecast.hours[0])
        lost = np.array(lost_so_far(dated, first_hour, self.scenario.losses, self.scenario.guide))
        if dated and first_hour < self.first:  # the forecast knows the hours since then
            period = Period(
                0, self.forecast.covered, self.forecast.covered, 0, first_hour, self.first
            )
            so_far = [
                voyage._replace(stays=tuple(s for s in voyage.stays if s.pick_up <= self.first))
                for voyage in self.under_way.voyages
            ]
            others = {order.job: order for each in so_far for order, _ in each.work}
            jobs = list((others | {order.job: order for order in dated}).values())
            ledger = self._ledger_of(Logbook.of_voyages(period, jobs, [], so_far))
            mwh = np.bincount(ledger.stops["job"], ledger.stop_loss.mwh, len(jobs))
            lost = lost + mwh[list(map(jobs.index, dated))]
        for order, each in zip(dated, lost, strict=True):
            self.outcomes[order.job].lost_so_far_mwh = each

    def _due_alerts(
        self, opening: OpenJobs, left: dict[Job, OpenJob], chances: dict[Job, float], covered: Dates
    ) -> Iterator[alerts.Alert]:
        """The alerts on jobs that may miss their due dates.

        A job that carries on into the next season's days is judged after those instead.
        """
        goes_on = covered[-1] < self.forecast.covered[-1]
        later = {order.job for order in self.carried or []} if goes_on else set()
        at_first = {order.job: order for order in self.before.values()}
        on_hold = {order.job.name for order in opening if order.job.is_on_hold}
        judged = (
            PlannedJob(
                at_first[job],
                self.outcomes[job],
                left.get(job, at_first[job]).deadline,
                0.0 if job.after in on_hold else chances.get(job),
                self.logistics.missing_resource(job),
            )
            for job in (o.job for o in opening if o.job not in later and o.job in at_first)
        )
        last_day, asked = day_number(covered[-1]), self.logistics.strategy.finish_probability
        needed = partial(days_needed, self.logistics, left, last_day)
        return due_alerts(judged, needed, self.places.names, self.first, last_day, asked)

    def _known_events(
        self, opening: OpenJobs, covered: Dates, log: WorkLog, begun: list[Voyage]
    ) -> Iterator[Event]:
        """The events of the open jobs and of the log's work on the days covered.

        A fault becomes known on the day that it began.
        """
        in_hand = {order.job for voyage in begun for order, _ in voyage.work}
        awaited = {order.job.after for order in opening}
        for each in (order for order in opening if order.job.cleared_at is None):
            is_known = each.job in in_hand or each.job.name in awaited
            since = each.since if each.job.is_fault and not is_known else LONG_AGO
            yield Event(
                min(since, since // DAY * DAY + self.logistics.first_opening), "raised", each
            )
        for date in covered:
            berths = [each.berth for each in begun if each.day == day_number(date)]
            yield from logged_events(date, log, self.logistics, berths)

    def _ledger(
        self,
        part: SeasonPart,
        start_day: int,
        opening: OpenJobs,
        sailed: list[Voyage],
        at_farm: tuple[int, ...],
    ) -> Ledger:
        """The ledger of the forecast's hours until the last vessel is back.

        Its losses are means over the forecast's members.
        """
        period = self._period(part, start_day)
        ends = max([period.ends, *(each.returns for each in sailed)])
        period = period._replace(ends=ends, at_farm=at_farm)
        self.counted_until = ends
        return self._ledger_of(Logbook.of_voyages(period, list(opening), [], sailed))

    def _ledger_of(self, book: Logbook) -> Ledger:
        members = self.forecast.members
        return Ledger(book, self.logistics.fleet, members[0], partial(mean_loss, members))


def _planner_for(
    context: SeasonContext, routine: list[OpenJob], others: list[OpenJob]
) -> DayPlanner:
    """A planner that prices the season's routine work, and the orders that open within it."""
    priced = [
        order.job
        for order in others
        if order.minutes_left
        and not (order.job.is_fault or order.job.keeps_season)
        and order.opens // DAY <= day_number(context.dates[-1])
    ]
    jobs = [*(order.job for order in routine), *priced]
    begun = min((order.started for order in routine if order.started is not None), default=NO_DAY)
    started_by = max(begun - day_number(context.dates[0]), 0)
    return DayPlanner(replace(context, jobs=jobs, started_by=started_by), is_morning_plan=True)


def _p_finish(chances: dict[Job, float], date: np.datetime64, last: np.datetime64) -> float:
    """The chance that the season's routine jobs, which have these `chances`, are all finished.

    This is the lowest chance among the jobs with no due date, since each of those chances already
    allows for all the other jobs. With no such job, it is the lowest among those due after `date`.
    """
    undated = [chance for job, chance in chances.items() if job.due is None]
    dated = [chance for job, chance in chances.items() if job.due is not None and job.due > date]
    return round(min(undated or dated, default=float(date < last or not chances)), 6)


def _lacks_forecast(days: ForecastDays, at: int) -> bool:
    """Whether an open day lacks so many hours of forecast that no vessel can be planned."""
    is_unknown = not days.has_data[at].all() and not days.is_workable[:, at].any()
    return bool(is_unknown and days.is_open[:, at].any())
