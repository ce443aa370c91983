"""`wakeplan rank --force` as a whole process, beside its peers' best batched rates."""

import math
import tempfile

from peers import foxes_solver, pywake_solver
from timing import (
    CORES,
    best_rate,
    floris_rate,
    floris_solver,
    irregular_layout,
    random_cases,
    timed,
    write_layout,
    write_study,
)

from wakeplan.site.farm import Farm
from wakeplan.site.turbine_files import load_turbine
from wakeplan.wakes.choice import choose_engine
from wakeplan.wakes.model import WakeSettings, wake_model

X, Y = irregular_layout(25)


def ranked(folder, turbines, *options, runs):
    study = write_study(
        folder,
        "study.yaml",
        farm=write_layout(folder, turbines),
        strategies=[{"name": "a", "set_size": 6}],
    )
    seconds, peak_mb = timed(folder, "rank", study, "--force", *options, runs=runs)
    rate = 72 * math.comb(turbines, 6) / seconds
    return (
        rate,
        f"{turbines} turbines {' '.join(options)}: {seconds:.2f} s, {peak_mb:.0f} MB, {rate:,.0f} "
        "cases/s",
    )


with tempfile.TemporaryDirectory() as folder:
    ranked(folder, 10, runs=1)  # compiles the kernels if need be
    ours, line = ranked(folder, 25, runs=5)
    print(f"Sets of 6 in 72 directions, on {CORES} cores\n{line}")
    print(ranked(folder, 25, "--jobs", "1", runs=3)[1])
    for turbines in (16, 36):
        print(ranked(folder, turbines, runs=1)[1])

print(f"FLORIS: {floris_rate():,.0f} cases/s; wakeplan is {ours / floris_rate():,.0f} times faster")
floris_mw = floris_solver(X, Y)(*random_cases(25, 50))
for name, make in {"PyWake": pywake_solver, "foxes": foxes_solver}.items():
    try:
        solve = make(X, Y)
    except ImportError:
        print(f"{name} is not installed")
        continue
    rate = CORES * best_rate(solve, 25, [300, 1000, 3000, 10_000])
    apart = abs(solve(*random_cases(25, 50)) / floris_mw - 1).mean()
    print(
        f"{name}: {rate:,.0f} cases/s, {apart:.1%} from FLORIS; wakeplan is {ours / rate:,.0f} "
        "times faster"
    )

farm = Farm(tuple(map(str, range(25))), X, Y, (load_turbine("iea_15MW"),) * 25)
gch = choose_engine(wake_model(farm, WakeSettings(model="gch")), "auto", 1)
rate = CORES * best_rate(
    lambda direction, stopped: gch.power_mw(direction, 10.59 + 0 * direction, stopped), 25, [20_000]
)
print(
    f"gch, case by case: {rate:,.0f} cases/s, {rate / floris_rate(gch=True):,.0f} times "
    "FLORIS's gch"
)
