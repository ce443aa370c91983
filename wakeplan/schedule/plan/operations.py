"""Planning days with orders, several kinds of work or routes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.route import Route
from wakeplan.arrays import Dates
from wakeplan.costs.losses import Loss
from wakeplan.schedule.day_loop import Decision, day_by_day
from wakeplan.schedule.operations.briefing import Briefing, History
from wakeplan.schedule.operations.days import Days, Today
from wakeplan.schedule.operations.downtime import Downtime, JobStop, downtime_of, stops_between
from wakeplan.schedule.operations.planner import Planner, success_by_crew
from wakeplan.schedule.operations.tables import Voyage, stops_table, trips_table
from wakeplan.schedule.plan import alerts, order_alerts
from wakeplan.schedule.plan.forecast import Forecast
from wakeplan.schedule.plan.logged import ALREADY_LOGGED, busy_on, orders_after
from wakeplan.schedule.plan.lost_so_far import lost_between
from wakeplan.schedule.plan.result import WAITING, Progress, SeasonPlan, jobs_table
from wakeplan.schedule.timetable import visits_table
from wakeplan.site.calendar import clock_of, year_of
from wakeplan.site.work_log import WorkLog
from wakeplan.work.backlog import shifts_for
from wakeplan.work.job import Job
from wakeplan.work.orders import DAY, Order, OrderBook, day_number, minute_number


class OperationsPlanner:
    """Orders that one season's days leave open go on to the next's."""

    def __init__(self, history: History, forecast: Forecast, orders: list[Job]) -> None:
        self.history, self.forecast, self.scenario = history, forecast, history.scenario
        self.logistics, self.farm = history.logistics, history.scenario.farm
        self.first, self.last = map(minute_number, forecast.hours)
        self.orders = [self._dated(job) for job in orders]
        self.carried: list[Order] = []

    def plan(self, dates: Dates, covered: Dates, log: WorkLog) -> SeasonPlan:
        """Of the season with these `dates`, for the days `covered`."""
        briefing = self.history.briefing(year_of(dates[0]), self.forecast.ahead(dates))
        before = [
            *orders_after(log, [*briefing.jobs, *self.orders], self.scenario.workload),
            *self.carried,
        ]
        planner = _planner_for(briefing, before)
        opening = OrderBook().with_orders(order for order in before if order.minutes_left)
        days = self.history.days(covered, self.forecast.members)

        def decide(today: Today, book: OrderBook) -> Decision[Route]:
            return planner.decide(today, book.known_on(today.number))

        entries = list(day_by_day(self._mornings(days, log), {}, opening, decide))
        voyages = [
            Voyage(each.day.number, route, route) for each in entries for route in each.sailed
        ]
        known = np.flatnonzero(days.has_data.any(axis=1))
        last_known = day_number(covered[0]) + int(known.max(initial=-1))
        chances = [
            planner.chances(min(each.day.number, last_known), each.state) for each in entries
        ]
        book, p_finish, rows, raised = opening, 1.0, [], []
        for at, (date, entry) in enumerate(zip(covered, entries, strict=True)):
            today, reason = entry.day, entry.decision.reason
            if planner.has_work(today, book.known_on(today.number)) and _lacks_forecast(days, at):
                raised.append(alerts.no_forecast_alert(date, self.logistics.fleet))
            book, p_finish = entry.state, min(p_finish, _p_finish(chances[at], date, dates[-1]))
            row = {
                "date": date,
                "reason": f"{ALREADY_LOGGED} {reason}" if date in log.dates else reason,
                "wind_speed_10m": today.wind_speed_10m,
                "shifts_left": self._shifts(book),
                "p_finish": p_finish,
            }
            rows.append(WAITING | row | (self._trips(today, entry.sailed) if entry.sailed else {}))

        downtime, by_day = self._downtime(opening, voyages, covered)
        for row, lost_mwh in zip(rows, by_day, strict=True):
            row["lost_mwh"] = lost_mwh
        left = {order.job: order for order in book}
        jobs = self._jobs(before, left, voyages, downtime)
        goes_on = covered[-1] < self.forecast.covered[-1]
        judged = [o for o in opening if o.job.keeps_season or not (goes_on and o.job in left)]
        raised += order_alerts.due_alerts(planner, judged, voyages, left, covered, chances[0])
        progress = Progress(
            year_of(dates[0]),
            self._shifts(map(Order.of, briefing.jobs)),
            self._shifts(opening),
            self._shifts(book),
            p_finish,
            str(dates[planner.start]),
        )
        asked = self.logistics.strategy.finish_probability
        raised += alerts.behind_alerts(progress.season, p_finish, asked, progress.shifts_left)
        self.orders, self.carried = [], [order for order in book if not order.job.keeps_season]
        sailed = [(each.day, each.sailed) for each in voyages]
        tables = {
            "trips": trips_table(voyages, days),
            "visits": visits_table(sailed, self.logistics.strategy.vessel, self.farm),
            "stops": stops_table(downtime, self.farm),
            "jobs": jobs,
        }
        return SeasonPlan(rows, raised, progress, tables)

    def _dated(self, job: Job) -> Job:
        """A fault that gives no time of its own came when it opened, or is there already."""
        if not job.is_fault or job.since is not None:
            return job
        if job.not_before is None or day_number(job.not_before) > self.first // DAY:
            return replace(job, since=np.datetime64(0, "m"))
        return replace(job, since=job.not_before)

    def _mornings(self, days: Days, log: WorkLog) -> Iterator[Today]:
        for date, today in zip(days.dates, days.mornings(), strict=True):
            berths, today.taken_until = busy_on(date, log, self.logistics)
            today.spells = [
                [
                    (max(opens, berths.get(berth, opens)), closes)
                    for opens, closes in spells
                    if berth not in berths or (self.logistics.is_routed and berths[berth] < closes)
                ]
                for berth, spells in enumerate(today.spells)
            ]
            yield today

    def _shifts(self, orders: Iterable[Order]) -> int:
        """Of the routine work among them."""
        hours = [
            min(each.minutes_left / 60, each.job.hours) for each in orders if each.job.keeps_season
        ]
        return int(shifts_for(np.array(hours), self.scenario.campaign.shift_hours).clip(1).sum())

    def _trips(self, today: Today, routes: Sequence[Route]) -> dict[str, Any]:
        """A day's vessels together, as columns of its row."""
        stays, shares = [stay for route in routes for stay in route.stays], [1.0] * len(routes)
        if self.logistics.strategy.has_crew_risk:
            shares = [
                success_by_crew(each, each.technicians, *today.chances(each))[-1] for each in routes
            ]
        return {
            "decision": "go",
            "turbines": self.farm.name_set(np.unique([stay.turbine for stay in stays])),
            "technicians": sum(route.technicians for route in routes),
            "start": clock_of(min(stay.drop_off for stay in stays) / 60),
            "end": clock_of(max(stay.pick_up for stay in stays) / 60),
            "p_success": np.average(shares, weights=[len(route.stays) for route in routes]),
        }

    def _downtime(
        self, book: OrderBook, voyages: list[Voyage], covered: Dates
    ) -> tuple[Downtime, list[float]]:
        """With the losses as means over the members; and what each day loses."""
        midnights = DAY * day_number(covered[0]), DAY * day_number(covered[-1] + 1)
        end = max(
            [
                min(self.last, midnights[1]),
                *(DAY * day + route.returns for day, route, _ in voyages),
            ]
        )
        stops = stops_between(
            max(self.first, midnights[0]), end, book, [(v.day, v.sailed) for v in voyages]
        )
        by_member, by_day = [], np.zeros(len(covered))
        for losses in self.forecast.members:
            by_member.append(own := downtime_of(stops, losses))
            day = own.spans.start_h // 24 - losses.weather.hours_until(covered[:1]) // 24
            by_day += np.bincount(
                day.astype(int).clip(0, len(covered) - 1), own.span_loss.mwh, len(covered)
            )
        mean = Loss(*np.mean([each.loss for each in by_member], axis=0))
        return by_member[0]._replace(loss=mean), (by_day / len(by_member)).tolist()

    def _jobs(
        self, before: list[Order], left: dict[Job, Order], voyages: list[Voyage], downtime: Downtime
    ) -> pd.DataFrame:
        last_days = {
            order.job: np.datetime64(day, "D")
            for day, route, _ in voyages
            for order, _ in route.work
        }
        finished = {job: day for job, day in last_days.items() if job not in left}
        hours_left = [
            left[order.job].minutes_left / 60 if order.job in left else 0 for order in before
        ]
        table = jobs_table(before, hours_left, finished, self.farm)
        to_come = dict.fromkeys((stop.job for stop in downtime.stops), 0.0)
        for stop, mwh in zip(downtime.stops, downtime.loss.mwh, strict=True):
            to_come[stop.job] += mwh
        table["lost_to_come_mwh"] = [to_come.get(order.job, 0.0) for order in before]
        table["since"] = table["since"].where(table["since"] > np.datetime64(0, "m"))
        past = [
            JobStop(order.job, order.since, self.first, 0)
            for order in before
            if order.job.is_fault and order.minutes_left and order.since > 0
        ]
        so_far = dict(
            zip((each.job for each in past), lost_between(past, self.scenario), strict=True)
        )
        table["lost_so_far_mwh"] = [so_far.get(order.job, np.nan) for order in before]
        return table


