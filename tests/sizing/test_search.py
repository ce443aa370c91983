"""Sizing by simulation, against hindcasts of every option and against arithmetic."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import made_weather, run, steady_weather, write_study
from tests.sizing.searches import (
    ONE_OR_TWO_BOATS,
    SHIFTS,
    SITE,
    WORK,
    hindcast_of,
    with_options,
)
from wakeplan.api.inputs import Inputs
from wakeplan.ledger.availability import Warranty, availability_figures
from wakeplan.sizing.search.rounds import rounds_of

WEATHER = made_weather(end="2004-12-31 23:00")
ONE_YEAR = steady_weather()
TWO_SHIFTS = {"site": SITE["site"] | {"shifts": SHIFTS}}


def search(study, weather=ONE_YEAR):
    return wakeplan.size(study, weather=weather, jobs=1)


def answer(result):
    return " ".join(result._page().answer(result))


def test_an_idle_boat_and_an_idle_team_cost_their_hire():
    """One team can't use a second boat, and one boat has room for two teams and no third."""
    result = search(with_options(vessels={"boat": [1, 2]}, technicians=[2, 6]))
    costs = result.options.set_index(["boat", "technicians"])["total_cost"]
    assert costs[2, 2] - costs[1, 2] == pytest.approx(365 * 300, rel=0.01)
    shift_hours = result.study.campaign.shift_hours
    assert costs[1, 6] - costs[1, 4] == pytest.approx(365 * 2 * shift_hours * 10, rel=0.01)
    assert result.options["chosen"].tolist() == (costs == costs.min()).tolist()
    steps = result.steps.set_index("change")["extra_cost"]
    assert steps["one boat more"] == pytest.approx(365 * 300, rel=0.01)


@pytest.mark.long
def test_the_choice_is_the_cheapest_by_hindcasts_of_every_option():
    study = with_options(
        keys=TWO_SHIFTS,
        vessels={"boat": [0, 1], "big": [0, 1]},
        technicians=[2, 4],
        shifts=[["day"], ["day", "night"]],
    )
    costs = {
        (boat, big, people, shifts): hindcast_of(
            study, WEATHER, {"boat": boat, "big": big}, people, shifts.split()
        ).total_cost
        for boat, big, people, shifts in product((0, 1), (0, 1), (2, 4), ("day", "day night"))
        if boat or big
    }
    result = search(study, WEATHER)
    (chosen,) = result.options[result.options["chosen"]].itertuples()
    cost = costs[chosen.boat, chosen.big, chosen.technicians, chosen.shifts]
    assert cost <= 1.01 * min(costs.values())
    assert abs(chosen.total_cost - cost) < chosen.total_cost_margin
    assert len(result.options) + len(result.skipped) == 16


@pytest.mark.long
def test_with_no_faults_the_stated_cost_is_that_of_a_hindcast_of_chosen_yaml(tmp_path):
    WEATHER.to_csv(tmp_path / "weather.csv", index=False)
    keys = {
        "work": WORK[:1],
        "weather": {"file": "weather.csv"},
        "vessels": {"boat": {"teams": 1}, "big": {"day_rate": 500}},
        "strategies": [SITE["strategies"][0] | {"go": "learned"}],
    }
    study = with_options(keys=keys, vessels={"boat": 1, "big": [1, 2]}, technicians=6)
    outcome = run("size", write_study(tmp_path, **study), "--out", tmp_path / "out", "--jobs", 1)
    assert "is 1 boat and 1 big, 6 technicians" in " ".join(outcome.output.split())
    again = wakeplan.hindcast(tmp_path / "out" / "chosen.yaml", jobs=1)
    assert again.study.strategies[0].teams_by_berth == [1, 2]
    stated = pd.read_csv(tmp_path / "out" / "options.csv").iloc[0]
    for column in ("total_cost", "availability_p50", "availability_p90"):
        assert stated[column] == pytest.approx(again.summary[column][0], rel=1e-5)
    assert "Cost against availability" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.long
