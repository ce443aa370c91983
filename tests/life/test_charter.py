import math

import pytest
from helpers import SMALL_FARM, made_weather

import wakeplan
from tests.helpers import steady_weather
from wakeplan.simulation.life.charter import anneal

STUDY = {
    "farm": SMALL_FARM,
    "replications": 2,
    "vessels": {"boat": {"mobilisation_days": 5, "mobilisation_cost": 9000, "charter_days": 7}},
    "lifetime": {
        "years": 1,
        "search_steps": 15,
        "fleet": {"boat": {"tasks_per_vessel": 2}},
        "components": [
            {"name": "a", "failures_per_year": 5, "corrective": {"hours": 30, "vessel": "boat"}}
        ],
    },
}


@pytest.mark.parametrize("seed", range(5))
def test_annealing_finds_the_bottom_of_a_bowl(seed):
    def bowl(each):
        return 10 + math.log(each["a"] / 6) ** 2 + math.log(each["b"] / 40) ** 2

    assert anneal(bowl, {"a": 100, "b": 2}, 200, seed)["total_cost"].min() < 10.03


@pytest.mark.long
def test_every_cost_is_that_of_a_plain_simulation_and_the_winner_is_confirmed_on_fresh_lives(
    tmp_path,
):
    result = wakeplan.charter(STUDY, weather=made_weather(), jobs=1)

    def lives(threshold):
        changes = {"lifetime.fleet.boat.tasks_per_vessel": int(threshold), "replications": 4}
        study = wakeplan.load_study(STUDY, changes=changes)
        return wakeplan.lifetime(study, weather=made_weather(), jobs=1).replications["total_cost"]

    for step in result.search.drop_duplicates("boat").itertuples():
        assert step.total_cost == pytest.approx(lives(step.boat)[:2].mean())
    winner = result.summary.iloc[0]
    assert winner["total_cost"] == pytest.approx(lives(winner["boat"])[2:].mean())
    result.write(tmp_path)
    assert "tasks" in (tmp_path / "report.html").read_text()


def test_a_threshold_above_every_workload_is_a_plateau_that_keeps_the_studys_value():
    """Six turbines never have more than six tasks, and a second vessel costs a fortune."""
    changes = {
        "lifetime.fleet.boat.tasks_per_vessel": 9,
        "lifetime.compare_at": "study",
        "vessels.boat.mobilisation_days": 60,
        "vessels.boat.mobilisation_cost": 1e9,
    }
    result = wakeplan.charter(
        wakeplan.load_study(STUDY, changes=changes), weather=made_weather(), jobs=1
    )
    _, winner, least, most = result.plateau.iloc[0]
    assert (winner, most) == (9, 200) and 1 < least <= 6
    policies = result.policies.set_index("policy")
    assert (policies.boat["boat: a third"], policies.cost_pct["study"]) == (3, 100)


def test_a_warning_of_one_sensitivity_names_it_once():
    study = {
        "farm": {"layout": {"rows": 1, "columns": 1}},
        "replications": 2,
        "lifetime": {
            "years": 1,
            "search_steps": 1,
            "fleet": {"regular": {"tasks_per_vessel": 1}},
            "components": [
                {
                    "name": "a",
                    "failures_per_year": 9,
                    "corrective": {"hours": 2, "vessel": "regular"},
                }
            ],
        },
    }
    (warning,) = wakeplan.charter(study, weather=steady_weather(wave_height=1.2), jobs=1).run[
        "warnings"
    ]
    assert warning.startswith(
        'In the sensitivity case with "wind and waves" times 1.5: a: corrective work can never'
    )
