"""The figures that the docs set beside the papers', and the runs that trace each difference.

python benchmarks/papers.py [chartering] [floating] [rampion] [dinwoodie] [crews] [strategies]
"""

import sys

import pandas as pd

import wakeplan
from wakeplan.api.inputs import Inputs

pd.set_option("display.width", 200, "display.max_columns", 30, "display.max_rows", 100)


def example(name, **changes):
    return wakeplan.load_study(example=name, changes=changes)


def chartering():
    result = wakeplan.charter()
    print(result.summary.set_index("policy").T.round(1), result.plateau, sep="\n")
    print(result.policies.set_index("policy").cost_pct.round(1))
    costs = ["charter_cost", "penalty_cost", "lost_revenue", "total_cost"]
    print((result.sensitivity.set_index(["parameter", "factor"])[costs] / 1e3).round())
    working = {
        f"lifetime.components.{each.name}.{action}.stops": "working"
        for each in example("charter").lifetime.components
        for action in each.repairs
    }
    for label, changes in {
        "as it is": {},
        "turbines run between shifts": working,
        "a draw every hour": {"weather.drawn.step_hours": 1},
        "a draw every 4 hours": {"weather.drawn.step_hours": 4},
    }.items():
        life = wakeplan.lifetime(example("charter", **changes))
        print(label, (life.summary[costs].iloc[0] / 1e3).round().to_dict())


def floating():
    result = wakeplan.lifetime()
    shown = ["strategy", "cost_k_per_mw", "time_availability", "replacement_ratio"]
    print(result.summary[shown], result.access.round(1), result.durations.round(1), sep="\n")
    methods = example("floating").lifetime.replacements

    def with_steps(change):
        return [
            each.model_dump() | {"steps": [step.model_dump() | change(step) for step in each.steps]}
            for each in methods
        ]

    def one_window(step):
        follows = step.name in ("disconnect", "tow to port", "reconnect")
        return {"min_window_hours": None, "same_window": follows}

    def without(vessel, but_in=None):
        return lambda step: {
            "vessels": [each for each in step.vessels if each != vessel or step.name == but_in]
        }

    for label, change in {
        "12-hour pauses": lambda step: {},
        "Table 4 alone: no anchor-handling tug": without("anchor-tug"),
        "the crane only at the quay": without("onshore-crane", "replace at the quay"),
        "weather limits alone": lambda step: {"motions": [], "motions_replace_waves": False},
        "unbroken steps": lambda step: {"min_window_hours": None},
        "one window for each tow and its work": one_window,
    }.items():
        life = wakeplan.lifetime(
            example("floating", **{"lifetime.replacements": with_steps(change)})
        ).summary
        per_mw = life.cost_k_per_mw / life.total_cost
        life["replacing"] = (life.replacement_cost + life.replacement_lost_revenue) * per_mw
        life["vessels"] = life.replacement_cost * per_mw
        print(label, life[[*shown, "replacing", "vessels"]].round(3), sep="\n")


def rampion():
    for premium in (1.5, 2, 3):
        plans = wakeplan.size(example("rampion", **{"sizing.spot_premium": premium})).summary
        print(f"Rampion at a premium of {premium}", plans.iloc[:2].T, sep="\n")
    at_once = {f"sizing.vessels.{name}.preparation_hours": 0 for name in ("fsv", "hlv")}
    by_category = wakeplan.size(example("rampion", **at_once)).categories.set_index("category")
    downtime = by_category.downtime_cost.round()
    print(
        f"Rampion's downtime with no preparation times: {downtime.sum():,.0f}", downtime, sep="\n"
    )


def dinwoodie():
    for label, price in {"the wake model's": None, "full output": 3 * 90}.items():
        sized = wakeplan.size(example("dinwoodie", **{"sizing.downtime_cost_per_hour": price}))
        print(f"Dinwoodie, downtime at {label}: {sized.summary.downtime_cost[0]:,.0f}")
    sized = wakeplan.size(example("dinwoodie"))
    print(sized.summary.iloc[0], sized.fleet, sized.staff, sep="\n")

    def simulate(label, changes):
        life = wakeplan.lifetime(example("dinwoodie", **changes), fleet=sized)
        print(label, life.summary.time_availability[0], life.planned.round(), sep="\n")

    # Each run takes away one more thing that the sizing model does not know.
    simulate("as sized", {})
    sized.fleet.loc[sized.fleet.vessel.isin(["fsv", "hlv"]), "count"] = 12
    simulate("with up to twelve charters a year", {})
    sized.staff["count"] = 100
    simulate("and 100 technicians", {})
    no_limits = {"max_wave_height": 30, "max_wind_speed": 100}
    changes = {
        f"vessels.{name}.{key}": value
        for name in ("ctv", "fsv", "hlv")
        for key, value in no_limits.items()
    }
    simulate("and no weather limits", changes)
    changes |= {f"vessels.{name}.round_the_clock": True for name in ("ctv", "fsv")}
    simulate("and work round the clock", changes)


def crews():
    for name in ("new-york-bight", "humboldt"):
        study = example(name)
        weather = Inputs(study).weather.table()
        short_seas = weather.assign(peak_period=5 * weather["wave_height"] ** 0.5)
        for label, given in {"estimated periods": None, "short seas": short_seas}.items():
            result = wakeplan.dispatch(study, weather=given)
            print(name, label, result.gains.set_index("policy").T, sep="\n")


def strategies():
    strategies = [
        {"name": name, "vessel": ["ctv"] * 3, "set_size": 4, "day": "routed", "go": go}
        for name, go in {"first-come": "binary", "learned": "learned"}.items()
    ]
    keys = {"lifetime.years": 25, "lifetime.strategies": ["first-come", "learned"]}
    for stops in ("working", "until-done"):
        keys["lifetime.components.annual service.scheduled.stops"] = stops
        life = wakeplan.lifetime(example("dinwoodie", strategies=strategies, **keys))
        service = life.components.query("component == 'annual service'")
        print(stops, life.summary[["strategy", "lost_mwh", "total_cost", "routine_done"]], sep="\n")
        print(service[["strategy", "lost_mwh", "lost_revenue"]])


CASES = {
    each.__name__: each for each in (chartering, floating, rampion, dinwoodie, crews, strategies)
}
for name in sys.argv[1:] or CASES:
    CASES[name]()