def test_a_warranty_moves_the_choice_and_one_out_of_reach_is_said_to_be():
    dear = {"vessels": SITE["vessels"] | {"big": {"day_rate": 5000, "max_wave_height": 3}}}
    options = {"vessels": {"boat": [0, 1], "big": [0, 1]}}
    small, big = (hindcast_of(SITE | dear, WEATHER, {name: 1}, 4) for name in ("boat", "big"))
    assert small.total_cost < big.total_cost and small.availability_p50 < big.availability_p90
    between = {
        "at_least": float(small.availability_p50 + big.availability_p90) / 2,
        "in_years": 0.75,
    }

    assert search(with_options(None, dear, **options), WEATHER).study.strategies[0].vessel == (
        "boat",
    )
    held = search(with_options(between, dear, **options), WEATHER)
    assert held.study.strategies[0].vessel == ("big",)
    assert held.summary["meets_availability"].tolist()[:2] == [True, False]
    assert "It does not meet the warranty" in answer(held)
    hopeless = search(with_options({"at_least": 0.9999}, dear, **options), WEATHER)
    assert not hopeless.options["meets_availability"].any()
    assert "No option that was tried meets the warranty" in answer(hopeless)
    assert hopeless.study.strategies[0].vessel == ("boat",)


def test_a_study_that_beats_every_option_is_told_to_keep_what_it_holds():
    assert answer(search(with_options(vessels={"boat": [4, 5]}))).startswith("Keep what the study")


@pytest.mark.long
def test_two_boats_that_are_the_same_cannot_be_told_apart():
    twins = {"vessels": {"boat": {"day_rate": 300}, "big": {"day_rate": 300}}}
    result = search(with_options(None, twins, vessels={"boat": [0, 1], "big": [0, 1]}), WEATHER)
    assert "can't be told apart" in answer(result)


def test_an_option_that_leaves_the_routine_work_undone_is_not_chosen():
    """One team has under 2,000 hours in the season, and dodges the spares of what it leaves."""
    heavy = {"work": [{"name": "service", "hours": 450, "spares_cost": 1e7}]}
    options = search(with_options(None, heavy, technicians=[2, 4])).options.set_index("technicians")
    assert options["total_cost"][2] < options["total_cost"][4]
    assert options["does_less_work"][2] and options["chosen"][4]


def test_options_that_cannot_do_the_work_are_named_and_skipped():
    needs_big = {"work": [{"name": "lift", "hours": 5, "technicians": 3, "vessels": ["big"]}]}
    result = search(
        with_options(None, needs_big, vessels={"boat": 1, "big": [0, 1]}, technicians=[2, 4])
    )
    assert result.options["option"].tolist() == ["1 boat and 1 big, 4 technicians"]
    reasons = dict(result.skipped.to_numpy())
    assert "it needs big" in reasons["1 boat, 4 technicians"]
    assert "it takes 3 technicians" in reasons["1 boat and 1 big, 2 technicians"]
    assert any("today is not costed" in each for each in result.run["warnings"])
    with pytest.raises(wakeplan.InputError, match=r"no option can do the work.*it needs big"):
        search(with_options(None, needs_big, vessels={"boat": [1, 2]}))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"vessels": {"boat": [1, 9]}, "technicians": [2, 5000]}, "22,500 options, past the limit"),
        ({"vessels": {"boat": [1, 21]}}, "the limit is 1 to 20"),
        ({"vessels": {"boat": [3, 1]}}, r"the fewest comes first. Write \[1, 3\]"),
        ({"vessels": {"boat": [1, 2, 3]}}, "give the fewest and the most"),
        ({"vessels": {"baot": [1, 2]}}, 'no vessel is called "baot"'),
        ({"shifts": [["night"]]}, 'the site has no shift "night"'),
        ({}, "nothing is left to choose"),
    ],
)
def test_bad_options_are_refused_before_any_weather_is_read(options, message):
    with pytest.raises(wakeplan.InputError, match=message):
        wakeplan.size(with_options(None, {"weather": {"file": "none.csv"}}, **options))


