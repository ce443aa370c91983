"""Hindcasts of large irregular farms from an empty cache, and search beside enumeration."""

import tempfile
from pathlib import Path

import numpy as np
from timing import NEW_YORK, floris_rate, irregular_layout, timed, write_layout, write_study

from wakeplan.site.farm import Farm
from wakeplan.site.turbine_files import load_turbine
from wakeplan.wakes.cache import RankingCache
from wakeplan.wakes.choice import choose_engine
from wakeplan.wakes.model import WakeSettings, wake_model
from wakeplan.wakes.ranking import LOSS_STEP_PCT, loss_steps
from wakeplan.wakes.search import FOR_THE_TABLE, guides_from

DIRECTIONS = np.arange(0.0, 360, 5)


def search_shortfalls(folder, turbines, seed, squeeze):
    """Per direction, by how many percent of farm power search misses the best set of six."""
    x, y = squeeze * irregular_layout(turbines, seed)
    farm = Farm(tuple(map(str, range(turbines))), x, y, (load_turbine("iea_15MW"),) * turbines)
    engine = choose_engine(wake_model(farm, WakeSettings()), "auto", 2)
    cache, anything = RankingCache(Path(folder), engine, 10.59, DIRECTIONS), np.ones(turbines, bool)
    guides = guides_from(engine, 10.59, cache.ranking(1), cache.ranking(2))
    for guide, powers in zip(guides, engine.power_of_every_set(DIRECTIONS, 10.59, 6), strict=True):
        found = guide.search(6, anything, ~anything, False, FOR_THE_TABLE)[1][0]
        yield (found - loss_steps(*powers).min()) * LOSS_STEP_PCT


with tempfile.TemporaryDirectory() as folder:
    layouts = [
        (turbines, seed, squeeze)
        for turbines in (25, 30, 36)
        for seed, squeeze in enumerate((1, 1, 0.7))
    ]
    short = np.array([each for layout in layouts for each in search_shortfalls(folder, *layout)])
    print(
        f"Search finds the best set in {(short <= 0).sum()} of {len(short)} directions; at worst "
        f"{short.max():.4f}% short"
    )

    for turbines, vessels in ((100, 2), (200, 4)):
        rules = {
            "case0": {"vessel": ["regular"] * vessels},
            "case6": {"go": "non-binary", "sets": "optimized"},
            "learned": {"go": "learned"},
            "foresight": {"go": "foresight"},
        }
        strategies = [
            {"name": name, "vessel": ["novel"] * vessels, "set_size": 6} | keys
            for name, keys in rules.items()
        ]
        study = write_study(
            folder,
            "study.yaml",
            farm=write_layout(folder, turbines),
            weather={"file": NEW_YORK},
            strategies=strategies,
        )
        seconds, peak_mb = timed(folder, "hindcast", study, runs=1)
        floris_seconds = 31 * 8766 / floris_rate(turbines)
        print(
            f"{turbines} turbines, {vessels} vessels: {seconds:.0f} s, {peak_mb:.0f} MB; FLORIS "
            f"needs {floris_seconds / seconds:.0f} times that for the AEP alone"
        )
        print((Path(folder) / "log").read_text().split("succeeds")[1].split("Loss charges")[0])
