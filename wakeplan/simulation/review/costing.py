"""Costing a review's plan, in the same way whoever decided it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.logbook import Logbook, Period
from wakeplan.ledger.totals import hire_totals, routine_shifts
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.past_trips import PastTrips
from wakeplan.model.voyage import Voyage
from wakeplan.planner.history import SiteHistory
from wakeplan.planner.vessel_start import berths_at_farm
from wakeplan.simulation.hindcast.undone_work import ShiftCharge
from wakeplan.simulation.review.replay import ReviewedJob, SailedPlan, years_of


@dataclass(frozen=True, eq=False)
class ReviewedPlan:
    history: SiteHistory
    jobs: Sequence[ReviewedJob]
    dates: Dates
    plan: SailedPlan

    @cached_property
    def ledger(self) -> Ledger:
        logistics, dates = self.history.logistics, self.dates
        period = Period.of(0, dates, dates, 0, logistics.day_begins)
        orders = [each.order for each in self.jobs]
        book = Logbook.of_voyages(period, orders, [], self.plan.voyages)
        return Ledger(book, logistics.fleet, self.history.scenario.losses)

    @property
    def finished_at(self) -> Floats:
        """The minute at which this plan finishes each job, or infinity, with shape (job,)."""
        return self.ledger.book.finished_at[0]

    @cached_property
    def is_fault(self) -> Bools:
        return self.ledger.book.of_jobs(lambda each: each.job.is_fault, bool)

    @cached_property
    def standing_cost(self) -> float:
        """What vessels and people cost while they waited, by each year's terms of hire."""
        scenario, logistics, cost = self.history.scenario, self.history.logistics, 0.0
        for year, dates in years_of(self.dates, scenario.workload):
            first, last = map(day_number, dates[[0, -1]])
            earlier = sorted(
                (v for v in self.plan.voyages if v.day < first), key=lambda v: v.departs
            )
            at_farm = berths_at_farm(
                logistics, reduce(PastTrips.after, earlier, PastTrips()), first - 1
            )
            period = Period.of(
                year, dates, scenario.campaign.season_days(year), self.plan.starts[year]
            )
            routine = [order for order, season in self.jobs if season == year]
            jobs = {each.job for each in routine}
            voyages = [_only(v, jobs) for v in self.plan.voyages if first <= v.day <= last]
            book = Logbook.of_voyages(period._replace(at_farm=at_farm), routine, [], voyages)
            cost += hire_totals(Ledger(book, logistics.fleet, scenario.losses))["standing_cost"][0]
        return float(cost)

    def work_left_cost(self, as_done: "ReviewedPlan", charge: ShiftCharge) -> float:
        """The charge for the work that this plan leaves, at a hindcast's rates.

        Faults are charged only for the hours by which this plan lags behind the site. A fault that
        the site mended and this plan did not is also charged the mean revenue lost to the faults
        that the site mended.
        """
        book, shifts = self.ledger.book, routine_shifts(self.ledger)
        left = (shifts["shifts_required"] - shifts["shifts_done"]).sum()
        cost = charge.cost_of(left, shifts["shifts_charged"].sum())
        lagging = (book.hours_left - as_done.ledger.book.hours_left)[0, self.is_fault].clip(0)
        cost += charge.cost_of(lagging.sum() / self.history.scenario.campaign.shift_hours, 0)
        is_mended = as_done.is_fault & (as_done.finished_at < np.inf)
        if (is_left := is_mended & (self.finished_at == np.inf)).any():
            stops = as_done.ledger.stops
            lost = as_done.ledger.stop_loss.revenue[is_mended[stops["job"]]].sum()
            cost += is_left.sum() * max(lost, 0) / is_mended.sum()
        return float(cost)

    def totals(self, as_done: "ReviewedPlan", charge: ShiftCharge) -> dict[str, float]:
        """This plan's row of summary.csv. Spares count for the jobs that the site finished."""
        ledger, book, downtime = self.ledger, self.ledger.book, self.ledger.downtime
        spares = book.of_jobs(lambda each: each.job.spares_cost)[as_done.finished_at < np.inf]
        costs = {
            "lost_revenue": downtime.span_loss.revenue.sum(),
            "cost": ledger.trip_costs.total.sum(),
            "standing_cost": self.standing_cost,
            "spares_cost": spares.sum(),
            "work_left_cost": self.work_left_cost(as_done, charge),
        }
        turbine_hours = 24 * len(self.dates) * ledger.losses.turbines
        last_day = np.minimum(book.finished_on[0], day_number(self.dates[-1]) + 1)
        return costs | {
            "lost_mwh": downtime.span_loss.mwh.sum(),
            "total_cost": sum(costs.values()),
            "time_availability": 1 - downtime.down_hours.sum() / turbine_hours,
            "trips": len(book.trips),
            "hours_left": book.hours_left.sum(),
            "jobs_late": int((last_day > book.of_jobs(lambda each: each.due)).sum()),
        }

    @cached_property
    def by_day(self) -> pd.DataFrame:
        """Each date's lost energy, lost revenue and trips, and what the trips add to the hire."""
        ledger, trips, count = self.ledger, self.ledger.book.trips, len(self.dates)
        first, hire = day_number(self.dates[0]), ledger.fleet.hire
        of_span, of_trip = (ledger.span_days - first).clip(0, count - 1), trips["day"] - first
        sailed = np.zeros((len(hire.vessels), count), int)
        sailed[trips["berth"], of_trip] = 1
        aboard = np.bincount(of_trip, trips["technicians"] * (trips["trip"] == 0), count)
        trip_costs = np.bincount(of_trip, ledger.trip_costs.total, count)
        columns = {
            "date": self.dates.astype("datetime64[s]"),
            "lost_mwh": np.bincount(of_span, ledger.downtime.span_loss.mwh, count) * 1.0,
            "lost_revenue": np.bincount(of_span, ledger.downtime.span_loss.revenue, count) * 1.0,
            "trips": np.bincount(of_trip, minlength=count),
            "added_trip_cost": trip_costs - hire.paid_anyway(sailed, aboard),
        }
        return pd.DataFrame(columns)

    def hours_out(self, day: int) -> Floats:
        """The hours of `day` that each job stopped or derated its turbine, with shape (job,)."""
        stops = self.ledger.stops
        minutes = np.minimum(stops["end"], DAY * (day + 1)) - np.maximum(stops["start"], DAY * day)
        return np.bincount(stops["job"], minutes.clip(0) / 60, len(self.jobs)).clip(max=24)


def _only(voyage: Voyage, jobs: set[Job]) -> Voyage:
    """The voyage with only its work on `jobs`."""
    stays = (
        stay._replace(work=tuple(each for each in stay.work if each[0].job in jobs))
        for stay in voyage.stays
    )
    return voyage._replace(stays=tuple(stays))
