"""Solving and comparing the sizing plans, and the tables of `wakeplan size`."""

from dataclasses import replace
from typing import Any

import pandas as pd

from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.progress import track
from wakeplan.sizing.audit import audited_costs
from wakeplan.sizing.model import solve
from wakeplan.sizing.problem import SizingPlan, SizingProblem
from wakeplan.sizing.settings import TechnicianType, VesselUse

FAILURE_FACTORS = (0.5, 0.75, 1, 1.25, 1.5)
FARM_SIZES = range(100, 301, 25)


def count_column(kind: str, name: str) -> str:
    """The summary's column that counts this type of staff or vessel."""
    return f"{kind}: {name}"


def sizing_tables(
    problem: SizingProblem, is_stochastic: bool
) -> tuple[dict[str, pd.DataFrame], dict[str, Any]]:
    """The tables and headline facts of a sizing. The stochastic plan is chosen, if there is one."""
    at_mean = problem.at_mean_rates()
    chosen, name, solved = best_plan(at_mean), "deterministic", at_mean
    rows, facts = [_row(name, at_mean, chosen)], {}
    if is_stochastic and len(problem.scenarios) > 1:
        alone = [problem.only(each.rates) for each in problem.scenarios]
        informed = [
            (each, best_plan(each)) for each in track(alone, "Solving each scenario", len(alone))
        ]
        costs = (
            pd.DataFrame([audited_costs(*each) for each in informed])
            .mul([each.probability for each in problem.scenarios], axis=0)
            .sum()
        )
        mean_value = _held_throughout(problem, chosen)
        chosen, name, solved = _two_stage(problem, mean_value, costs.sum()), "stochastic", problem
        rows += [
            _row(name, problem, chosen),
            {"plan": "perfect information", "total_cost": costs.sum()}
            | costs.add_suffix("_cost").to_dict(),
        ]
        rows += [_row("mean-value plan", problem, mean_value)] if mean_value else []
        facts = {
            "value_of_stochastic_solution": mean_value and mean_value.cost - chosen.cost,
            "value_of_perfect_information": chosen.cost - costs.sum(),
        }
    tables = {
        "summary": pd.DataFrame(rows),
        **_resources(solved, chosen),
        "sensitivity": _sensitivity(problem),
        "categories": _categories(solved, chosen),
    }
    return tables, facts | {"plan": name, "scenarios": len(solved.scenarios)}


def best_plan(problem: SizingProblem) -> SizingPlan:
    plan = solve(problem)
    if plan is None:
        raise InputError(f"No fleet can do the work: {_unmet_requirement(problem)}")
    return plan


def _held_throughout(problem: SizingProblem, held: SizingPlan) -> SizingPlan | None:
    """The plan that keeps `held`'s vessels and staff in every scenario; None if one is infeasible.

    With that first stage fixed, each scenario is solved as a small problem of its own.
    """
    years = [solve(problem.only(each.rates), held) for each in problem.scenarios]
    if not all(years):
        return None
    cost = sum(
        scenario.probability * year.cost
        for scenario, year in zip(problem.scenarios, years, strict=True)
        if year
    )
    return replace(
        held,
        deployments=tuple(year.deployments[0] for year in years if year),
        cost=cost,
        bound=cost,
    )


def _two_stage(
    problem: SizingProblem, fallback: SizingPlan | None, least_cost: float
) -> SizingPlan:
    settings = problem.settings
    found = solve(problem, gap=settings.gap_pct / 100, time_limit_s=settings.time_limit_s)
    plans = [each for each in (found, fallback) if each]
    if not plans:
        raise InputError(
            f"sizing.time_limit_s: no plan was found in {settings.time_limit_s:g} s. Allow longer"
        )
    plan = replace(
        min(plans, key=lambda each: each.cost),
        bound=max(least_cost, found.bound if found else least_cost),
    )
    if plan.cost - plan.bound > (settings.gap_pct / 100 + 1e-6) * plan.cost:
        warn(
            f"The time limit ended the search with a gap of {1 - plan.bound / plan.cost:.1%}. "
            "Raise sizing.time_limit_s to close it"
        )
    return plan


def _unmet_requirement(problem: SizingProblem) -> str:
    settings, (scenario,) = problem.settings, problem.scenarios
    for category in problem.jobs(scenario):
        if not any(problem.crafts[name].hours_on_site for name in category.vessels):
            return (
                f'"{category.name}" has no vessel with time on site, after its travel and its '
                "weather. Add another type to its vessels"
            )
        if not any(settings.staff[name].days_per_year for name in category.staff):
            return (
                f'"{category.name}" has no technician type with working days. Add another '
                "type to its staff"
            )
    unlimited = {
        key: {
            name: each.model_copy(update={"most": None})
            for name, each in getattr(settings, key).items()
        }
        for key in ("staff", "vessels")
    }
    free = settings.model_copy(update=unlimited)
    if solve(replace(problem, settings=free)) is None:
        return (
            "the daughter ships need more than sizing.mother_ship.berths, or a category can't "
            "pair offshore technicians with daughter ships. Raise the berths, or correct the "
            "categories' staff and vessels"
        )
    limits = [
        (key, name, each)
        for key in unlimited
        for name, each in getattr(settings, key).items()
        if each.most is not None
    ]

    def binds_alone(key: str, name: str, kind: TechnicianType | VesselUse) -> bool:
        with_limit = free.model_copy(update={key: unlimited[key] | {name: kind}})
        return solve(replace(problem, settings=with_limit)) is None

    binding = [limit for limit in limits if binds_alone(*limit)] or limits
    named = " and ".join(f"sizing.{key}.{name}.most: {kind.most}" for key, name, kind in binding)
    return f"it needs more than {named}. Raise that limit"