def test_hire_by_the_day_gets_a_warning_and_a_roster_is_counted(tmp_path):
    (tmp_path / "people.csv").write_text("name\n" + "\n".join(f"Tech-{n}" for n in range(6)))
    keys = {"hire": "day", "crew": {"roster": str(tmp_path / "people.csv")}}
    result = search(with_options(None, keys, technicians=[2, 4]))
    warnings = " ".join(result.run["warnings"])
    assert "costs nothing: technicians" in warnings and "taken as 6 in each shift" in warnings


def test_the_study_in_a_run_record_repeats_the_search():
    first = search(ONE_OR_TWO_BOATS)
    pd.testing.assert_frame_equal(search(first.run["study"]).options, first.options)


@pytest.mark.parametrize(("years", "replications"), [(1, 1), (2, 20), (9, 1), (30, 3)])
def test_the_judging_has_every_year_and_faults_that_no_other_round_had(years, replications):
    strategies = [SITE["strategies"][0] | {"go": "learned"}]
    study = wakeplan.load_study(SITE | {"replications": replications, "strategies": strategies})
    scenario = Inputs(study, made_weather(end=f"{2000 + years}-12-31 23:00")).scenario
    rounds = rounds_of(scenario, study.strategies[0])
    drawn = {
        is_judged: [(b.draw, y) for b in each.batches for y in b.years]
        for each in rounds
        for is_judged in [each.stage == "judged"]
    }
    assert not set(drawn[True]) & set(drawn[False])
    assert all(len(set(each)) == len(each) for each in drawn.values())
    assert {year for _, year in drawn[True]} == set(scenario.years)


def test_p90_is_what_nine_years_in_ten_reach():
    yearly = np.linspace(0.90, 1.00, 11)
    figures = availability_figures(yearly, Warranty(at_least=0.975))
    assert list(figures.values()) == pytest.approx([0.95, 0.91, 0.25])
    assert Warranty(at_least=0.93, in_years=0.9).shortfall(yearly) == pytest.approx(0.02)
    assert Warranty(at_least=0.93, in_years=0.5).shortfall(yearly) == 0


@pytest.mark.parametrize("seed", range(20))
def test_the_p90_the_chance_and_the_verdict_on_a_warranty_agree(seed):
    yearly = np.random.default_rng(seed).uniform(0.955, 0.99, 1 + 2 * seed)
    warranty = Warranty(at_least=0.96, in_years=0.9)
    _, p90, chance = availability_figures(yearly, warranty).values()
    assert (p90 >= 0.96) == (chance >= 0.9) == (warranty.shortfall(yearly) == 0)


def test_a_hindcast_gives_the_spread_of_its_years_availability(tmp_path):
    study = SITE | {"sizing": {"availability": {"at_least": 0.98}}}
    result = wakeplan.hindcast(study, weather=WEATHER, jobs=1)
    yearly, row = result.years["time_availability"], result.summary.iloc[0]
    assert [row.availability_p50, row.availability_p90] == pytest.approx(
        yearly.quantile([0.5, 0.1]).tolist()
    )
    assert row.availability_chance == pytest.approx((yearly >= 0.98).mean(), abs=1 / 4)
    assert row.years_simulated == 4
    result.write(tmp_path)
    assert "They rest on 4 years of weather" in (tmp_path / "report.html").read_text()


def test_each_vessel_has_out_only_its_own_teams():
    strategy = {"name": "a", "vessel": ["boat", "big"], "set_size": 3, "teams": {"boat": 1}}
    for day in ("fixed", "routed"):
        study = SITE | {"work": WORK[:1], "crew": {}, "strategies": [strategy | {"day": day}]}
        trips = wakeplan.hindcast(study, weather=ONE_YEAR).trips
        assert trips.groupby("vessel")["technicians"].max().to_dict() == {"boat": 2, "big": 6}
    with pytest.raises(wakeplan.InputError, match="4 is more than set_size"):
        wakeplan.load_study(SITE | {"strategies": [strategy | {"teams": {"boat": 4}}]})
