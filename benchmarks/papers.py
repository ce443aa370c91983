"""The figures that the docs set beside the papers', and the runs that trace each difference.

python benchmarks/papers.py [chartering] [floating] [sizing] [crews] [strategies]
"""

import sys

import pandas as pd

import wakeplan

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

    for label, change in {
        "12-hour pauses": lambda step: {},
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


def sizing():
    for premium in (1.5, 2, 3):
        plans = wakeplan.size(example("rampion", **{"sizing.spot_premium": premium})).summary
        print(f"Rampion at a premium of {premium}", plans.iloc[:2].T, sep="\n")
    for label, price in {"the wake model's": None, "full output": 3 * 90}.items():
        sized = wakeplan.size(example("dinwoodie", **{"sizing.downtime_cost_per_hour": price}))
        print(f"Dinwoodie, downtime at {label}: {sized.summary.downtime_cost[0]:,.0f}")
    sized = wakeplan.size(example("dinwoodie"))
    for label, (charters, technicians) in {
        "as sized": (1, 12),
        "with six jack-up charters a year": (6, 12),
        "and with 20 technicians": (6, 20),
    }.items():
        sized.fleet.loc[sized.fleet.vessel == "hlv", "count"] = charters
        sized.staff["count"] = technicians
        life = wakeplan.lifetime(example("dinwoodie"), fleet=sized)
        print(label, life.summary.time_availability[0], life.planned.round(), sep="\n")


def crews():
    for name in ("new-york-bight", "humboldt"):
        print(name, wakeplan.dispatch(example(name)).gains.set_index("policy").T, sep="\n")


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


CASES = {each.__name__: each for each in (chartering, floating, sizing, crews, strategies)}
for name in sys.argv[1:] or CASES:
    CASES[name]()
