"""Working through a year of drawn faults and routine work on the site engine."""

import threading
from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass, field
from functools import partial
from itertools import pairwise, takewhile
from typing import NamedTuple

from wakeplan.arrays import Dates
from wakeplan.forecasts.ahead import Ahead
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.logbook import Logbook, Period
from wakeplan.ledger.totals import Totals, totals_of
from wakeplan.model.event import Event
from wakeplan.model.minutes import DAY, LONG_AGO, day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.past_trips import PastTrips
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Voyage
from wakeplan.notes import Notes, run_with_notes
from wakeplan.parallel import parallel_map
from wakeplan.planner.day_planner import DayPlanner
from wakeplan.planner.history import SeasonContext, SiteHistory
from wakeplan.planner.vessel_start import berths_at_farm
from wakeplan.simulation.doubts import doubted
from wakeplan.simulation.failures import draw_faults
from wakeplan.simulation.loop import run_site
from wakeplan.simulation.sea import Sea
from wakeplan.simulation.shift_world import ShiftWorld

#: The fewest years in a stretch that runs on its own thread. Fewer would not repay the extra
#: lead-in year.
LEAST_YEARS_OF_A_STRETCH = 4


@dataclass(frozen=True)
class CarryOver:
    """The open jobs and past trips that one run of days passes on to the next."""

    jobs: Sequence[OpenJob] = ()
    past: PastTrips = field(default_factory=PastTrips)

    @property
    def after_season(self) -> "CarryOver":
        """What is carried past the season's end: the faults alone, since routine work lapses."""
        return CarryOver([each for each in self.jobs if each.job.is_fault], self.past)

    def is_like(self, other: "CarryOver") -> bool:
        """Whether two carry-overs are equal field by field, whatever their jobs' identity."""
        return self is other or astuple(self) == astuple(other)


class HindcastYear(NamedTuple):
    taken_over: CarryOver
    totals: Totals
    left: CarryOver
    notes: Notes


