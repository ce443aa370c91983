"""A key that the command passes over gets one warning, and a key that counts gets none."""

import pytest

import wakeplan
from tests.helpers import made_weather, steady_weather
from wakeplan.notes import taking_notes
from wakeplan.study.examples import examples_folder
from wakeplan.study.record import recorded_keys
from wakeplan.study.unused_keys import UNUSED, Use, uses_of_strategies, warn_of_unused_keys

WEATHER = made_weather().assign(peak_period=7.0)
STRATEGY = {"name": "a", "vessel": "boat", "set_size": 1}
FAULT = {"name": "fault", "failures_per_year": 6}
TOWING = {"name": "tow", "steps": [{"name": "tow", "hours": 5, "vessels": ["boat"]}]}
STUDY = {
    "farm": {"layout": {"rows": 1, "columns": 2}},
    "vessels": {"boat": {}},
    "strategies": [STRATEGY],
    "dispatch": {"vessel": "boat", "sensitivity_pct": []},
    "replications": 1,
    "lifetime": {
        "years": 1,
        "search_steps": 1,
        "fleet": {"boat": {"tasks_per_vessel": 5}},
        "components": [FAULT | {"corrective": {"hours": 20, "vessel": "boat"}}],
    },
    "sizing": {
        "staff": {"fitter": {"salary": 50_000}},
        "vessels": {"boat": {}},
        "categories": [
            {"name": "fault", "per_year": 6, "hours": 20, "staff": "fitter", "vessels": "boat"}
        ],
    },
}
ROUTED = {"strategies": [STRATEGY | {"day": "routed"}]}
REPLACED = {
    "lifetime.fleet": {},
    "lifetime.components": [FAULT | {"corrective": {"hours": 20}}],
    "lifetime.replacements": [TOWING],
}
SEASICK = [[0, 0.4]]


@pytest.fixture
def run(tmp_path):
    tasks = tmp_path / "tasks.csv"
    tasks.write_text("task,turbine,date,hours,spares_cost\na,0,2001-03-04,8,0\n")

    def command_with(command, changes):
        study = wakeplan.load_study(STUDY | {"tasks": tasks}, changes=changes)
        return getattr(wakeplan, command)(study, weather=WEATHER, jobs=1)

    return command_with


def unused(warnings):
    return [each for each in warnings if "not apply to" in each]


@pytest.mark.parametrize(
    ("command", "setting", "changes", "honoured_by"),
    [
        ("hindcast", {}, {"stays_offshore": True, "round_the_clock": True, "teams": 3}, "lifetime"),
        ("hindcast", {}, {"jack_hours": 3, "mobilisation_days": 9, "charter_days": 5}, "lifetime"),
        ("hindcast", {}, {"mobilisation_cost": 1e5, "technician_cost_per_year": 1e5}, "lifetime"),
        ("hindcast", {}, {"transfer_minutes": 90, "min_window_hours": 7}, "day: routed"),
        ("hindcast", {}, {"seasickness": SEASICK, "crew.transfer.wind_speed": SEASICK}, "dispatch"),
        ("hindcast", ROUTED, {"campaign.shift_start": "08:00"}, "day: fixed"),
        ("dispatch", {}, {"stays_offshore": True, "teams": 3, "transfer_minutes": 90}, "lifetime"),
        ("dispatch", {}, {"work": [{"name": "paint", "hours": 5}]}, "hindcast"),
        ("dispatch", {}, {"campaign.season": ["06-01", "09-01"]}, "hindcast"),
        ("lifetime", {}, {"campaign.days_off": ["Sunday"], "hire.vessels": "year"}, "hindcast"),
        ("lifetime", {}, {"campaign.window": ["05:00", "22:00"], "hire": "year"}, "hindcast"),
        ("lifetime", {}, {"crew.wage_per_hour": 10, "crew.seasickness": SEASICK}, "dispatch"),
        ("lifetime", REPLACED, {"max_wave_height": 0.5, "mobilisation_days": 9}, "lifetime.fleet"),
        ("size", {}, {"stays_offshore": True, "mobilisation_days": 9}, "lifetime"),
        ("size", {}, {"campaign.days_off": ["Sunday"], "unavailable": ["07-04"]}, "hindcast"),
    ],
)
def test_a_key_that_changes_nothing_is_named_once(run, command, setting, changes, honoured_by):
    changes = {
        key if "." in key or key == "work" else f"vessels.boat.{key}": value
        for key, value in changes.items()
    }
    plain, changed = run(command, setting), run(command, setting | changes)
    assert changed.summary.equals(plain.summary) and not unused(plain.run["warnings"])
    for key in changes:
        named = key.removesuffix(".wind_speed")
        (warning,) = [each for each in changed.run["warnings"] if named in each.split(": ")[0]]
        assert honoured_by in warning.partition("honoured by")[2]


