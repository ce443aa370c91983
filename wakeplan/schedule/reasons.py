"""Why a plan sails or waits on a day, in a sentence."""

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.notes import counted
from wakeplan.schedule.backlog import NEVER, Backlog
from wakeplan.schedule.costs import costs_in
from wakeplan.schedule.day_loop import Shift
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.season import Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.stopping import Prospect
from wakeplan.schedule.strategy import Strategy
from wakeplan.site.weather.record import at_hours


class Reasons:
    def __init__(
        self,
        setting: Setting,
        strategy: Strategy,
        season: Season,
        fleet: Fleet,
        is_logged: Bools,
        prospects: Prospect,
    ) -> None:
        self.setting, self.strategy, self.season = setting, strategy, season
        self.fleet, self.is_logged, self.prospects = fleet, is_logged, prospects

    def for_day(self, day: int, backlog: Backlog, shift: Shift | None) -> str:
        """`backlog` is that of the morning. `shift` is there if the go rule wanted to sail."""
        season = self.season
        if not 0 <= day < len(season.dates):
            return "The day is outside the maintenance season."
        if self.is_logged[day]:
            return "The log already has work on this day."
        if backlog.is_done:
            return "The season's work is done."
        if not season.is_open[day]:
            return "It is a day off or a blackout date."
        if not season.has_data[day]:
            return "The forecast does not cover all of this day's hours."
        if not season.workable[day]:
            return self._weathered_out(day)
        if shift and not shift.hours.any():
            p_transfer = max(crewing.p_transfer[day] for crewing in self.fleet.crewings)
            return (
                f"The chance of stepping across is {p_transfer:.0%}, and no crew passes the "
                "cost-loss rule."
            )
        return self._weighed(day, backlog, shift)

    def _weathered_out(self, day: int) -> str:
        runs = self.season.ahead
        if len(runs) > 1:
            inside = sum(run.is_reachable[day] for run in runs)
            return (
                f"Only {inside} of the forecast's {len(runs)} runs stay inside the vessel's limits."
            )
        trips = dict(zip(self.strategy.vessel, self.setting.trips(self.strategy), strict=True))
        causes = []
        for name, trip in trips.items():
            weather, vessel = self.season.weather, trip.vessel
            at_sea = self.setting.campaign.hours_at_sea(trip.transit_hours)
            hours = weather.hour_indices(self.season.dates[[day]], *at_sea)
            waves = at_hours(weather.wave_height_m, hours).max()
            wind = at_hours(weather.wind_speed_10m, hours).max()
            limit = f"the limit of {name}" if len(trips) > 1 else "the vessel's limit"
            if waves >= vessel.max_wave_height:
                causes.append(
                    f"Waves reach {waves:.2f} m, and {limit} is {vessel.max_wave_height:g} m."
                )
            elif wind >= vessel.max_wind_speed:
                causes.append(
                    f"Wind reaches {wind:.1f} m/s, and {limit} is {vessel.max_wind_speed:g} m/s."
                )
            else:
                causes.append(f"The forecast does not cover the transit of {name}.")
        return " ".join(causes)

    def _weighed(self, day: int, backlog: Backlog, shift: Shift | None) -> str:
        strategy, costs = self.strategy, costs_in(self.setting, self.strategy, self.season)
        count = (
            int((shift.hours > 0).sum())
            if shift
            else int(min(backlog.unfinished_count[0], strategy.set_size))
        )
        cheapest = np.sort(costs.alone[day][backlog.unfinished[0]])[:count].sum()
        today = costs.of(np.array([day]), shift.hours)[0] if shift else cheapest
        today += self.setting.trip_costs(strategy)[count]
        tomorrow = (
            len(self.season.dates) - 1 - day,
            backlog.work_left_after(np.array([0, count]), strategy.capacity)[0],
        )
        to_come = self.prospects.cost[tomorrow]
        later = to_come[0] - to_come[1]

        def amount(value: float) -> str:
            return (
                f"{value:,.0f} {self.setting.currency}" if costs.in_money else f"{value:,.1f} MWh"
            )

        start = (
            f"In {self.season.wind_speed_10m[day]:.1f} m/s of wind, stopping "
            f"{counted(count, 'turbine')} costs {amount(today)}"
        )
        if not shift:
            return (
                f"{start}; the same work should cost {amount(later)} later."
                if later < today
                else f"{start}, and waiting is expected to cost no more."
            )
        if not self.prospects.reaches(strategy.finish_probability)[tomorrow][0]:
            return f"{start}; waiting would put finishing the season at risk."
        if later < today and (backlog.due_day[shift.hours[0] > 0] < NEVER).any():
            return f"{start}; waiting would put a due date at risk."
        return f"{start}, against about {amount(later)} if the work is left for later."