def _planner_for(briefing: Briefing, orders: Sequence[Order]) -> Planner:
    """It prices the orders that the season can reach beside its routine work."""
    others = [
        order.job
        for order in orders
        if order.minutes_left
        and not (order.job.is_fault or order.job.keeps_season)
        and order.opens // DAY <= day_number(briefing.dates[-1])
    ]
    planner = Planner(replace(briefing, jobs=[*briefing.jobs, *others]))
    # Routine work that the log has begun has started, whenever it should have.
    if begun := [order.started for order in orders if order.started and order.job.keeps_season]:
        planner.start = min(planner.start, max(min(begun) - planner.first_day, 0))
    return planner


def _p_finish(chances: dict[Job, float], date: np.datetime64, last: np.datetime64) -> float:
    """Of the routine work. That with no due date counts all the rest as its rivals."""
    routine = {job: chance for job, chance in chances.items() if job.keeps_season}
    undated = [chance for job, chance in routine.items() if job.due is None]
    dated = [chance for job, chance in routine.items() if job.due is not None and job.due > date]
    return round(min(undated or dated, default=float(date < last or not routine)), 6)


def _lacks_forecast(days: Days, at: int) -> bool:
    """On an open day, for so many of its hours that no vessel can be planned."""
    is_unknown = not days.has_data[at].all() and not days.is_workable[:, at].any()
    return bool(is_unknown and days.is_open[:, at].any())
