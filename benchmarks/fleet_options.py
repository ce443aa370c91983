"""Sizing by simulation: how good its choice is, and how long it takes.

python benchmarks/fleet_options.py [choice] [speed]

`choice` simulates every option of a small farm in every year, and sets the search beside that, for
each of five seeds. `speed` times the `fleet-options` example beside the `operations` example of
release 0.2.0, and needs git and the project's history.
"""

import sys
import tempfile
from itertools import product
from pathlib import Path

import pandas as pd
import xarray as xr
from joblib import Parallel, delayed
from timing import NEW_YORK, ROOT, install, measure, unpack_release

import wakeplan

RELEASE, SEEDS = "a6b7b64", range(5)
#: Cheap boats and people, so that a dozen turbines leave a real choice.
SMALL_FARM = {
    "farm": {"layout": {"rows": 3, "columns": 4}},
    "site": {"distance_km": 30},
    "work": [
        {"name": "service", "hours": 40},
        {"name": "repair", "hours": 6, "failures_per_year": 10},
    ],
    "vessels": {
        "small": {"day_rate": 300},
        "middling": {"day_rate": 900, "max_wave_height": 1.8},
        "large": {"day_rate": 1500, "max_wave_height": 2.1},
    },
    "crew": {"wage_per_hour": 10},
    "hire": "year",
    "objective": "cost",
    "replications": 1,
    "strategies": [{"name": "site", "vessel": "small", "set_size": 2}],
}
OPTIONS = {"vessels": {"small": [0, 2], "middling": [0, 2], "large": [0, 1]}, "technicians": [2, 8]}


def cost_of(counts, technicians, seed, weather):
    fleet = [name for name, n in zip(OPTIONS["vessels"], counts, strict=True) for _ in range(n)]
    changes = {"strategies.*.vessel": fleet, "crew.technicians": technicians, "seed": seed}
    study = wakeplan.load_study(SMALL_FARM, changes=changes)
    return wakeplan.hindcast(study, weather=weather, jobs=1).summary["total_cost"][0]


def choice(years=10):
    with xr.open_dataset(NEW_YORK) as record:
        weather = record.sel(time=slice(None, str(1989 + years))).to_dataframe().reset_index()
    fleets = filter(any, product(*(range(a, b + 1) for a, b in OPTIONS["vessels"].values())))
    every = list(product(fleets, range(2, 9, 2)))
    for seed in SEEDS:
        costs = Parallel(-1)(delayed(cost_of)(*each, seed, weather) for each in every)
        costs = dict(zip(every, costs, strict=True))
        study = SMALL_FARM | {"seed": seed, "sizing": {"options": OPTIONS}}
        result = wakeplan.size(study, weather=weather)
        row = result.options.iloc[0]
        cost = costs[tuple(row[name] for name in OPTIONS["vessels"]), row.technicians]
        print(
            f"seed {seed}: {row.option} is {cost / min(costs.values()) - 1:.2%} over the cheapest "
            f"of {len(every)}, with {result.run['years_simulated'] / (years * len(every)):.0%} of "
            f"the years. It is stated at {row.total_cost:,.0f} ± {row.total_cost_margin:,.0f}, and "
            f"a hindcast on other faults gives {cost:,.0f}",
            flush=True,
        )


def speed():
    with tempfile.TemporaryDirectory() as name:
        old, new = Path(name) / "old", Path(name) / "new"
        unpack_release(RELEASE, Path(name) / "source")
        install(Path(name) / "source", old)
        install(ROOT, new)
        before, _ = measure(old, "hindcast", "--example", "operations")
        seconds, mb = measure(new, "size", "--example", "fleet-options")
        print((new / "log").read_text())
        tried = len(pd.read_csv(new / "results" / "options.csv"))
        print(
            f"{tried} options tried in {seconds:.0f} s and {mb:,.0f} MB: {seconds / before:.1f} "
            f"times the {before:.0f} s of the operations example in 0.2.0. Both ran for the first "
            "time after install."
        )


if __name__ == "__main__":
    for each in sys.argv[1:] or ["choice", "speed"]:
        {"choice": choice, "speed": speed}[each]()
