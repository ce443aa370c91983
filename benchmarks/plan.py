"""A morning plan as a whole process: 10 days and 50 members, for 80 turbines and three vessels.

The peer is FLORIS, for one case a member and hour with the stopped turbines and one without.
"""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from timing import NEW_YORK, floris_rate, timed

DAYS, MEMBERS = 10, 50
ORDERS = "order,turbine,hours,stopped\nWO-1,12,22,yes\nWO-2,47,3,yes\nWO-3,60,6,no\n"

if __name__ == "__main__":
    with xr.open_dataset(NEW_YORK) as record:
        run = record.to_dataframe()["2020-06-08":][: 24 * DAYS]
    random, growth = np.random.default_rng(0), np.linspace(0.05, 0.3, len(run))[:, None]
    members = [
        (
            run * np.exp(growth * random.normal(size=3) * ["direction" not in name for name in run])
        ).assign(member=member)
        for member in range(MEMBERS)
    ]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pd.concat(members).round(3).to_csv(folder / "forecast.csv")
        (folder / "orders.csv").write_text(ORDERS)
        command = "plan --example operations --forecast forecast.csv --orders orders.csv --out out"
        timed(folder, *command.split(), runs=1)  # compiles
        seconds, peak_mb = timed(folder, *command.split())
    floris = 2 * 24 * DAYS * MEMBERS / floris_rate(80)
    print(
        f"{seconds:.1f} s and {peak_mb:,.0f} MB; FLORIS takes {floris / seconds:,.0f} times as long"
    )
