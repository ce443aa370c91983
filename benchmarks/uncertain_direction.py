"""What the wake settings that `init` writes change: the savings, and the time of a hindcast.

python benchmarks/uncertain_direction.py [savings] [times]
"""

import logging
import statistics
import sys
import tempfile
from pathlib import Path

import operations
from timing import measure, write_study

import wakeplan
from wakeplan.wakes.uncertainty import REAL_SITE_DIRECTION_STD_DEG

DIRECTION_STD_DEG = {"exact": 0, "uncertain": REAL_SITE_DIRECTION_STD_DEG}
#: By example: how many turns each setting gets.
TURNS = {"new-york-bight": 3, "operations": 1}


def study_of(example, label):
    changes = {"wakes.direction_std_deg": DIRECTION_STD_DEG[label]}
    return wakeplan.load_study(example=example, changes=changes)


def savings():
    """Case 1 differs from case 0 only in its sets, and case 5 from case 3 only in its days."""
    for example in ("new-york-bight", "humboldt"):
        for label in DIRECTION_STD_DEG:
            result = wakeplan.hindcast(study_of(example, label))
            lost, best = result.summary.set_index("strategy").lost_with_backlog_mwh, result.headline
            print(
                f"{example}, {label}: case 0 loses {lost['case0']:,.0f} MWh. The sets alone save "
                f"{lost['case0'] - lost['case1']:,.0f}, and the days alone "
                f"{lost['case3'] - lost['case5']:,.0f}. {best.best} saves "
                f"{best.saving_mwh.mean:,.0f}: {best.from_timing_mwh:,.0f} by the day and "
                f"{best.from_wakes_mwh:,.0f} by the set"
            )


def times():
    """Whole runs with their reports, each from an empty cache, with the kernels compiled."""
    with tempfile.TemporaryDirectory() as folder:  # compiles
        operations.run(Path(folder), years=4)
        measure(folder, "hindcast", "--no-report")
    for example, turns in TURNS.items():
        seconds = {label: [] for label in DIRECTION_STD_DEG}
        for label in [*DIRECTION_STD_DEG] * turns:
            with tempfile.TemporaryDirectory() as folder:
                keys = study_of(example, label).model_dump(mode="json", exclude_unset=True)
                study = write_study(folder, "study.yaml", **keys)
                seconds[label].append(measure(folder, "hindcast", study)[0])
        exact, uncertain = map(statistics.median, seconds.values())
        print(f"{example}: {exact:.0f} s, and {uncertain:.0f} s: {uncertain / exact:.2f} times")


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    for name in sys.argv[1:] or ["savings", "times"]:
        {"savings": savings, "times": times}[name]()
