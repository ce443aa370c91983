"""The sizing model against brute force, and against the order that theory gives."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import SMALL_FARM, made_weather, run, write_study

import wakeplan
from wakeplan.sizing.audit import audited_costs, broken_constraints
from wakeplan.sizing.decide import best_plan, sizing_tables
from wakeplan.sizing.model import solve
from wakeplan.sizing.problem import Craft, Deployment, SizingPlan, SizingProblem, scenarios_of
from wakeplan.sizing.settings import SizingSettings


def random_problem(seed, **keys):
    random = np.random.default_rng(seed)
    staff = {name: {"salary": random.uniform(3e4, 9e4), "offshore": name == "c"} for name in "abc"}
    crafts = {
        name: Craft(
            random.uniform(1e5, 5e5),
            random.uniform(0, 200),
            random.uniform(0, 2),
            12,
            random.uniform(100, 200),
            int(random.integers(3, 9)),
            teams=1 + seed // 2 % 3,
        )
        for name in "xyz"
    }
    categories = [
        {
            "name": name,
            "hours": random.uniform(5, 25),
            "technicians": int(random.integers(1, 4)),
            "levels": [
                {"per_year": random.uniform(0.2, 3), "probability": each} for each in (0.3, 0.7)
            ],
            "staff": list("abc"),
            "vessels": list("xyz"),
        }
        for name in ("first", "second")
    ]
    settings = SizingSettings(
        **{
            "staff": staff,
            "vessels": {name: {"daughter_ship": name == "z"} for name in crafts},
            "categories": categories,
            "mother_ship": {"fixed_cost": random.uniform(0, 1e5)},
            "gap_pct": 0,
        }
        | keys
    )
    return SizingProblem(settings, crafts, 30, 20, 150, scenarios_of(settings))


def brute_force(problem):
    """Every choice of types, and every count of vessels up to 4, judged by the audit alone."""
    (scenario,) = problem.scenarios
    jobs, best = problem.jobs(scenario), math.inf
    choices = list(itertools.product("abc", "xyz", range(1, 5)))
    for chosen in itertools.product(choices, repeat=len(jobs)):
        staff, vessels = dict.fromkeys("abc", 0.0), dict.fromkeys("xyz", 0.0)
        people, boats = {}, {}
        for (category, count), (person, boat, afloat) in zip(jobs.items(), chosen, strict=True):
            years_of_work = category.technicians * category.hours * count / (12 * 180)
            people[person, category.name] = max(math.ceil(years_of_work), category.technicians)
            boats[boat, category.name] = afloat
            staff[person] += years_of_work
            craft = problem.crafts[boat]
            teams = max(min(craft.teams, craft.seats // category.technicians), 1)
            vessels[boat] += category.hours * count / (craft.hours_on_site * teams)
        for held, put_on in ((staff, people), (vessels, boats)):
            for name in held:
                held[name] = max(
                    [math.ceil(held[name]), *(n for (each, _), n in put_on.items() if each == name)]
                )
        year = Deployment(
            people, boats, dict.fromkeys(staff, 0), dict.fromkeys(vessels, 0), vessels["z"] > 0
        )
        plan = SizingPlan(staff, vessels, (year,), 0, 0)
        if not any(broken_constraints(problem, plan, scenario, year)):
            best = min(best, sum(audited_costs(problem, plan).values()))
    return best


@pytest.mark.parametrize("seed", range(10))
def test_a_small_case_matches_brute_force(seed):
    problem = random_problem(seed).at_mean_rates()
    plan = solve(problem)
    assert plan.cost == pytest.approx(sum(audited_costs(problem, plan).values()))
    assert plan.cost == pytest.approx(brute_force(problem))


@pytest.mark.parametrize("seed", range(4))
def test_information_never_raises_the_expected_cost(seed):
    tables, facts = sizing_tables(random_problem(seed), is_stochastic=True)
    cost = tables["summary"].set_index("plan")["total_cost"]
    assert (
        cost["perfect information"] - 0.01 <= cost["stochastic"] <= cost["mean-value plan"] + 0.01
    )
    assert facts["value_of_perfect_information"] == pytest.approx(
        cost["stochastic"] - cost["perfect information"], abs=0.01
    )


@pytest.mark.parametrize("seed", range(4))
def test_scenarios_that_are_all_alike_give_the_deterministic_plan(seed):
    problem = random_problem(seed).at_mean_rates()
    halves = (problem.scenarios[0]._replace(probability=0.5),) * 2
    assert solve(replace(problem, scenarios=halves)).cost == pytest.approx(solve(problem).cost)


@pytest.mark.parametrize("resource", ["staff", "vessels"])
def test_the_audit_refuses_a_plan_with_one_too_few(resource):
    problem = random_problem(0).at_mean_rates()
    plan = solve(problem)
    fewer = {name: max(count - 1, 0) for name, count in getattr(plan, resource).items()}
    with pytest.raises(AssertionError, match="breaks constraint set"):
        audited_costs(problem, replace(plan, **{resource: fewer}))


def test_a_time_limit_gives_the_best_plan_so_far_with_its_gap():
    tables, _ = sizing_tables(random_problem(1, time_limit_s=1e-9), is_stochastic=True)
    hurried = tables["summary"].set_index("plan").loc["stochastic"]
    best = solve(random_problem(1)).cost
    assert hurried["gap_pct"] > 0
    assert (
        hurried["total_cost"] * (1 - hurried["gap_pct"] / 100) - 1
        <= best
        <= hurried["total_cost"] + 1
    )


def test_a_problem_with_no_time_on_site_names_the_work():
    problem = random_problem(0).at_mean_rates()
    crafts = {name: each._replace(travel_hours=6) for name, each in problem.crafts.items()}
    with pytest.raises(wakeplan.InputError, match='"first" has no vessel with time on site'):
        best_plan(replace(problem, crafts=crafts))


SIZING = {
    "staff": {"fitter": {"salary": 50_000, "training": "first aid"}},
    "vessels": {"regular": {"most": 5}},
    "categories": [
        {"name": "fault", "per_year": 50, "hours": 10, "staff": "fitter", "vessels": "regular"}
    ],
}


def test_an_infeasible_study_names_the_limit_that_binds():
    study = wakeplan.load_study(
        {"farm": SMALL_FARM, "sizing": SIZING}, changes={"sizing.staff.fitter.most": 1}
    )
    with pytest.raises(wakeplan.InputError, match=r"more than sizing.staff.fitter.most: 1\. Raise"):
        wakeplan.size(study, weather=made_weather())


@pytest.mark.long
def test_the_sized_fleet_is_tested_by_a_lifetime(tmp_path):
    made_weather().to_csv(tmp_path / "weather.csv", index=False)
    study = write_study(
        tmp_path,
        farm=SMALL_FARM,
        sizing=SIZING,
        weather={"file": "weather.csv"},
        lifetime={"years": 1},
        replications=2,
    )
    assert run("size", study, "--out", tmp_path / "size").exit_code == 0
    assert (
        run(
            "lifetime", study, "--fleet", tmp_path / "size/fleet.csv", "--out", tmp_path / "life"
        ).exit_code
        == 0
    )
    sized = wakeplan.size(study)
    from_file, direct = (
        wakeplan.lifetime(study, fleet=each).summary
        for each in (tmp_path / "size/fleet.csv", sized)
    )
    assert from_file.equals(direct)
    assert direct["charter_cost"][0] == pytest.approx(sized.fleet["count"][0] * 8000 * 365)
