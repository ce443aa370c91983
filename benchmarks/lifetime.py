"""The Dinwoodie 2015 base case here and in WOMBAT, on WOMBAT's Alpha Ventus weather.

WOMBAT 0.13.5 pins its own packages, so give the Python of an environment that has it:
python benchmarks/lifetime.py PATH/bin/python
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import pandas as pd
from timing import timed, write_study

import wakeplan

WOMBAT_LIVES, OUR_LIVES = 2, 20
#: What WOMBAT's files say where the `dinwoodie` example follows the paper.
AS_IN_WOMBAT = {
    "site.distance_km": 0.001,
    "site.timezone": None,
    "weather.profile": "power",
    "weather.shear_exponent": 0,
    "vessels.ctv.teams": 1,
    "vessels.hlv.speed_knots": 6.84,
    "lifetime.resample": False,
    "lifetime.fleet.fsv.least_tasks": 3,
    "lifetime.fleet.hlv.least_tasks": 3,
    "replications": OUR_LIVES,
}


def compare(folder):
    changes = AS_IN_WOMBAT | {"weather.file": str(folder / "weather.csv")}
    study = wakeplan.load_study(example="dinwoodie", changes=changes)
    write_study(folder, "study.yaml", **study.model_dump(mode="json"))
    seconds, _ = timed(
        folder, "lifetime", "study.yaml", "--jobs=1", "--no-report", "--out=ours", runs=1
    )
    ours = pd.read_csv(folder / "ours/summary.csv").iloc[0]
    theirs = pd.DataFrame(json.loads((folder / "wombat.json").read_text()))
    each = seconds / OUR_LIVES
    print(
        f"WOMBAT: {theirs.availability.map('{:.1%}'.format).tolist()}, "
        f"{theirs.seconds.mean():.1f} s a life"
    )
    print(
        f"wakeplan: {ours.time_availability:.1%} +- {ours.time_availability_margin:.1%}, "
        f"{each:.2f} s a life"
    )
    print(f"On one core each, wakeplan is {theirs.seconds.mean() / each:.0f} times faster")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        peer = Path(__file__).with_name("wombat_peer.py")
        subprocess.run([sys.argv[1], peer, folder, str(WOMBAT_LIVES)], check=True)
        compare(Path(folder))
