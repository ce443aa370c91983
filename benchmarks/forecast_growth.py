"""Fit the `measured` preset's growth of forecast error with lead to published errors.

The figures are root mean square errors from two individuals' public projects on swell coasts, and
neither was recomputed: the GitHub repositories kduponte/kduponte.github.io (skill_decay.json) and
NXA13/NazareNow (drift_by_lead_time.csv).
"""

import numpy as np

LEAD_DAYS = np.array([1, 3, 5, 7])
#: ECMWF's wave height against 12 Pacific buoys, in m: on the day of issue, and at those leads.
PACIFIC_AT_ISSUE_M, PACIFIC_M = 0.28, np.array([0.29, 0.31, 0.34, 0.41])
#: The wind at a hub of 100 m over that at 10 m, by the default log profile.
TO_HUB = np.log(100 / 0.0002) / np.log(10 / 0.0002)
#: Off Nazaré, a forecast's difference from the day's own run; and the preset's error of that run.
NAZARE = {
    "wave_height": (np.array([0.10, 0.22, 0.34, 0.52]), 0.30),
    "wind_speed": (np.array([0.9, 1.4, 2.7, 2.6]) * TO_HUB, 2.2),
    "wind_direction": (np.array([23, 33, 51, 65]), 20),
}


def pct_per_day(growth):
    """The slope of the least-squares line through a growth of 1 at no lead."""
    return 100 * LEAD_DAYS @ (growth - 1) / (LEAD_DAYS @ LEAD_DAYS)


# The day's own run errs too, independently of the drift from it, so the two add in squares.
growths = {name: [np.hypot(drift, own) / own] for name, (drift, own) in NAZARE.items()}
growths["wave_height"].append(PACIFIC_M / PACIFIC_AT_ISSUE_M)
for name, by_source in growths.items():
    on_day_7 = " and ".join(f"{each[-1]:.2f}" for each in by_source)
    print(f"{name}: {on_day_7} times by day 7; {pct_per_day(np.mean(by_source, 0)):.1f}% a day")