def _row(name: str, problem: SizingProblem, plan: SizingPlan) -> dict[str, Any]:
    costs = audited_costs(problem, plan)
    row = {
        "plan": name,
        "total_cost": sum(costs.values()),
        "gap_pct": round(max(100 * (1 - plan.bound / (plan.cost or 1)), 0), 6),
    }
    return (
        row
        | {f"{key}_cost": cost for key, cost in costs.items()}
        | {count_column("staff", key): n for key, n in plan.staff.items()}
        | {count_column("vessel", key): n for key, n in plan.vessels.items()}
    )


def _resources(problem: SizingProblem, plan: SizingPlan) -> dict[str, pd.DataFrame]:
    settings = problem.settings
    likeliest = plan.deployments[
        max(range(len(plan.deployments)), key=lambda at: problem.scenarios[at].probability)
    ]

    def work_of(name: str, pairs: dict[tuple[str, str], int]) -> str:
        return "; ".join(category for each, category in pairs if each == name)

    fleet = [
        (
            name,
            count,
            settings.vessels[name].basis,
            settings.vessels[name].owned,
            work_of(name, likeliest.vessels),
        )
        for name, count in plan.vessels.items()
    ]
    staff = [(name, count, work_of(name, likeliest.staff)) for name, count in plan.staff.items()]
    needs = [
        ("training", course, count, name)
        for name, count in plan.staff.items()
        if count
        for course in settings.staff[name].training
    ]
    for name, count in plan.vessels.items():
        at_once = count if settings.vessels[name].basis == "year" else min(count, 1)
        needs += [
            ("port facility", each, at_once, name)
            for each in settings.vessels[name].facilities
            if count
        ]
    ashore = sum(count for name, count in plan.staff.items() if not settings.staff[name].offshore)
    needs += [("port facility", "parking and changing places", ashore, "technicians based ashore")]
    needs += [
        ("port facility", "berth for the mother ship", 1, "daughter ships")
    ] * likeliest.has_mother_ship
    return {
        "fleet": pd.DataFrame(fleet, columns=["vessel", "count", "basis", "owned", "work"]),
        "staff": pd.DataFrame(staff, columns=["technician", "count", "work"]),
        "needs": pd.DataFrame(sorted(needs), columns=["kind", "need", "count", "because_of"]),
    }


def _categories(problem: SizingProblem, plan: SizingPlan) -> pd.DataFrame:
    """Each category's yearly jobs, hours and downtime, as expected values over the scenarios."""
    rows = []
    for scenario, year in zip(problem.scenarios, plan.deployments, strict=True):
        for category, count in problem.jobs(scenario).items():
            jobs = scenario.probability * count
            used = [name for name, work in year.vessels if work == category.name]
            travel_h = sum(problem.crafts[name].travel_hours for name in used)
            waiting_h = sum(problem.settings.vessels[name].preparation_hours for name in used)
            down_h = jobs * (travel_h + waiting_h + category.logistics_hours + category.hours)
            down_h *= problem.turbines_stopped(category)
            vessel_h = sum(
                jobs * (category.hours + 2 * craft.travel_hours) / craft.teams_on(category)
                for craft in map(problem.crafts.__getitem__, used)
            )
            rows.append(
                {
                    "category": category.name,
                    "kind": category.kind,
                    "jobs": jobs,
                    "work_hours": jobs * category.hours,
                    "vessel_hours": vessel_h,
                    "technician_hours": jobs * category.hours * category.technicians,
                    "down_hours": down_h,
                    "downtime_cost": down_h * problem.downtime_cost_per_hour,
                }
            )
    return pd.DataFrame(rows).groupby(["category", "kind"], sort=False).sum().reset_index()


def _sensitivity(problem: SizingProblem) -> pd.DataFrame:
    """The cheapest plan at mean rates, for other failure rates and farm sizes.

    A case that no fleet can serve has no figures.
    """
    cases = [("failure rates", factor, problem.at_mean_rates(factor)) for factor in FAILURE_FACTORS]
    cases += [
        ("turbines", size, replace(problem, turbines=size).at_mean_rates()) for size in FARM_SIZES
    ]
    rows = [
        {"parameter": name, "value": value}
        | (_row("", case, plan) if (plan := solve(case)) else {})
        for name, value, case in cases
    ]
    return pd.DataFrame(rows).drop(columns=["plan", "gap_pct"])
