"""Simulating options with the site engine, each on the same weather and faults."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import pandas as pd

from wakeplan.campaign.history import fleet_of
from wakeplan.model.campaign import PLAIN_YEAR
from wakeplan.model.job import Job
from wakeplan.notes import Notes, run_with_notes
from wakeplan.parallel import KeptByWorkers, parallel_map
from wakeplan.planner.history import SiteHistory
from wakeplan.progress import track
from wakeplan.scenario.scenario import Scenario
from wakeplan.simulation.hindcast.undone_work import with_undone_work
from wakeplan.simulation.life.tables import margin
from wakeplan.simulation.site_years import work_years
from wakeplan.sizing.search.options import Option, OptionSpace
from wakeplan.strategies.strategy import BEST, Strategy

#: The columns of a hindcast's years that an option's cost is made of, and their sum.
COSTS = ["lost_revenue", "cost", "standing_cost", "spares_cost", "total_cost"]


class Batch(NamedTuple):
    """The years that one task simulates. Open faults carry over only between consecutive years."""

    #: Whether first come, first served stands in for the study's own strategy.
    is_stand_in: bool
    #: The number of the faults' random draw.
    draw: int
    years: tuple[int, ...]


def as_first_come(strategy: Strategy) -> Strategy:
    """The strategy with the first-come rule, which is quickest to simulate and learns nothing."""
    if strategy.go == "binary":
        return strategy
    start = None if strategy.start == BEST else strategy.start
    keys = {"go": "binary", "sets": "sequential", "effort": None, "wind_limits": None}
    return strategy.model_copy(update=keys | {"start": start})


def margin_by_year(costs: pd.Series) -> float:
    """Half the 95% confidence interval of the mean of costs that are indexed by their year.

    Several draws of faults in one year's weather count as one sample, unless there is only one
    year.
    """
    return margin(costs.groupby(level=0).mean() if costs.index.nunique() > 1 else costs)


@dataclass(frozen=True, eq=False)
class OptionSimulator(KeptByWorkers):
    scenario: Scenario
    space: OptionSpace

    def scenario_of(self, option: Option) -> Scenario:
        trips = {
            name: replace(trip, vessel=option.vessel(trip.vessel), crew=option.crew(trip.crew))
            for name, trip in self.scenario.trips.items()
        }
        return replace(self.scenario, trips=trips)

    def why_unable(self, option: Option) -> str:
        """Why the option can't do the study's work, whatever the weather; empty if it can."""
        if not option.fleet:
            return "it has no vessel"
        if option.technicians is not None and option.technicians <= 0:
            return "it has no technicians"
        logistics = SiteHistory(self.scenario_of(option), self.space.strategy(option)).logistics
        for job in self._hardest_jobs:
            if cause := logistics.missing_resource(job):
                return f'"{job.name}" can never be served: {cause.partition(". ")[0]}'
        return ""

    @cached_property
    def _hardest_jobs(self) -> list[Job]:
        """The job of each kind of work that is farthest from port."""
        workload, km = self.scenario.workload, self.scenario.port.km
        jobs = [*workload.routine(PLAIN_YEAR), *(job for job, _ in workload.fault_rates)]
        return list({job.name: job for job in sorted(jobs, key=lambda j: km[j.turbine])}.values())

    def technicians_paid(self, option: Option) -> int:
        """The number of technicians paid: those of all the option's shifts, or of its roster."""
        payroll = fleet_of(self.scenario_of(option), self.space.strategy(option)).hire.payroll
        return payroll if isinstance(payroll, int) else len(payroll.people)

    def simulate(self, option: Option, batch: Batch) -> pd.DataFrame:
        """Simulate the option, and return a row of hindcast figures for each year of `batch`."""
        scenario = replace(self.scenario_of(option), years_judged=list(batch.years))
        strategy = self.space.strategy(option)
        strategy = as_first_come(strategy) if batch.is_stand_in else strategy
        years = [each.totals for each in work_years(SiteHistory(scenario, strategy), batch.draw)]
        totals = pd.concat(years, ignore_index=True).assign(strategy=strategy.name)
        totals = with_undone_work(scenario, (strategy,), totals)
        routine_done = (totals["shifts_done"] / totals["shifts_required"]).fillna(1.0)
        totals = totals.assign(routine_done=routine_done).set_index("year")
        return totals[[*COSTS, "lost_mwh", "time_availability", "routine_done"]]


class SimulatedYears:
    """A cache of the years simulated for each option, so that none is simulated twice."""

    def __init__(self, simulator: OptionSimulator) -> None:
        self.simulator = simulator
        self._done: dict[tuple[Option, Batch], tuple[pd.DataFrame, Notes]] = {}

    def simulate(self, options: Iterable[Option], batches: Sequence[Batch], label: str) -> None:
        """Simulate each of the options in each batch, on all cores or on the cluster."""
        wanted = ((option, batch) for option in dict.fromkeys(options) for batch in batches)
        lacking = [each for each in wanted if each not in self._done]
        lacking.sort(key=lambda each: -len(each[1].years))  # so that the cores finish together
        simulator = self.simulator
        # A user's rule may keep notes of its own, so it stays in this process.
        has_own_rule = simulator.space.study_strategy.own_rule
        cores = 1 if has_own_rule else simulator.scenario.losses.engine.cores
        tasks = [(OptionSimulator.simulate, simulator, *each) for each in lacking]
        if tasks:
            done = parallel_map(run_with_notes, tasks, cores, "processes")
            self._done.update(zip(lacking, track(done, label, len(tasks)), strict=True))

    def of(self, option: Option, batches: Sequence[Batch]) -> pd.DataFrame:
        """The option's yearly results in `batches`, in the same order for every option."""
        return pd.concat([self._done[option, batch][0] for batch in batches])

    def count(self) -> int:
        """How many years have been simulated, of all options together."""
        return sum(len(batch.years) for _, batch in self._done)

    def pass_on_notes(self, option: Option, batches: Sequence[Batch]) -> None:
        for batch in batches:
            self._done[option, batch][1].pass_on()
