"""The work that `release.py` times, and the files that it needs."""

from typing import NamedTuple

import plan
import yaml
from timing import NEW_YORK, write_layout, write_study

from wakeplan.study.examples import example_file

#: What a run leaves behind to speed up the next: the ranking cache, and Numba's compiled kernels.
CACHE, KERNELS = ("rankings_cache",), ("**/*.nb[ci]",)
PLAN = "plan {}.yaml --forecast forecast.csv --orders orders.csv --out out"
#: A short run that compiles all the site engine's kernels.
WARM_UP = PLAN.format(25)


class Workload(NamedTuple):
    label: str
    #: The arguments of `wakeplan`.
    command: str
    #: The arguments of a run that is not timed, to compile the kernels or to fill the cache.
    warm_up: str = ""
    #: Patterns of the files that are deleted before each timed run.
    deleted_first: tuple[str, ...] = ()


def warm(label, command):
    return Workload(label, command, warm_up=command)


WORKLOADS = {
    "first-run": [Workload("default hindcast, first run", "hindcast", "", CACHE + KERNELS)],
    "hindcast": [warm("default hindcast, warm", "hindcast")],
    "large-farm": [
        Workload("large-farm, empty cache", "hindcast --example large-farm", "hindcast", CACHE)
    ],
    "first-come": [Workload("first come on routed days", "hindcast first-come.yaml", WARM_UP)],
    "learned": [Workload("learned on routed days", "hindcast learned.yaml", WARM_UP)],
    "plan": [
        Workload("plan, 250 turbines, first time", PLAN.format(250), WARM_UP, CACHE),
        Workload("plan, 250 turbines, again", PLAN.format(250)),
    ],
    "charter": [Workload("charter", "charter --out out", "rank rank.yaml")],
    "rank": [warm("rank --force, 25 turbines", "rank rank.yaml --force")],
}


def operations_keys():
    return yaml.safe_load(example_file("operations").read_text()) | {"weather": {"file": NEW_YORK}}


def write_inputs(folder, has_effort=True):
    """Write the workloads' studies. Release 0.2.0 has no `effort`, so it can be left out."""
    keys = operations_keys()
    _, first_come, learned = keys["strategies"]
    quick = learned | {"effort": "quick"} if has_effort else learned
    write_study(folder, "first-come.yaml", **keys | {"strategies": [first_come]})
    write_study(folder, "learned.yaml", **keys | {"strategies": [quick]})
    strategies = [{"name": "a", "set_size": 6}]
    write_study(folder, "rank.yaml", farm=write_layout(folder, 25), strategies=strategies)
    plan.write_forecast(folder)
    (folder / "orders.csv").write_text(
        "order,turbine,hours,stopped\nWO-1,T12,22,yes\nWO-2,T7,3,yes\n"
    )
    for turbines in (25, 250):
        farm = write_layout(folder, turbines) | {"turbine": keys["farm"]["turbine"]}
        write_study(folder, f"{turbines}.yaml", **keys | {"farm": farm})
