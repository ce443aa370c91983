"""Write the large example: 150 turbines at random in an ellipse, at least 5 diameters apart."""

from pathlib import Path

import numpy as np

TURBINES, LEAST_M, HALF_AXES_M = 150, 1200, np.array([15_000, 9000])

if __name__ == "__main__":
    random, places = np.random.default_rng(0), []
    while len(places) < TURBINES:
        unit = random.uniform(-1, 1, 2)
        place = np.round(unit * HALF_AXES_M)
        if np.hypot(*unit) < 1 and all(np.hypot(*(place - other)) >= LEAST_M for other in places):
            places.append(place)
    rows = [
        f"T{number:03},{x:.0f},{y:.0f}"
        for number, (x, y) in enumerate(sorted(map(tuple, places)), 1)
    ]
    (Path(__file__).parent / "layout.csv").write_text("\n".join(["name,x,y", *rows]) + "\n")
