"""What is kept beside the rankings gives the results of a run without it."""

import pytest
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather
from wakeplan.api import prepared
from wakeplan.campaign.rules import best_season
from wakeplan.memo import Memo
from wakeplan.wakes import store

WEATHER = made_weather()
STUDY = {
    "farm": SMALL_FARM,
    "campaign": {"hours_per_turbine": 20, "season": ["05-01", "06-10"]},
    "strategies": [{"name": "best", "go": "foresight", "set_size": 3}],
}


@pytest.fixture
def years(monkeypatch):
    """Of a hindcast as in a new process."""
    monkeypatch.setattr(store, "LEAST_SECONDS", 0)

    def run(cache, weather=WEATHER, **changes):
        monkeypatch.setattr(prepared, "_productions", Memo())
        study = wakeplan.load_study(STUDY, changes=changes)
        result = wakeplan.hindcast(study, weather=weather, cache=cache, jobs=1)
        run.warnings = result.run["warnings"]
        return result.years

    return run


def test_a_second_run_does_not_search_the_season_again(years, tmp_path, monkeypatch):
    first = years(tmp_path)
    monkeypatch.delattr(best_season, "best_season")
    assert_frame_equal(years(tmp_path), first, check_exact=True)


@pytest.mark.long
@pytest.mark.parametrize(
    "changes",
    [
        {"weather": WEATHER.assign(wind_direction=(WEATHER.wind_direction + 40) % 360)},
        {"wakes.turbulence_intensity": 0.1},
        {"farm.export_limit_mw": 20},
        {"campaign.hours_per_turbine": 30},
        {"campaign.shift_start": "08:00"},
        {"objective": "cost"},
    ],
)
def test_other_inputs_do_not_get_what_was_kept(years, tmp_path, changes):
    years(tmp_path / "used")
    assert_frame_equal(years(tmp_path / "used", **changes), years(tmp_path / "new", **changes))


def test_a_damaged_file_is_named_and_made_again(years, tmp_path):
    first = years(tmp_path)
    for path in (tmp_path / "solved").iterdir():
        content = bytearray(path.read_bytes())
        content[len(content) // 2] ^= 1
        path.write_bytes(content)
    assert_frame_equal(years(tmp_path), first)
    assert sum("is damaged" in each for each in years.warnings) == 3
    years(tmp_path)
    assert not any("is damaged" in each for each in years.warnings)


def test_the_folder_keeps_to_its_size_and_a_run_needs_none(years, tmp_path, monkeypatch):
    monkeypatch.setattr(store, "MOST_FILES", 2)
    first = years(tmp_path)
    assert len(list((tmp_path / "solved").iterdir())) == 2
    (tmp_path / "file").write_text("in the way")
    assert_frame_equal(years(tmp_path / "file"), first)
