"""Write orders.csv and log.csv: the faults and the visits of one year of a first-come hindcast."""

import tempfile
from pathlib import Path

import wakeplan

HERE, YEAR = Path(__file__).parent, 2019
# The site gets no better forecasts than the review's planner, but other errors, by its seed.
FIRST_COME = {"strategies.*.go": "binary", "strategies.*.forecast_error": "measured", "seed": 1}

study = wakeplan.load_study(HERE / "study.yaml", changes=FIRST_COME)
with tempfile.TemporaryDirectory() as cache:
    hindcast = wakeplan.hindcast(study, cache=cache)
hours = {kind.name: kind.hours for kind in study.work if kind.is_fault}
faults = hindcast.stops[(hindcast.stops["year"] == YEAR) & hindcast.stops["work"].isin(hours)]
orders = faults.assign(
    order=[f"WO-{number:04}" for number in range(1, len(faults) + 1)],
    hours=faults["work"].map(hours),
    since=faults["start"].dt.strftime("%Y-%m-%d %H:%M"),
)
orders[["order", "turbine", "work", "hours", "since"]].to_csv(HERE / "orders.csv", index=False)

visits = hindcast.visits[hindcast.visits["year"] == YEAR]
# A turbine's faults of one kind are mended oldest first, so the nth that is done is the nth order.
keys = ["turbine", "work"]
is_done = visits["status"] == "done"
visits = visits.assign(nth=is_done.groupby([visits[key] for key in keys]).cumsum() - is_done)
numbers = orders.assign(nth=orders.groupby(keys).cumcount())[[*keys, "nth", "order"]]
visits = visits.merge(numbers, how="left")
log = visits.assign(
    work=visits["order"].fillna(visits["work"]),
    hours=visits["hours"].round(3),
    **{time: visits[time].dt.strftime("%H:%M") for time in ("drop_off", "pick_up")},
)
columns = ["date", "vessel", "turbine", "work", "drop_off", "pick_up", "hours", "status"]
log[columns].to_csv(HERE / "log.csv", index=False)
