"""A study means the same when it is changed, recorded or run again; and its limits."""

import json

import pytest
import yaml
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, steady_weather


def test_a_change_leaves_what_shares_its_yaml_anchor_alone(tmp_path):
    (tmp_path / "s.yaml").write_text(
        "vessels:\n"
        "  old: &boat {max_wave_height: 1.4, transfer: {wave_height: {0: 1}}}\n"
        "  new: *boat\n"
        "  merged: {<<: *boat, seats: 9}\n"
    )
    changes = {"vessels.new.max_wave_height": 2, "vessels.merged.transfer.wave_height": {0: 0.5}}
    vessels = wakeplan.load_study(tmp_path / "s.yaml", changes=changes).vessels
    assert [vessels[name].max_wave_height for name in ("old", "new", "merged")] == [1.4, 2, 1.4]
    assert [vessels[name].transfer.wave_height[0][1] for name in ("old", "new", "merged")] == [
        1,
        1,
        0.5,
    ]


@pytest.mark.parametrize("inherited", ["risk tables", "file settings", "turbines"])
def test_the_study_in_run_json_repeats_the_run(tmp_path, inherited):
    made_weather().to_csv(tmp_path / "w.csv", index=False)
    farm = {"layout_x": [0, 700], "layout_y": [0, 0], "turbine_type": ["nrel_5MW"]}
    (tmp_path / "farm.yaml").write_text(yaml.safe_dump({"farm": farm}))
    study = {
        "farm": SMALL_FARM,
        "weather": {"file": tmp_path / "w.csv"},
        "strategies": [{"name": "a", "crew": "fixed", "set_size": 2}],
        "replications": 3,
    } | {
        "risk tables": {"crew": {"seasickness": {0: 0.4}, "transfer": {"wind_speed": {0: 0.5}}}},
        "file settings": {"weather": {"file": tmp_path / "w.csv", "wind_height_m": 90}},
        "turbines": {"farm": {"layout": tmp_path / "farm.yaml"}},
    }[inherited]
    first = wakeplan.hindcast(study)
    first.write(tmp_path, report=False)
    again = wakeplan.hindcast(json.loads((tmp_path / "run.json").read_text())["study"])
    for name, table in first.tables.items():
        assert_frame_equal(again.tables[name], table, check_exact=True)


@pytest.mark.parametrize(
    ("span", "closed"),
    [("08-14 to 08-01", 202), ("08-01 to 08-14", None), ("10-20 to 04-10", None)],
)
def test_a_blackout_written_backwards_gets_a_warning(span, closed):
    study = {"farm": SMALL_FARM, "campaign": {"blackout": span}, "strategies": [{"name": "a"}]}
    told = wakeplan.hindcast(study, weather=steady_weather()).run["warnings"]
    expected = (
        f"closes {closed} of the season's 214 days. For the days between the two, write \"08-01"
    )
    assert [expected in each for each in told] == [True] * bool(closed)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"strategies": [{"name": "a", "set_size": 10**12}]},
            "set_size: .* past the limit of 10,000",
        ),
        (
            {
                "campaign": {"hours_per_turbine": 8760, "shift_hours": 0.25},
                "strategies": [{"name": "a", "go": "learned"}],
            },
            "876,000 turbine-shifts .* past the limit of 30,000",
        ),
        (
            {
                "farm": {"layout": {"rows": 20, "columns": 20}},
                "replications": 10_000,
                "strategies": [{"name": "a", "crew": "fixed"}],
            },
            "past the limit of 1,000,000 in all. Give 2,500",
        ),
    ],
)
def test_a_study_that_would_not_fit_in_memory_is_refused_before_its_weather_is_read(keys, message):
    with pytest.raises(wakeplan.InputError, match=message):
        wakeplan.hindcast(keys | {"weather": {"file": "never-read.csv"}})
