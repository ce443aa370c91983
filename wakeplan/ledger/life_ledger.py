"""The ledger of one simulated life: the losses of its outages, and its yearly totals."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.ledger.downtime import Downtime, SpanLosses
from wakeplan.ledger.life_log import LifeLog, month_edges_h
from wakeplan.ledger.rates import YEAR_H
from wakeplan.ledger.stops import Stop
from wakeplan.site.farm import Farm

COST_CATEGORIES = (
    "charter",
    "mobilisation",
    "fuel",
    "technicians",
    "repairs",
    "replacement",
    "penalty",
    "fixed",
)
#: The event that each total counts.
COUNTED = {"failures": "failure", "tasks_done": "done", "cycles": "cycle"}


@dataclass(frozen=True, eq=False)
class LifeLedger:
    logs: list[LifeLog]
    farm: Farm
    years: int
    #: Computes the spans' losses in the life's own weather.
    solve: SpanLosses
    #: (month of the life,): the MWh that the farm would produce with every turbine running.
    possible_mwh: Floats
    has_replacements: bool
    #: The share of its routine work that a strategy does. None if the life has no strategy.
    routine_done: float | None

    @cached_property
    def events(self) -> pd.DataFrame:
        return pd.concat([each.events for each in self.logs], ignore_index=True)

    @property
    def vessel_types(self) -> dict[str, str]:
        return {name: kind for each in self.logs for name, kind in each.vessel_types.items()}

    @cached_property
    def totals(self) -> dict[str, float]:
        """A row of replications.csv. Money and counts are per year."""
        lost = self._span_amounts.sum()

        def total(kind: str, *names: str) -> float:
            return sum(each.sums[kind].get(name, 0.0) for each in self.logs for name in names)

        sums = {f"{name}_cost": total("cost", name) for name in COST_CATEGORIES}
        sums |= {name: lost[name] for name in ("lost_mwh", "lost_revenue")}
        sums["total_cost"] = total("cost", *COST_CATEGORIES, "standing") + lost["lost_revenue"]
        sums |= {name: total("count", event) for name, event in COUNTED.items()}
        sums["waiting_hours"] = total("hours", "waiting", "step waiting")
        if self.has_replacements:
            alone = self._downtime_of(self._outages[self._outages["is_replacement"]])
            sums["replacement_lost_revenue"] = alone.span_loss.revenue.sum()

        totals = {name: float(value) / self.years for name, value in sums.items()}
        turbine_hours = len(self.farm) * YEAR_H * self.years
        totals["time_availability"] = 1 - lost["down_hours"] / turbine_hours
        totals["energy_availability"] = 1 - lost["lost_mwh"] / max(self.possible_mwh.sum(), 1e-9)
        totals["cost_k_per_mw"] = totals["total_cost"] / (1000 * self.farm.rated_mw.sum())
        if self.routine_done is not None:
            totals["standing_cost"] = total("cost", "standing") / self.years
            totals["routine_done"] = self.routine_done
        return totals

    def losses_by_month(self) -> pd.DataFrame:
        """The hours down, lost MWh and lost revenue in each month of the life."""
        edges_h = month_edges_h(self.years)
        month = edges_h.searchsorted(self._downtime.spans.start_h, side="right") - 1
        by_month = self._span_amounts.groupby(month).sum()
        return by_month.reindex(range(len(edges_h) - 1), fill_value=0.0)

    def losses_by_work(self) -> pd.DataFrame:
        """The hours down, lost MWh and lost revenue of each kind of job.

        Outages that overlap share a loss in proportion to the power that each takes away.
        """
        power_taken = 1 - self._outages["power_left"].to_numpy()
        parts = {
            name: self._downtime.shared_by_weight(
                amounts.to_numpy(), np.floor(power_taken) if name == "down_hours" else power_taken
            )
            for name, amounts in self._span_amounts.items()
        }
        return pd.DataFrame(parts).groupby(self._outages["work"].to_numpy()).sum()

    @cached_property
    def _outages(self) -> pd.DataFrame:
        return pd.concat([each.outages for each in self.logs], ignore_index=True)

    @cached_property
    def _downtime(self) -> Downtime:
        return self._downtime_of(self._outages)

    @cached_property
    def _span_amounts(self) -> pd.DataFrame:
        hours, (mwh, revenue) = self._downtime.down_hours, self._downtime.span_loss
        return pd.DataFrame({"down_hours": hours, "lost_mwh": mwh, "lost_revenue": revenue})

    def _downtime_of(self, outages: pd.DataFrame) -> Downtime:
        turbine, start_h, end_h, power_left = (
            outages[name].to_numpy() for name in ("turbine", "start_h", "end_h", "power_left")
        )
        stops = Stop(turbine, start_h, end_h, np.zeros_like(turbine), None, power_left)
        return Downtime.of(stops, len(self.farm), month_edges_h(self.years), self.solve)
