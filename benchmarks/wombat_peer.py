"""One of WOMBAT's published cases, for lifetime.py. It runs in an interpreter that has WOMBAT."""

import json
import shutil
import sys
import time
from pathlib import Path

import pandas as pd
from wombat import Simulation
from wombat.core.library import DINWOODIE, IEA_26, load_yaml

#: The variants in which a failure stops its turbine, as in the cases' own sources.
CASES = {
    "dinwoodie": (DINWOODIE, "base_100pct_reduction.yaml"),
    "iea26": (IEA_26, "requests_100pct_reduction.yaml"),
}

folder, (source, name), seeds = Path(sys.argv[1]), CASES[sys.argv[2]], int(sys.argv[3])
library = shutil.copytree(source, folder / "library")
config = load_yaml(library / "project/config", name)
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
    seconds, events = time.perf_counter() - start, simulation.metrics.events
    requests = events[events["action"] == "repair request"]["reason"].value_counts()
    runs.append(
        {"seconds": seconds, "availability": availability.item(), "failures": requests.to_dict()}
    )
    simulation.env.cleanup_log_files()
    (folder / "wombat.json").write_text(json.dumps(runs))
