"""Write the example task list: the maintenance cycle of Kontos 2025, repeated for ten years."""

from datetime import date, timedelta
from pathlib import Path

#: Hours and spares cost (its Table 4.2), and the cycle's tasks and turbines (its Table 4.3).
REPAIRS = {
    "blades": (9, 5050),
    "bearing": (6, 1450),
    "gearbox": (8, 5950),
    "generator": (7, 2350),
    "pitch": (6, 1000),
}
CYCLE = [
    ("gearbox", 1), ("blades", 2), ("gearbox", 3), ("generator", 3), ("pitch", 3), ("pitch", 4),
    ("pitch", 5), ("bearing", 6), ("pitch", 6), ("bearing", 7), ("blades", 8),
]  # fmt: skip
#: From day 150 of 2001, so that 23 cycles meet every season and give about the paper's 255 tasks.
FIRST_DAY, DAYS_APART, CYCLES = date(2001, 5, 30), 155, 23

if __name__ == "__main__":
    lines = ["task,turbine,date,hours,spares_cost"]
    for cycle in range(CYCLES):
        day = FIRST_DAY + timedelta(days=cycle * DAYS_APART)
        for part, turbine in CYCLE:
            hours, spares_cost = REPAIRS[part]
            lines.append(
                f"{part}-{turbine}-cycle-{cycle + 1},{turbine},{day},{hours},{spares_cost}"
            )
    (Path(__file__).parent / "tasks.csv").write_text("\n".join(lines) + "\n")
