"""`go: learned`: optimal stopping, learned from the other years of the record."""

import numpy as np
import pandas as pd

from wakeplan.arrays import Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.outlook import Outlook
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.due import latest_start
from wakeplan.campaign.rules.hourly import net_losses
from wakeplan.campaign.rules.interface import GoRule, Needs, Verdict, full_sets
from wakeplan.campaign.rules.learned_tables import certainty_table, wind_limit_table
from wakeplan.campaign.rules.value_table import forecast_days, learn, past_days, samples_of
from wakeplan.errors import InputError
from wakeplan.learning.look_ahead import prospect_after
from wakeplan.learning.value_function import Prospect, TripCosts, follow
from wakeplan.notes import counted
from wakeplan.strategies.strategy import Strategy

#: The largest campaign allowed, in turbine-shifts. The value table takes up to 60 kB per shift.
MAX_WORK = 30_000


class Learned(GoRule):
    """Stops the number of turbines for which today's cost plus the expected later cost is least."""

    needs = Needs.LOSSES
    default_sets = "hourly"
    splits_fleet = weighs_waiting = True
    description = (
        "only when that is better than waiting for another day. What a later day is likely to "
        "bring is learned from the other years of the site's weather"
    )

    def __init__(self, context: CampaignContext) -> None:
        super().__init__(context)
        self.strategy = strategy = context.strategy
        fleet, self.waiting = context.fleet, context.fleet.waiting_costs(context.dates)
        self.capacity = min(fleet.capacity, fleet.turbines)
        trip_costs = fleet.trip_costs()[: self.capacity + 1]
        self.trips = TripCosts(strategy.set_size, trip_costs, self.waiting[::-1])
        self.samples = past_days(context)
        self.table = learn(context, self.samples, self.trips)
        self.forecast = forecast_days(context)
        #: The numbers of turbines to choose from.
        self.counts = np.arange(self.capacity + 1)

    def decide(self, day: CampaignDay, backlog: Backlog, due: Ints) -> Verdict:
        counts, most = self.counts, full_sets(day, backlog)[:, None]
        prospect = self._prospect_after(day.number)
        left = backlog.work_left_after(counts, self.capacity)
        may_wait = prospect.reaches(self.strategy.finish_probability)[left]
        possible = (counts >= due[:, None]) & (counts < most) & may_wait
        if self.context.fleet.sets_vary:
            net = net_losses(day.loss_alone, self.context.premium_later, backlog)
            turbine_order = np.lexsort((net, backlog.priority(self.capacity)))[:, : counts[-1]]
            today = np.zeros(possible.shape)
            today[:, 1:] = np.take_along_axis(net, turbine_order, axis=1).cumsum(axis=1)
        else:
            today = np.broadcast_to(counts * day.typical_loss, possible.shape)
            possible &= (counts == due[:, None]) | (counts % self.strategy.set_size == 0)
        total = today + self.trips.by_turbines[counts] + prospect.cost[left]
        allowed = np.where(possible | (counts == most), total, np.inf)
        count = counts[-1] - allowed.round(9)[:, ::-1].argmin(axis=1)  # of equals, the most work

        def reason() -> str:
            quoted_count = int(count[0] or min(most[0, 0], self.strategy.set_size))
            loss = quoted_count * day.typical_loss
            if self.context.fleet.sets_vary:
                shares = backlog.hours_on(backlog.unfinished)[0] / backlog.shift_hours
                loss = (day.loss_alone * shares)[turbine_order[0, :quoted_count]].sum()
            cost = loss + self.trips.by_turbines[quoted_count]
            later = self.context.fleet.amount(cost + total[0, 0] - total[0, quoted_count])
            later += ", including hire while waiting," * bool(self.waiting.any())
            start = (
                f"Stopping {counted(quoted_count, 'turbine')} on this day, in "
                f"{day.wind_speed_10m[0]:.1f} m/s of wind, costs about "
                f"{self.context.fleet.amount(cost)}"
            )
            if not count[0]:
                return f"{start}. The same work should cost {later} if done later, so it waits."
            if not may_wait[0, 0]:
                return (
                    f"{start}. The work goes ahead, because waiting would put finishing the "
                    "season at risk."
                )
            if due[0] and total[0, 0] < total[0, quoted_count]:
                return (
                    f"{start}. The work goes ahead, because waiting would put a due date at risk."
                )
            return f"{start}. The same work should cost {later} if done later, so it goes ahead."

        return Verdict(count, reason)

    def best_start(self, rule: int = 0) -> int:
        """The cheapest start day among those that reach the chance `table.chances[rule]`."""
        by_start = Prospect(*(each[:0:-1, -1] for each in self.table.values[rule].swapaxes(0, 1)))
        cost = np.where(by_start.reaches(self.table.chances[rule]), by_start.cost, np.inf)
        return int(cost[: latest_start(self.context) + 1].argmin())

    def chance_of_finishing(self, day: int, backlog: Backlog) -> float:
        """The share of the other years in which the rule would finish the work left after `day`."""
        return round(
            float(self._prospect_after(day).p_replayed[backlog.work_left(self.capacity)]), 6
        )

    def _prospect_after(self, day: int) -> Prospect:
        """The expected cost and chance of finishing from the evening of `day`, by work left."""
        is_open = self.context.is_open[::-1]
        return prospect_after(day, self.table, self.samples, is_open, self.forecast)

    @classmethod
    def check(cls, strategy: Strategy, backlog: Backlog, capacity: int) -> None:
        if (work := backlog.work_left(min(capacity, len(backlog.jobs)))) > MAX_WORK:
            raise InputError(
                f'Strategy "{strategy.name}": the campaign takes {work:,} turbine-shifts (counting '
                f"unfilled places in its sets), past the limit of {MAX_WORK:,} for "
                "go: learned and for the plan command. Give longer shift_hours, fewer "
                "hours_per_turbine or a smaller set_size"
            )

    def review(self, truth: Outlook) -> pd.DataFrame:
        """The season's cost, and whether work is left, with a row for each finish probability.

        The cost is estimated from single-turbine losses.
        """
        samples = samples_of([truth], len(truth.season.dates))
        is_open, given = truth.season.is_open[::-1], self.context.start
        starts = [
            self.best_start(rule) if given is None else given
            for rule in range(len(self.table.chances))
        ]
        cost, left = np.transpose(
            [
                follow(self.table, rule, samples, is_open[: len(is_open) - start])
                for rule, start in enumerate(starts)
            ]
        )
        return pd.DataFrame(
            {"finish_probability": self.table.chances, "is_incomplete": left > 0, "cost": cost}
        )

    @classmethod
    def tables(cls, context: CampaignContext, reviews: pd.DataFrame) -> dict[str, pd.DataFrame]:
        rule = cls(context)
        return {
            "wind_limits": wind_limit_table(context, rule.table, rule.samples, rule.start()),
            "certainty": certainty_table(reviews),
        }