def work_years(history: SiteHistory, replication: int, threads: int = 1) -> list[Totals]:
    """Simulate each year of one replication. Faults open at a year's end carry into the next.

    Years may first be simulated on several `threads`, from guesses at their carry-over. A year
    whose guess was wrong is simulated again, so the threads never change the answer.
    """
    years, logistics = history.scenario.years_judged, history.logistics
    stretches = min(threads, len(years) // LEAST_YEARS_OF_A_STRETCH)
    # Only the route search leaves Python free for another thread. A roster's hours add up over all
    # the years, so no guess at them could be right.
    is_worth_guessing = stretches > 1 and logistics.is_routed and not logistics.roster
    guessed = _work_in_stretches(history, replication, stretches) if is_worth_guessing else {}
    worked = _work_in_turn(history, replication, years, guessed).values()
    for each in worked:
        each.notes.pass_on()
    return [each.totals for each in worked]


def _work_in_stretches(
    history: SiteHistory, replication: int, count: int
) -> dict[int, HindcastYear]:
    """Work `count` stretches of the years side by side, each on a thread.

    How a year ends seldom depends on how it began. So each stretch first simulates the last year of
    the stretch before, with nothing carried over, to guess its own first year's carry-over.
    """
    years, is_over = history.scenario.years_judged, threading.Event()
    edges = pairwise((len(years) - 1) * at // count for at in range(count + 1))
    tasks = [
        (history, replication, takewhile(lambda _: not is_over.is_set(), years[first : last + 1]))
        for first, last in edges
    ]
    try:
        stretches = list(parallel_map(_work_in_turn, tasks, count, "threads"))
    finally:
        is_over.set()  # after Ctrl-C or an error, each thread stops at its year's end
    return dict(ChainMap(*stretches))  # of a shared year, the earlier stretch's, and not a lead-in


def _work_in_turn(
    history: SiteHistory,
    replication: int,
    years: Iterable[int],
    guessed: Mapping[int, HindcastYear] = {},
) -> dict[int, HindcastYear]:
    """Simulate the years in turn, reusing any that were `guessed` from the right carry-over."""
    workload, worked = history.scenario.workload, dict[int, HindcastYear]()

    def work(year: int, carried: CarryOver) -> tuple[Totals, CarryOver]:
        ledger, left = work_days(
            history, year, workload.campaign.year_days(year), replication, carried
        )
        return totals_of(ledger, workload, replication), left.after_season

    for year in years:
        carried = worked[year - 1].left if year - 1 in worked else CarryOver()
        if year in guessed and guessed[year].taken_over.is_like(carried):
            worked[year] = guessed[year]
        else:
            (totals, left), notes = run_with_notes(work, year, carried)
            worked[year] = HindcastYear(carried, totals, left, notes)
    return worked


def work_days(
    history: SiteHistory,
    year: int,
    dates: Dates,
    draw: int,
    carry_over: CarryOver,
    other_outages: Sequence[Event] = (),
) -> tuple[Ledger, CarryOver]:
    """Simulate the site on `dates`, and return their ledger and what is carried over from them.

    `draw` is the number of the random draw of faults and of luck at sea. The planner also sees the
    `other_outages`.
    """
    scenario, logistics, workload = history.scenario, history.logistics, history.scenario.workload
    context = context_in_hindcast(history, year, dates)
    routine = {(job.name, job.turbine): OpenJob.of(job) for job in context.jobs}
    # Routine work that is carried into the middle of this season becomes this season's own.
    carried = [
        each
        if each.job.is_fault
        else routine[each.job.name, each.job.turbine]._replace(
            minutes_left=each.minutes_left, started=each.started
        )
        for each in carry_over.jobs
    ]
    first, last = map(day_number, dates[[0, -1]])
    faults = map(
        OpenJob.of, draw_faults(workload, workload.campaign.year_days(year), scenario.seed, draw)
    )
    raised = [
        Event(LONG_AGO, "raised", each) for each in routine.values() if dates[0] <= context.dates[0]
    ]
    raised += (Event(o.since, "raised", o) for o in faults if first <= o.since // DAY <= last)
    reopened = [Event(o.since if o.job.is_fault else LONG_AGO, "raised", o) for o in carried]
    # A fault that is cleared from shore is only for the ledger.
    for_teams = [each for each in raised if each.job and each.job.job.cleared_at is None]

    planner, coming = DayPlanner(context), [*reopened, *for_teams, *other_outages]
    sailed, left = sail_days(history, planner, year, coming, draw, carry_over.past)

    period = Period.of(year, dates, context.dates, planner.start, logistics.day_begins)
    period = period._replace(at_farm=berths_at_farm(logistics, carry_over.past, first - 1))
    jobs = [each.job for each in raised if each.job]
    book = Logbook.of_voyages(period, carried, jobs, sailed)
    return Ledger(book, logistics.fleet, scenario.losses), left


def context_in_hindcast(history: SiteHistory, year: int, dates: Dates) -> SeasonContext:
    """The information that a strategy may use to plan `dates` of `year` in a hindcast.

    That is what it has learned from the site's other years, and its forecasts if it has any.
    """
    scenario = history.scenario
    forecasts = scenario.forecasts.get(history.logistics.strategy.name)
    return history.context(year, dates, partial(Ahead.of, forecasts, scenario.losses))


def sail_days(
    history: SiteHistory,
    planner: DayPlanner,
    year: int,
    coming: Sequence[Event],
    draw: int,
    past: PastTrips,
) -> tuple[list[Voyage], CarryOver]:
    """Run the planner through its dates in the true weather, with the `coming` jobs and outages.

    Return the voyages as they were sailed, and what is carried over.
    """
    scenario, dates = history.scenario, planner.context.forecast_dates
    truth = seen = history.days(dates)
    if forecasts := scenario.forecasts.get(history.logistics.strategy.name):
        members = map(scenario.losses.in_weather, forecasts.members(0, dates))
        seen = history.days(dates, list(members))
        seen = doubted(seen, history, forecasts.error, forecasts.leads(0, dates))
    sea = Sea(truth, scenario.workload.campaign.year_days(year), scenario.seed, draw)
    world = ShiftWorld(seen, coming, sea)
    for state, _ in run_site(SiteState(past=past), world, planner):
        last_decided = state
    left = world.state_after(last_decided)
    return world.traffic.sailed, CarryOver(list(left.jobs), left.past)
