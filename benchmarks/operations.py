"""The `operations` example as a whole process: its time and memory.

The peer is FLORIS, which would need one case for each hour in which the same turbines are stopped.
"""

import tempfile
from pathlib import Path

import pandas as pd
import xarray as xr
import yaml
from timing import NEW_YORK, floris_rate, measure, write_study

from wakeplan.study.examples import example_file


def run(folder, years):
    with xr.open_dataset(NEW_YORK) as weather:
        weather.sel(time=slice(None, str(1989 + years))).to_netcdf(folder / "weather.nc")
    keys = yaml.safe_load(example_file("operations").read_text()) | {
        "weather": {"file": "weather.nc"}
    }
    study = write_study(folder, "study.yaml", **keys)
    return measure(folder, "hindcast", study, "--out", "out")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, 4)  # compiles
        seconds, peak_mb = run(folder, 31)
        print(f"31 years: {seconds:.0f} s, {peak_mb:,.0f} MB")
        spans = pd.read_csv(folder / "out/schedule.csv")
        start, end = (
            pd.to_timedelta(spans[edge] + ":00") / pd.Timedelta("1h") for edge in ("start", "end")
        )
        cases = (-(-end // 1) - start // 1).sum() + 31 * 8766
        floris = cases / floris_rate(80)
        print(
            f"FLORIS, for the {cases:,.0f} cases of the losses alone: "
            f"{floris / seconds:,.0f} times as long"
        )
        columns = [
            "strategy",
            "lost_routine_mwh",
            "lost_fault_mwh",
            "years_incomplete",
            "total_cost",
        ]
        print(pd.read_csv(folder / "out/summary.csv")[columns].round().to_string(index=False))
