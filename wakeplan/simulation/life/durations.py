"""How long a replacement takes by the month in which it begins (Dighe et al. 2024, Figure 6)."""

from typing import Any

import numpy as np
import pandas as pd

from wakeplan.ledger.life_log import month_of
from wakeplan.ledger.rates import YEAR_H
from wakeplan.simulation.life.replacement import Leg, legs_of, spells_of, start_of
from wakeplan.simulation.life.simulate import Case

#: The hours between the starts of the trial replacements, which run throughout the record.
START_EVERY_H = 7 * 24 + 5
QUARTILES = {"lower_quartile_days": 0.25, "median_days": 0.5, "upper_quartile_days": 0.75}


def replacement_tables(case: Case) -> dict[str, pd.DataFrame]:
    """Tables of a mean replacement's duration and weather access, with and without motion limits.

    The replacement does not queue for vessels or other resources.
    """
    site, settings = case.site, case.settings
    repairs = [
        (repair.hours, 1 / component.mean_life_days)
        for component in settings.components
        for repair in component.repairs.values()
        if repair.vessel is None
    ]
    if case.method is None or not repairs:
        return {}
    hours, rates = np.array(repairs).T
    ways = {"weather": tuple(step.by_weather_alone for step in case.method.steps)}
    if any(step.motions for step in case.method.steps):
        ways["motions"] = case.method.steps
    # The record starts over, so that those that begin near its end can finish.
    climate = site.climate(len(site.years) + 2, resample=False)
    end_h = YEAR_H * len(site.years)
    starts = np.arange(0.0, end_h, START_EVERY_H)
    durations: list[dict[str, Any]] = []
    access: dict[str, Any] = {
        "step": [f"{at + 1}. {each.name}" for at, each in enumerate(case.method.steps)]
    }
    for way, steps in ways.items():
        legs = legs_of(steps, float(np.average(hours, weights=rates)), climate, settings.motions)
        days = np.array([_end_h(legs, each) - each for each in starts.tolist()]) / 24
        for month in range(1, 13):
            own = np.quantile(
                days[month_of(starts) == month], list(QUARTILES.values()), method="nearest"
            )
            durations.append(
                {"access": way, "month": month} | dict(zip(QUARTILES, own, strict=True))
            )
        open_h = (
            np.sum(np.minimum(s.windows.ends, end_h) - np.minimum(s.windows.starts, end_h))
            for leg in legs
            for s in leg
        )
        access[f"{way}_pct"] = [100 * each / end_h for each in open_h]
    return {
        "durations": pd.DataFrame(durations).replace(np.inf, np.nan),
        "access": pd.DataFrame(access),
    }


def _end_h(legs: list[Leg], time_h: float) -> float:
    for leg in legs:
        time_h = start_of(leg, time_h)
        for stage in leg:
            for start_h, hours in spells_of(stage, time_h):
                time_h = start_h + hours
    return time_h