@pytest.mark.parametrize(
    ("command", "changes"),
    [
        ("hindcast", {"vessels.novel.stays_offshore": True, "lifetime.years": 3}),
        ("hindcast", {"vessels.boat.stays_offshore": False, "vessels.boat.teams": 1}),
        ("hindcast", {"vessels.boat.teams": 2, "strategies": [STRATEGY | {"set_size": 2}]}),
        ("hindcast", {"vessels.boat.mobilisation_cost": 1e5, "hire": "season"}),
        ("hindcast", {"crew.seasickness": SEASICK, "strategies": [STRATEGY | {"crew": "fixed"}]}),
        (
            "hindcast",
            {
                "vessels.boat.transfer_minutes": 30,
                "campaign.shift_start": "08:00",
                "strategies": [STRATEGY, STRATEGY | {"name": "b", "day": "routed"}],
            },
        ),
        ("dispatch", {"campaign.days_off": ["Sunday"], "crew.seasickness": SEASICK}),
        ("lifetime", {"vessels.boat.stays_offshore": True, "vessels.boat.teams": 3}),
        ("lifetime", {"campaign.days_off": ["Sunday"], "lifetime.strategies": ["a"]}),
        ("lifetime", {"campaign.window": ["07:00", "19:00"], "lifetime.shift": ["07:00", "19:00"]}),
        ("size", {"vessels.boat.round_the_clock": True, "campaign.window": ["07:00", "19:00"]}),
        ("size", {"campaign.days_off": ["Sunday"], "sizing.vessels.boat.working_days": 200}),
    ],
)
def test_a_key_that_counts_or_is_not_this_runs_concern_raises_no_warning(run, command, changes):
    assert not unused(run(command, changes).run["warnings"])


def test_charter_says_that_it_searches_with_one_way_of_replacing(run):
    result = run("charter", {"lifetime.replacements": [TOWING, TOWING | {"name": "lift"}]})
    (warning,) = unused(result.run["warnings"])
    assert warning.startswith("lifetime.replacements does not apply to charter")


def test_a_plan_warns_only_of_the_vessels_of_its_own_strategy():
    offshore = {"stays_offshore": True}
    study = STUDY | {
        "vessels": {"boat": offshore, "ship": offshore},
        "strategies": [STRATEGY, STRATEGY | {"name": "b", "vessel": "ship"}],
    }
    history = steady_weather(end="2003-12-31 23:00")
    coming = steady_weather("2004-06-01", "2004-06-01 23:00")
    result = wakeplan.plan(study, coming, strategy="b", weather=history, jobs=1)
    assert unused(result.run["warnings"]) == [
        "vessels.ship.stays_offshore does not apply to the fixed days of hindcast and plan: every "
        "trip is from port and back. It is honoured by hindcast and plan with day: routed, and by "
        "lifetime and charter"
    ]


def test_a_sweep_over_an_unused_key_says_so():
    result = wakeplan.sweep(STUDY, {"vessels.boat.teams": [1, 3]}, weather=WEATHER, jobs=1)
    (warning,) = unused(result.run["warnings"])
    assert warning.startswith("With vessels.boat.teams = 3: vessels.boat.teams does not apply")


def warnings_of(study, uses):
    with taking_notes() as notes:
        warn_of_unused_keys(study, uses)
    return notes.warnings


@pytest.mark.parametrize("keys", [{}, {"crew": {"seasickness": SEASICK}}])
def test_a_study_from_run_json_warns_as_the_study_did(keys):
    study, every_use = wakeplan.load_study(keys), dict.fromkeys(Use, ("regular", "novel", "ctv"))
    told = warnings_of(wakeplan.load_study(recorded_keys(study)), every_use)
    assert told == warnings_of(study, every_use) and bool(told) == bool(keys)
    assert set(UNUSED) == set(Use)


def test_the_starters_and_the_examples_of_hindcast_and_dispatch_raise_none(tmp_path):
    wakeplan.init(tmp_path)
    examples = ("new-york-bight", "humboldt", "large-farm", "operations", "term-charter")
    paths = [examples_folder() / name / "study.yaml" for name in examples]
    for study in map(wakeplan.load_study, [*paths, *tmp_path.glob("*.yaml")]):
        dispatch = {Use.DISPATCH: [study.dispatch.vessel]} if study.tasks else {}
        assert not warnings_of(study, {**uses_of_strategies(study.strategies), **dispatch})
