"""Checking a sizing plan against the paper's constraints and costing it, apart from the solver."""

from collections.abc import Iterator

from wakeplan.sizing.problem import COSTS, Deployment, FailureScenario, SizingPlan, SizingProblem

SLACK = 1 + 1e-6


def audited_costs(problem: SizingProblem, plan: SizingPlan) -> dict[str, float]:
    """The plan's expected yearly cost by category. Raises if the plan breaks a constraint."""
    settings = problem.settings
    costs = dict.fromkeys(COSTS, 0.0)
    costs["personnel"] = sum(
        count * settings.staff[name].salary for name, count in plan.staff.items()
    )
    costs["vessel_fixed"] = sum(
        (count - settings.vessels[name].owned) * problem.crafts[name].fixed_cost
        for name, count in plan.vessels.items()
    )
    for scenario, year in zip(problem.scenarios, plan.deployments, strict=True):
        for broken in broken_constraints(problem, plan, scenario, year):
            raise AssertionError(f"The solver's plan breaks {broken}. Please report this")
        for category, cost in _second_stage_costs(problem, scenario, year):
            costs[category] += scenario.probability * cost
    return costs


def broken_constraints(
    problem: SizingProblem, plan: SizingPlan, scenario: FailureScenario, year: Deployment
) -> Iterator[str]:
    settings, crafts = problem.settings, problem.crafts
    staff = {name: count + year.extra_staff[name] for name, count in plan.staff.items()}
    vessels = {name: count + year.extra_vessels[name] for name, count in plan.vessels.items()}
    staff_work, vessel_work = dict.fromkeys(staff, 0.0), dict.fromkeys(vessels, 0.0)
    hours_of = {
        name: each.hours_per_day * each.days_per_year for name, each in settings.staff.items()
    }
    for category, jobs in problem.jobs(scenario).items():
        people = {
            name: count for (name, work), count in year.staff.items() if work == category.name
        }
        boats = {
            name: count for (name, work), count in year.vessels.items() if work == category.name
        }
        hours = category.hours * jobs
        by_daughter = sum(settings.vessels[name].daughter_ship for name in boats)
        holds = {
            "set 1": all(
                count * hours_of[name] * SLACK >= category.technicians * hours
                for name, count in people.items()
            ),
            "set 3": all(
                count * crafts[name].hours_on_site * crafts[name].teams_on(category) * SLACK
                >= hours
                for name, count in boats.items()
            ),
            "set 5": sum(people.values())
            <= sum(count * crafts[name].seats for name, count in boats.items()),
            "set 6": all(count <= staff[name] for name, count in people.items()),
            "set 7": all(count <= vessels[name] for name, count in boats.items()),
            "sets 8 and 9": set(people) <= set(category.staff)
            and set(boats) <= set(category.vessels),
            "sets 10 to 13": min(people.values(), default=0) > 0
            and min(boats.values(), default=0) > 0,
            "set 14": all(count >= category.technicians for count in people.values()),
            "set 15": year.has_mother_ship or not by_daughter,
            "set 16": sum(settings.staff[name].offshore for name in people) == by_daughter,
        }
        yield from (
            f"constraint {name} for {category.name}" for name, is_met in holds.items() if not is_met
        )
        for name in people:
            staff_work[name] += category.technicians * hours
        for name in boats:
            vessel_work[name] += hours / crafts[name].teams_on(category)
    yield from (
        f"constraint set 2 for {name}"
        for name in staff
        if staff[name] * hours_of[name] * SLACK < staff_work[name]
    )
    yield from (
        f"constraint set 4 for {name}"
        for name in vessels
        if vessels[name] * crafts[name].hours_on_site * SLACK < vessel_work[name]
    )
    if (
        sum(count for name, count in vessels.items() if settings.vessels[name].daughter_ship)
        > settings.mother_ship.berths
    ):
        yield "constraint set 17"


def _second_stage_costs(
    problem: SizingProblem, scenario: FailureScenario, year: Deployment
) -> Iterator[tuple[str, float]]:
    settings = problem.settings
    yield "mother_ship", year.has_mother_ship * settings.mother_ship.fixed_cost
    for name, count in year.extra_staff.items():
        yield "short_notice", settings.spot_premium * count * settings.staff[name].salary
    for name, count in year.extra_vessels.items():
        yield "short_notice", settings.spot_premium * count * problem.crafts[name].fixed_cost
    for category, jobs in problem.jobs(scenario).items():
        down_hours = category.hours + category.logistics_hours
        for name in (name for name, work in year.vessels if work == category.name):
            craft = problem.crafts[name]
            down_hours += craft.travel_hours + settings.vessels[name].preparation_hours
            trips = jobs / craft.teams_on(category)
            yield (
                "vessel_variable",
                trips * craft.cost_per_hour * (category.hours + 2 * craft.travel_hours),
            )
        turbine_hours = jobs * down_hours * problem.turbines_stopped(category)
        yield "downtime", turbine_hours * problem.downtime_cost_per_hour
        yield "spares", jobs * category.spares_cost
