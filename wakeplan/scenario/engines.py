"""Which of the two scheduling engines runs a strategy."""

from wakeplan.access.trip import Trip
from wakeplan.ledger.logbook import SchedulingEngine
from wakeplan.strategies.strategy import Strategy
from wakeplan.work.kinds import Workload


def scheduling_engine(
    strategy: Strategy, workload: Workload, trips: dict[str, Trip], has_site_inputs: bool = False
) -> SchedulingEngine:
    """Choose the engine that runs a strategy: "campaign" or "site".

    The campaign engine runs fixed days with one plain job on each turbine. It only warns of too few
    seats, so `work` that lacks seats goes to the site engine, like everything else.
    `has_site_inputs` says that a plan is given orders, pins, a time of day or an earlier plan.
    """
    seats = min(trips[name].vessel.seats for name in strategy.vessel)
    is_seated = not workload.kinds or strategy.set_size * workload.team <= seats
    is_plain = workload.as_campaign is not None and not (
        has_site_inputs or workload.is_part_of_life or strategy.teams
    )
    is_plain &= trips[strategy.vessel[0]].crew.roster is None
    return "campaign" if strategy.day == "fixed" and is_plain and is_seated else "site"
