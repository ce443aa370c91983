"""`wakeplan.farm_power` on a million cases of 25 turbines, beside FLORIS."""

import time

import numpy as np
from timing import floris_rate, floris_solver

import wakeplan

CASES = 1_000_000
random = np.random.default_rng(0)
direction, speed = random.uniform(0, 360, CASES), random.uniform(3, 25, CASES)
speed[:200] = 10.59
sets = random.random((CASES, 25)).argsort(axis=1)[:, :2]
turbines = wakeplan.check().turbines
wakeplan.farm_power(None, 0, 10)  # compiles the kernel if need be

for label, stopped in {"one set": ["6", "7"], "a set each": sets.tolist()}.items():
    start = time.perf_counter()
    power = wakeplan.farm_power(None, direction, speed, stopped)
    seconds = time.perf_counter() - start
    print(f"{label}: {seconds:.1f} s, {CASES / seconds / floris_rate():,.0f} times FLORIS")

masks = (sets[:200, :, None] == np.arange(25)).any(axis=1)
expected = floris_solver(turbines.x, turbines.y)(direction[:200], masks)
print(f"At most {abs(power.values[:200] / expected - 1).max():.0e} from FLORIS in 200 of them")
