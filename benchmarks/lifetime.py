"""Two of WOMBAT's published cases here and in WOMBAT, on its weather.

WOMBAT 0.13.5 pins its own packages, so give the Python of an environment that has it:
python benchmarks/lifetime.py PATH/bin/python [FOLDER [VARIANT ...]]

A FOLDER keeps WOMBAT's lives, which take about ten minutes for each variant, for the next time.
"""

import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from timing import timed, write_study

import wakeplan
from wakeplan.simulation.life.tables import margin


class Variant(NamedTuple):
    """Changes to both tools' cases. Left out, the years and the crew boats are the case's own."""

    wombat_lives: int
    years: int | None = None
    crew_boats: int | None = None
    #: The switches of wombat_peer.py.
    switches: tuple[str, ...] = ()

    def years_and_crew_boats(self, case):
        return self.years or YEARS[case], self.crew_boats or CREW_BOATS[case]


#: After a replacement a turbine of WOMBAT's never fails again, so the published cases serve only
#: for timing. The last variant traces the difference that is left without replacements.
VARIANTS = {
    "as-published": Variant(1),
    "first-year": Variant(20, years=1),
    "without-replacements": Variant(4, switches=("without-replacements",)),
    "no-queue": Variant(4, 10, 20, ("without-replacements", "hourly-look")),
}
YEARS, CREW_BOATS = {"dinwoodie": 10, "iea26": 20}, {"dinwoodie": 3, "iea26": 2}
OUR_LIVES = 20
#: WOMBAT's vessels start at the farm, and its wind is the same at every height.
AS_IN_WOMBAT = {
    "site.distance_km": 0.001,
    "site.timezone": None,
    "weather.profile": "power",
    "weather.shear_exponent": 0,
    "lifetime.resample": False,
    "replications": OUR_LIVES,
}


def vessel(waves, wind, knots, **keys):
    limits = {"max_wave_height": waves, "max_wind_speed": wind, "speed_knots": knots}
    return limits | {"transfer_minutes": 15, "extension_days": 0} | keys


def fails(name, per_year, hours, by, unit="turbine"):
    repair = {"hours": hours, "vessel": by}
    return {"name": name, "unit": unit, "failures_per_year": per_year, "corrective": repair}


def serviced(name, every_days, hours, unit="turbine"):
    repair = {"hours": hours, "vessel": "ctv"}
    return {"name": name, "unit": unit, "every_days": every_days, "scheduled": repair}


#: What WOMBAT's files say, as changes to the `dinwoodie` example.
CASES = {
    "dinwoodie": {
        "vessels.ctv.teams": 1,
        "vessels.hlv.speed_knots": 6.84,
        "lifetime.fleet.fsv.least_tasks": 3,
        "lifetime.fleet.hlv.least_tasks": 3,
    },
    "iea26": {  # Smart et al. 2016
        "farm.layout": {"rows": 10, "columns": 10, "spacing_diameters": 7},
        "vessels.ctv": vessel(2, 16, 22),
        "vessels.remote": vessel(30, 99, 1, transfer_minutes=0, stays_offshore=True),
        "vessels.divers": vessel(2, 99, 16),
        "vessels.layer": vessel(1, 99, 14, mobilisation_days=30, charter_days=10),
        "vessels.hlv": vessel(
            2, 10, 7, mobilisation_days=60, charter_days=20, round_the_clock=True
        ),
        "lifetime.shift": ["07:00", "18:00"],
        "lifetime.network.turbines_per_string": 6,
        "lifetime.fleet": {
            "ctv": {},
            "remote": {"owned": 1},
            "divers": {"held": 1, "season": "06-01 to 06-04"},
            "layer": {"tasks_per_vessel": 1000},
            "hlv": {"tasks_per_vessel": 1000, "least_tasks": 3},
        },
        "lifetime.components": [
            serviced("annual service", 365, 50),
            serviced("structure inspection", 365, 4),
            serviced("substation inspection", 91, 3, "substation"),
            fails("remote reset", 7, 2, "remote"),
            fails("manual reset", 5, 3, "ctv"),
            fails("minor repair", 3, 7.5, "ctv"),
            fails("major repair", 0.3, 29.5, "ctv"),
            fails("major replacement", 0.11, 41.5, "hlv"),
            fails("small foundation/scour repair", 0.023, 8, "divers"),
            fails("small transformer repair", 0.9, 8, "ctv", "substation"),
            fails("large transformer repair", 0.1, 48, "ctv", "substation"),
            fails("cable replacement", 0.5, 32, "layer", "substation"),
            fails("array cable replacement", 0.0004, 32, "layer", "cable"),
        ],
    },
}


def our_study(folder, case, variant):
    years, crew_boats = variant.years_and_crew_boats(case)
    changes = {
        "weather.file": str(folder / "weather.csv"),
        "lifetime.years": years,
        "lifetime.fleet.ctv.held": crew_boats,
        "lifetime.staff.turbine.count": 200,  # WOMBAT has no limit
    }
    study = wakeplan.load_study(example="dinwoodie", changes=AS_IN_WOMBAT | CASES[case] | changes)
    kept = [
        each.model_dump()
        for each in study.lifetime.components
        if not ("without-replacements" in variant.switches and each.name.endswith("replacement"))
        # WOMBAT's first yearly service falls due only after a year.
        and not (variant.years == 1 and each.every_days == 365)
    ]
    return wakeplan.load_study(study, changes={"lifetime.components": kept})


def compare(folder, case, variant):
    study = our_study(folder, case, variant)
    write_study(folder, "study.yaml", **study.model_dump(mode="json"))
    arguments = ["lifetime", "study.yaml", "--jobs=1", "--no-report", "--out=ours"]
    seconds = timed(folder, *arguments, runs=1)[0] / OUR_LIVES
    ours = pd.read_csv(folder / "ours/summary.csv").iloc[0]
    theirs = pd.DataFrame(json.loads((folder / "wombat.json").read_text()))
    print(
        f"{folder.name}: WOMBAT {theirs.availability.mean():.2%} +- "
        f"{margin(theirs.availability):.2%} in {len(theirs)} lives of "
        f"{theirs.seconds.median():.1f} s; wakeplan {ours.time_availability:.2%} +- "
        f"{ours.time_availability_margin:.2%} in lives of {seconds:.2f} s, "
        f"{theirs.seconds.median() / seconds:.0f} times faster"
    )
    logged = pd.DataFrame(theirs.requests.tolist()).fillna(0).mean() / study.lifetime.years
    components = pd.read_csv(folder / "ours/components.csv", index_col="component")
    print(components[["down_hours", "failures", "tasks_done"]].assign(wombat_asks=logged).round(2))
    replaced, later = theirs.replaced.sum(), theirs.later_resets.sum()
    print(f"WOMBAT replaced {replaced} turbines, which then needed {later} manual resets")


with tempfile.TemporaryDirectory() as scratch:
    root = Path(sys.argv[2] if len(sys.argv) > 2 else scratch).absolute()
    for name, case in itertools.product(sys.argv[3:] or VARIANTS, CASES):
        folder, variant = root / f"{case}-{name}", VARIANTS[name]
        if not (folder / "wombat.json").exists():
            sizes = variant.years_and_crew_boats(case)
            peer = [sys.argv[1], Path(__file__).with_name("wombat_peer.py"), folder, case]
            subprocess.run(
                [*peer, *map(str, (variant.wombat_lives, *sizes)), *variant.switches], check=True
            )
        compare(folder, case, variant)
