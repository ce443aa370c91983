"""How time and memory grow with ten times the years, orders, people, members and turbines.

Each run is a whole process with its kernels compiled and an empty cache. Ten times the years are
the record's own over and over.
"""

import shutil
import tempfile
from pathlib import Path

import plan
from timing import measure, repeated_record, write_layout, write_study
from workloads import operations_keys

PLAN = ("plan", "study.yaml", "--forecast", "forecast.csv", "--orders", "orders.csv")


def campaign(folder, years):
    write_study(folder, "study.yaml", weather={"file": repeated_record(folder, years)})
    return "hindcast", "study.yaml"


def routed_hindcast(folder, years):
    keys = operations_keys() | {"weather": {"file": repeated_record(folder, years)}}
    write_study(folder, "study.yaml", **keys | {"strategies": keys["strategies"][1:2]})
    return "hindcast", "study.yaml"


def morning_plan(folder, turbines=80, orders=2, people=0, members=20):
    keys = operations_keys()
    keys["farm"] |= write_layout(folder, turbines)
    if people:
        keys["crew"] = {"roster": plan.write_people(folder, people)}
    write_study(folder, "study.yaml", **keys)
    plan.write_forecast(folder, members)
    rows = [
        f"WO-{at},T{7 * at % turbines},{3 + at % 9},{'no' if at % 10 else 'yes'}"
        for at in range(orders)
    ]
    (folder / "orders.csv").write_text("\n".join(["order,turbine,hours,stopped", *rows]))
    return PLAN


#: What is run, the input that grows, and the smaller of its two sizes.
GROWTHS = [
    (campaign, "years", 31),
    (routed_hindcast, "years", 4),
    (morning_plan, "orders", 50),
    (morning_plan, "people", 40),
    (morning_plan, "members", 20),
    (morning_plan, "turbines", 25),
]


def run(folder, write, **size):
    shutil.rmtree(folder / "cache", ignore_errors=True)
    return measure(folder, *write(folder, **size), WAKEPLAN_CACHE="cache")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, morning_plan, turbines=25)  # compiles
        for write, what, size in GROWTHS:
            (few_s, few_mb), (many_s, many_mb) = (
                run(folder, write, **{what: each}) for each in (size, 10 * size)
            )
            print(
                f"{write.__name__}, {size} and {10 * size} {what}: {few_s:.1f} and {many_s:.1f} s, "
                f"{many_s / few_s:.1f} times; {few_mb:,.0f} and {many_mb:,.0f} MB, "
                f"{many_mb / few_mb:.1f} times",
                flush=True,
            )
