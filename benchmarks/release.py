"""This checkout beside release 0.2.0: both are installed, and they take turns at the same work.

python benchmarks/release.py [first-run] [hindcast] [large-farm] [first-come] [learned] [plan]
                             [charter] [rank]

Each figure is the median of three turns, as a whole process. All of them take 50 minutes. The
script needs git and the project's history.
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from timing import ROOT, install, measure, unpack_release
from workloads import WORKLOADS, write_inputs

RELEASE, TURNS = "a6b7b64", 3


def compare(folders, workload):
    """Print how much faster this checkout does the work, and the peak memory of both."""
    found = {name: [] for name in folders}
    for name in [*folders] * TURNS:
        folder = folders[name]
        for pattern in workload.deleted_first:
            for path in list(folder.glob(pattern)):
                shutil.rmtree(path) if path.is_dir() else path.unlink()
        found[name].append(measure(folder, *workload.command.split()))
    old, new = (statistics.median(seconds for seconds, _ in own) for own in found.values())
    old_mb, new_mb = (max(mb for _, mb in own) for own in found.values())
    print(
        f"{workload.label}: {old:.2f} s, now {new:.2f} s, {old / new:.2f} times faster; "
        f"{old_mb:,.0f} MB, now {new_mb:,.0f} MB",
        flush=True,
    )


def main(scratch, wanted):
    unpack_release(RELEASE, scratch / "source")
    folders = {"old": scratch / "old", "new": scratch / "new"}
    for name, source in {"old": scratch / "source", "new": ROOT}.items():
        install(source, folders[name])
        write_inputs(folders[name], has_effort=name == "new")
    for key in wanted:
        for workload in WORKLOADS[key]:
            if workload.warm_up:
                for folder in folders.values():
                    measure(folder, *workload.warm_up.split())
            compare(folders, workload)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), sys.argv[1:] or list(WORKLOADS))
