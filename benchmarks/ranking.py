"""`wakeplan rank --force` as a whole process: sets of 6 among 25 irregular turbines."""

import math
import tempfile

from timing import CORES, floris_rate, timed, write_layout, write_study

CASES = 72 * math.comb(25, 6)

with tempfile.TemporaryDirectory() as folder:
    study = write_study(
        folder,
        "study.yaml",
        farm=write_layout(folder, 25),
        strategies=[{"name": "a", "set_size": 6}],
    )
    timed(folder, "rank", study, runs=1)  # compiles the kernels if need be
    seconds, peak_mb = timed(folder, "rank", study, "--force", runs=5)

print(f"{CASES:,} cases on {CORES} cores")
print(f"wakeplan: {seconds:.2f} s, {peak_mb:.0f} MB, {CASES / seconds:,.0f} cases/s")
print(
    f"FLORIS: {floris_rate():,.0f} cases/s; wakeplan is {CASES / seconds / floris_rate():,.0f} "
    "times faster"
)
