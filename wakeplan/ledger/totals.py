"""A hindcast's sums for each year and replication, from the ledger of either engine."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from wakeplan.access.vessel import Term, Vessel
from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.ledger.hire import TERMS
from wakeplan.ledger.ledger import Ledger, is_first_in_group, most_in_each, shift_of_trips
from wakeplan.ledger.logbook import PORT, Logbook, Period
from wakeplan.ledger.timetable import schedule_table, timetable
from wakeplan.model.campaign import shifts_for
from wakeplan.model.minutes import NO_DAY, day_number
from wakeplan.work.kinds import Workload

#: The column for each term that holds the standing cost if everything were hired on that term.
STANDING_BY_TERM = {term: f"standing_by_{term}" for term in TERMS}


@dataclass(frozen=True, eq=False)
class Totals:
    """The work done, losses and costs of some years under one strategy."""

    #: `totals` has a row per year and replication, and `work` splits those by kind of work.
    totals: pd.DataFrame
    work: pd.DataFrame
    #: The schedule, trips, visits and stops tables of replication 0, by name.
    timetable: dict[str, pd.DataFrame]
    #: The rows that a campaign's go rule returns from `review` for its seasons.
    reviews: pd.DataFrame = field(default_factory=pd.DataFrame)


def totals_of(ledger: Ledger, workload: Workload, first_replication: int = 0) -> Totals:
    """Sum a ledger by year and replication. Replications are numbered from `first_replication`."""
    book, downtime, trips = ledger.book, ledger.downtime, ledger.book.trips
    cases = len(book.periods) * book.replications
    case_of_job = book.case_of(book.period_of, np.arange(book.replications)[:, None])
    case_of_trip = book.case_of(trips["period"], trips["replication"])

    def by_case(case: Ints, values: Floats | Ints | Bools | None) -> Floats:
        weights = None if values is None else np.broadcast_to(values, case.shape).ravel()
        return np.bincount(case.ravel(), weights, cases).astype(float)

    counts, is_fault = _counts_by_job(ledger), book.of_jobs(lambda each: each.job.is_fault, bool)
    of_faults = {name: by_case(case_of_job, each * is_fault) for name, each in counts.items()}
    is_turbine_late = np.zeros((cases, len(workload.farm.places)), bool)
    late = counts["jobs_late"] > 0
    is_turbine_late[case_of_job[late], ledger.turbine_of[late.nonzero()[1]]] = True
    wind, representative_mwh = _in_representative_wind(ledger)
    turbine_hours = book.of_periods(lambda each: 24 * len(each.dates)) * ledger.losses.turbines
    hours_down, has_failed = by_case(downtime.spans.case, downtime.down_hours), trips["served"] == 0
    shift = shift_of_trips(trips)
    is_first = is_first_in_group(shift)
    totals = {
        "year": book.of_periods(lambda each: each.year).repeat(book.replications),
        "replication": first_replication + np.arange(cases) % book.replications,
        "lost_mwh": by_case(downtime.spans.case, downtime.span_loss.mwh),
        "lost_revenue": by_case(downtime.spans.case, downtime.span_loss.revenue),
        "lost_representative_mwh": by_case(downtime.spans.case, representative_mwh)
        if book.engine == "campaign"
        else np.nan,
        "lost_fault_mwh": of_faults["lost_mwh"],
        "faults": of_faults["jobs"],
        "time_to_repair_h": of_faults["hours_to_repair"]
        / np.where(of_faults["jobs_done"] > 0, of_faults["jobs_done"], np.nan),
        "time_availability": 1 - hours_down / turbine_hours.repeat(book.replications),
        "turbines_late": is_turbine_late.sum(axis=1) * 1.0,
        "trips": by_case(case_of_trip, None),
        "failed_trips": by_case(case_of_trip, has_failed),
        "technician_days": by_case(
            case_of_trip[is_first], most_in_each(shift, trips["technicians"])
        ),
        "cost": by_case(case_of_trip, ledger.trip_costs.total),
        "co2_t": by_case(case_of_trip, ledger.co2_tonnes),
        "co2_failed_t": by_case(case_of_trip, ledger.co2_tonnes * has_failed),
    }
    summed = {name: counts[name] for name in ("spares_cost", "jobs_late", "jobs_overran")}
    for name, each in (summed | routine_shifts(ledger)).items():
        totals[name] = by_case(case_of_job, each)

    kinds = {each.name: each.is_fault for each in workload.kinds} or {"service": False}
    cell = case_of_job * len(kinds) + book.of_jobs(lambda o: list(kinds).index(o.job.name), int)
    work = {"work": list(kinds) * cases, "is_fault": list(kinds.values()) * cases} | {
        name: np.bincount(cell.ravel(), each.ravel(), cases * len(kinds)).astype(float)
        for name, each in counts.items()
    }
    tables = {}
    if first_replication == 0:
        tables = {"schedule": schedule_table(ledger, wind, representative_mwh)} | timetable(ledger)
    return Totals(pd.DataFrame(totals | hire_totals(ledger)), pd.DataFrame(work), tables)


def routine_shifts(ledger: Ledger) -> dict[str, Floats]:
    """How much routine work each job needs, and how much was done, in turbine-shifts.

    `shifts_charged` are those left undone that would have stopped the turbine. A turbine-shift is
    one team's fixed day on one turbine. Shape: (replication, job).
    """
    book, shift_hours = ledger.book, ledger.fleet.campaign.shift_hours
    is_routine = book.of_jobs(lambda each: not each.job.is_fault, bool)
    stops = is_routine & book.of_jobs(lambda each: each.job.stops != "never", bool)
    required = shifts_for(book.of_jobs(lambda each: each.job.hours), shift_hours) * is_routine
    is_left = is_routine & (book.finished_on == NO_DAY)
    left = shifts_for(book.hours_left, shift_hours).clip(1) * is_left
    charged = left if book.engine == "campaign" else book.hours_left / shift_hours
    return {
        "shifts_required": required + 0.0 * left,
        "shifts_done": required - 1.0 * left,
        "shifts_charged": charged * 1.0 * stops,
    }


def hire_totals(ledger: Ledger) -> dict[str, Floats]:
    """The totals for hire: the length of the routine work, and the cost of waiting in port.

    Each total has one value for each period and replication. Shape: (case,).
    """
    book, hire, parts = ledger.book, ledger.fleet.hire, []
    is_routine = book.of_jobs(lambda each: not each.job.is_fault, bool)
    hires = {"standing_cost": hire} | {STANDING_BY_TERM[t]: hire.all_by(t) for t in TERMS}
    for at, period in enumerate(book.periods):
        days, (first, last) = period.dates.astype(int), period.season[[0, -1]].astype(int)
        start, trips = first + period.start_day, book.trips[book.trips["period"] == at]
        finished = book.finished_on[:, is_routine & (book.period_of == at)]
        finished = finished.max(axis=1, initial=start - 1)
        aboard = np.zeros((book.replications, len(days), len(hire.vessels)), int)
        shift = shift_of_trips(trips)
        firsts = trips[is_first_in_group(shift)]
        cells = firsts["replication"], firsts["day"] - days[0], firsts["berth"]
        np.add.at(aboard, cells, most_in_each(shift, trips["technicians"]))
        at_farm = _days_at_farm(period, trips, hire.vessels)
        held: dict[Term, Bools] = {
            "day": np.zeros(len(days), bool),
            "campaign": (days >= start) & (days <= np.minimum(finished, last)[:, None]),
            "season": (days >= first) & (days <= last),
            "year": np.ones(len(days), bool),
        }
        part = {
            "start_day": np.full(book.replications, period.start_day),
            "finish_day": np.where(finished < NO_DAY, np.maximum(finished, start) - first, np.inf),
            "campaign_days": held["campaign"].sum(axis=1),
            "waiting_days": (held["campaign"] & ~aboard.any(axis=2)).sum(axis=1),
        }
        for name, each in hires.items():
            mobilisation = each.mobilisation_cost * (days[0] <= first)
            part[name] = mobilisation + each.standing_cost(period.dates, held, aboard, at_farm)
        parts.append(part)
    return {name: np.concatenate([part[name] for part in parts]) * 1.0 for name in parts[0]}


def _days_at_farm(period: Period, trips: np.ndarray, vessels: tuple[Vessel, ...]) -> Bools:
    """Whether a trip has left the vessel at the farm since its last day in port.

    Shape: (berth, day).
    """
    at_farm, days = np.zeros((len(vessels), len(period.dates)), bool), np.arange(len(period.dates))
    for berth, vessel in enumerate(vessels):
        if vessel.stays_offshore:
            stayed = trips["day"][(trips["berth"] == berth) & (trips["ends_at"] != PORT)]
            went_out = np.where(np.isin(period.dates.astype(int), stayed), days, -1)
            went_in = np.where(
                vessel.is_kept_in_port(period.dates), days, -1 - (berth in period.at_farm)
            )
            at_farm[berth] = np.maximum.accumulate(went_out) > np.maximum.accumulate(went_in)
    return at_farm


def _counts_by_job(ledger: Ledger) -> dict[str, Floats]:
    """Each job's figures for work.csv, by the name of their column. Shape: (replication, job)."""
    book, is_done = ledger.book, ledger.book.finished_on < NO_DAY
    is_fault, ends = book.of_jobs(lambda each: each.job.is_fault, bool), _last_days(book)
    was_started = book.of_jobs(lambda each: NO_DAY if each.started is None else each.started)
    started = np.minimum(was_started, book.earliest(book.visits, "day", NO_DAY))
    within_days = book.of_jobs(lambda each: each.job.within_days)  # NaN where there is no limit
    came = book.of_jobs(lambda each: each.since if each.job.is_fault else 0)
    return {
        "jobs": book.is_new + 0.0 * is_done,
        "jobs_done": 1.0 * is_done,
        "hours": book.sum_by_job(book.visits, book.visits["minutes"] / 60),
        "lost_mwh": book.sum_by_job(ledger.stops, ledger.stop_loss.mwh),
        "lost_revenue": book.sum_by_job(ledger.stops, ledger.stop_loss.revenue),
        "spares_cost": is_done * book.of_jobs(lambda each: each.job.spares_cost),
        "jobs_late": 1.0 * (ends > book.of_jobs(lambda each: each.due)),
        "jobs_overran": 1.0 * ((is_done | ~is_fault) & (ends - started > within_days)),
        "hours_to_repair": np.where(is_done & is_fault, book.finished_at - came, 0) / 60,
    }


def _last_days(book: Logbook) -> Floats:
    """The day the job is finished, or else the day after its season. Shape: (replication, job)."""
    after_season = book.of_periods(lambda each: day_number(each.season[-1]) + 1)[book.period_of]
    return np.where(book.finished_on < NO_DAY, book.finished_on, after_season)


def _in_representative_wind(ledger: Ledger) -> tuple[Floats, Floats]:
    """Each span's representative wind, and the MWh lost in that wind; NaN for the site engine."""
    book, spans = ledger.book, ledger.downtime.spans
    wind = np.full((len(spans.case), 3), np.nan)
    for at, period in enumerate(book.periods):
        if period.representative_wind is None:
            return wind, wind[:, 0]
        own = spans.case // book.replications == at
        wind[own] = period.representative_wind[ledger.span_days[own] - day_number(period.season[0])]
    return wind, ledger.losses.in_steady_wind(spans, wind[:, 0], wind[:, 2])
