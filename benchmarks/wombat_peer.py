"""Run one of WOMBAT's published cases for lifetime.py, in an interpreter that has WOMBAT.

python wombat_peer.py FOLDER CASE LIVES YEARS CREW_BOATS [without-replacements] [hourly-look]
"""

import json
import shutil
import sys
import time
from pathlib import Path

import pandas as pd
import yaml
from wombat import Simulation
from wombat.core import ServiceEquipment
from wombat.core.library import DINWOODIE, IEA_26, load_yaml

#: The variants in which a failure stops its turbine, as in the cases' own sources.
CASES = {
    "dinwoodie": (DINWOODIE, "base_100pct_reduction.yaml"),
    "iea26": (IEA_26, "requests_100pct_reduction.yaml"),
}


def without_replacements(section):
    """A turbine's or a cable's file, with the failures that call for a replacement switched off."""
    if isinstance(section, list):
        return [without_replacements(each) for each in section]
    if not isinstance(section, dict):
        return section
    if section.get("replacement"):
        return section | {"scale": 0, "shape": 0}
    return {key: without_replacements(value) for key, value in section.items()}


def look_for_work_hourly():
    """Have a boat with no work ask again in an hour, where WOMBAT's waits for the next shift."""
    wait_for_shift = ServiceEquipment.wait_until_next_shift

    def wait(boat, **log):
        if log.get("reason") == "no requests":
            yield boat.env.timeout(1)
        else:
            yield from wait_for_shift(boat, **log)

    ServiceEquipment.wait_until_next_shift = wait


def requests_in(events):
    """The requests for work, without the copies that are logged for all behind a failed cable."""
    is_request = events["action"].isin(["repair request", "maintenance request"])
    return events[is_request & events["additional"].str.startswith("severity level")]


def requests_after_replacement(events):
    """The turbines that had a major replacement, and the manual resets that they needed later."""
    is_replaced = (events["reason"] == "major replacement") & (
        events["action"] == "repair complete"
    )
    replaced_at = events[is_replaced].groupby("system_id")["env_time"].min()
    resets = requests_in(events).query("reason == 'manual reset'")
    is_later = resets["env_time"] > resets["system_id"].map(replaced_at)
    return {"replaced": len(replaced_at), "later_resets": int(is_later.sum())}


folder, (source, name) = Path(sys.argv[1]), CASES[sys.argv[2]]
lives, years, crew_boats = map(int, sys.argv[3:6])
library = shutil.copytree(source, folder / "library", dirs_exist_ok=True)
if "without-replacements" in sys.argv:
    for path in [*library.glob("turbines/*.yaml"), *library.glob("cables/*.yaml")]:
        path.write_text(yaml.safe_dump(without_replacements(load_yaml(path.parent, path.name))))
if "hourly-look" in sys.argv:
    look_for_work_hourly()
config = load_yaml(library / "project/config", name)
config.pop("library", None)
others = [each for each in config["service_equipment"] if not each.startswith("ctv")]
config["service_equipment"] = [[crew_boats, "ctv1.yaml"], *others]
config["end_year"] = config["start_year"] + years - 1

weather = pd.read_parquet(library / "weather" / config["weather"])
weather = weather[weather["datetime"].dt.year.between(config["start_year"], config["end_year"])]
weather[["datetime", "windspeed", "waveheight"]].assign(wind_direction=270).to_csv(
    folder / "weather.csv", index=False
)

runs = []
for seed in range(1, lives + 1):
    start = time.perf_counter()
    simulation = Simulation(library, dict(config), random_seed=seed)
    simulation.run(save_metrics_inputs=False)
    availability = simulation.metrics.time_based_availability("project", "windfarm").to_numpy()
    seconds, events = time.perf_counter() - start, simulation.metrics.events
    runs.append(
        {
            "seconds": seconds,
            "availability": availability.item(),
            "requests": requests_in(events)["reason"].value_counts().to_dict(),
            **requests_after_replacement(events),
        }
    )
    simulation.env.cleanup_log_files()
(folder / "wombat.json").write_text(json.dumps(runs))
