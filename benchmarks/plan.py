"""A morning plan as a whole process: 10 days and 50 members, for 80 turbines and three vessels.

A thorough plan with 40 named people takes turns with release 0.2.0, which knows no people. The peer
is FLORIS, for one case a member and hour with the stopped turbines and one without.
"""

import statistics
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
import yaml
from timing import NEW_YORK, ROOT, floris_rate, timed, unpack_release, write_study

from wakeplan.study.examples import example_file

RELEASE, DAYS, MEMBERS, PEOPLE, TURNS = "a6b7b64", 10, 50, 40, 5
ORDERS = "order,turbine,hours,stopped\nWO-1,12,22,yes\nWO-2,47,3,yes\nWO-3,60,6,no\n"


def write_forecast(folder, member_count=MEMBERS):
    with xr.open_dataset(NEW_YORK) as record:
        run = record.to_dataframe()["2020-06-08":][: 24 * DAYS]
    random, growth = np.random.default_rng(0), np.linspace(0.05, 0.3, len(run))[:, None]
    members = [
        (
            run * np.exp(growth * random.normal(size=3) * ["direction" not in name for name in run])
        ).assign(member=member)
        for member in range(member_count)
    ]
    pd.concat(members).round(3).to_csv(folder / "forecast.csv")


def write_people(folder, count):
    people = [
        f"Tech-{at:02},{'HV' * (at % 4 == 0)},12/2,2020-06-{1 + at % 14:02}" for at in range(count)
    ]
    (folder / "people.csv").write_text("\n".join(["name,skills,rota,first_day", *people]))
    return "people.csv"


def write_inputs(folder):
    write_forecast(folder)
    (folder / "orders.csv").write_text(ORDERS)
    keys = yaml.safe_load(example_file("operations").read_text()) | {"weather": {"file": NEW_YORK}}
    write_study(folder, "old.yaml", **keys)
    keys["work"][1]["needs"] = {"HV": 1}
    write_study(
        folder, "new.yaml", **keys, crew={"roster": write_people(folder, PEOPLE), "max_hours": 14}
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder)
        unpack_release(RELEASE, folder / "release")
        sources, found = {"old": folder / "release", "new": ROOT}, {"old": [], "new": []}
        for which in [*sources] * (1 + TURNS):  # the first turn compiles
            command = f"plan {which}.yaml --forecast forecast.csv --orders orders.csv --out {which}"
            found[which].append(
                timed(folder, *command.split(), runs=1, PYTHONPATH=str(sources[which]))
            )
    old, new = (statistics.median(seconds for seconds, _ in own[1:]) for own in found.values())
    floris = 2 * 24 * DAYS * MEMBERS / floris_rate(80)
    print(
        f"{new:.1f} s and {max(mb for _, mb in found['new'][1:]):,.0f} MB: {new / old:.2f} times "
        f"the {old:.1f} s of 0.2.0; FLORIS takes {floris / new:,.0f} times as long"
    )
