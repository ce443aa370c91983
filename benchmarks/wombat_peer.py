"""WOMBAT's Dinwoodie base case, for lifetime.py. It runs in an interpreter that has WOMBAT."""

import json
import shutil
import sys
import time
from pathlib import Path

import pandas as pd
from wombat import Simulation
from wombat.core.library import DINWOODIE, load_yaml

folder, seeds = Path(sys.argv[1]), int(sys.argv[2])
library = shutil.copytree(DINWOODIE, folder / "dinwoodie")
# The variant in which a failure stops its turbine, as in Dinwoodie et al. 2015.
config = load_yaml(library / "project/config", "base_100pct_reduction.yaml")
config.pop("library", None)

weather = pd.read_parquet(library / "weather" / config["weather"])
weather = weather[weather["datetime"].dt.year.between(config["start_year"], config["end_year"])]
weather[["datetime", "windspeed", "waveheight"]].assign(wind_direction=270).to_csv(
    folder / "weather.csv", index=False
)

runs = []
for seed in range(1, seeds + 1):
    start = time.perf_counter()
    simulation = Simulation(library, dict(config), random_seed=seed)
    simulation.run(save_metrics_inputs=False)
    availability = simulation.metrics.time_based_availability("project", "windfarm").to_numpy()
    runs.append({"seconds": time.perf_counter() - start, "availability": availability.item()})
    simulation.env.cleanup_log_files()
(folder / "wombat.json").write_text(json.dumps(runs))
