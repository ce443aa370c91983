import random
import zipfile

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, write_study
from tests.site import formats

LOCAL = made_weather("2000-12-31", "2002-01-01")
UTC = LOCAL.assign(time=LOCAL.time + pd.Timedelta(hours=5))
SITE = {"timezone": "UTC-5", "latitude": 40.1, "longitude": -72.5}
STUDY = {
    "farm": SMALL_FARM,
    "strategies": [{"name": "a", "go": "non-binary", "sets": "optimized", "set_size": 2}],
}


@pytest.fixture(scope="module")
def plain():
    return wakeplan.hindcast(STUDY, weather=LOCAL)


def assert_same_hindcast(result, plain):
    for name in ("years", "schedule"):
        assert_frame_equal(result.tables[name], plain.tables[name], rtol=1e-5, atol=1e-4)


@pytest.mark.long
@pytest.mark.parametrize("write", formats.WRITERS)
def test_the_same_weather_in_each_format_gives_the_same_hindcast(write, plain, tmp_path):
    study = write_study(tmp_path, weather=write(UTC, tmp_path), site=SITE, **STUDY)
    assert_same_hindcast(wakeplan.hindcast(study), plain)


def test_a_zoned_frame_and_a_dataset_give_the_same_hindcast(plain):
    zoned = UTC.set_index("time").tz_localize("UTC").rename_axis(None)
    assert_same_hindcast(wakeplan.hindcast(STUDY | {"site": SITE}, weather=zoned), plain)
    assert_same_hindcast(
        wakeplan.hindcast(STUDY, weather=LOCAL.set_index("time").to_xarray()), plain
    )


def test_a_grid_needs_the_sites_place_and_must_be_near_it(tmp_path):
    weather = formats.era5_new_zip(UTC[:48], tmp_path)
    with pytest.raises(wakeplan.InputError, match=r"site\.latitude and site\.longitude"):
        wakeplan.check(write_study(tmp_path, weather=weather))
    with pytest.raises(wakeplan.InputError, match="km from the site"):
        wakeplan.check(write_study(tmp_path, weather=weather, site=SITE | {"longitude": 72.5}))


def test_utc_with_no_site_zone_is_never_silent(tmp_path):
    warnings = wakeplan.check(
        write_study(tmp_path, weather=formats.era5_series(UTC[:48], tmp_path))
    ).run["warnings"]
    assert "Set site.timezone (by its longitude the site is near UTC-5)" in warnings[0]


def test_an_archive_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("wakeplan.site.weather.formats.detect.MAX_BYTES", 1_000_000)
    with zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("weather.csv", "0" * 2_000_000)
    with pytest.raises(wakeplan.InputError, match="past the limit of 1 MB"):
        wakeplan.check(write_study(tmp_path, weather={"file": "big.zip"}))


def mangled(data, seed):
    chance, data = random.Random(seed), bytearray(data)
    for _ in range(chance.choice([1, 1, 3, 10])):
        at = chance.randrange(min(len(data), chance.choice([200, 10**9])) + 1)
        inserts = [
            b"",
            b",",
            b";",
            b'"',
            b"\n",
            b"-",
            b"9999",
            b"e400",
            b"\xff",
            b" ",
            b":",
            b"[",
            b"#",
            b".",
        ]
        data[at : at + chance.choice([0, 1, 1, 5, 60, 10**9 * (seed % 7 == 0)])] = chance.choice(
            inserts
        )
    return bytes(data)


def read_or_refused(folder, study, seeds=25):
    """Mangle each input in turn. Any exception but InputError fails the test."""
    refused = 0
    for path in sorted(folder.iterdir()):
        clean = path.read_bytes()
        for seed in range(seeds):
            path.write_bytes(mangled(clean, seed))
            try:
                wakeplan.check(study)
            except wakeplan.InputError:
                refused += 1
        path.write_bytes(clean)
    return refused


@pytest.mark.long
@pytest.mark.parametrize("write", formats.WRITERS)
def test_mangled_weather_is_read_or_refused_without_a_traceback(write, tmp_path):
    study = write_study(tmp_path, weather=write(UTC[:30], tmp_path), site=SITE, farm=SMALL_FARM)
    (tmp_path / "part.nc").unlink(missing_ok=True)
    assert read_or_refused(tmp_path, study) > 0


@pytest.mark.long
def test_mangled_layouts_and_task_lists_are_read_or_refused_without_a_traceback(tmp_path):
    LOCAL[:30].to_csv(tmp_path / "weather.csv", index=False)
    (tmp_path / "layout.csv").write_text("name,latitude,longitude\nA,40,-72.5\nB,40.02,-72.5\n")
    (tmp_path / "tasks.csv").write_text(
        "task,turbine,date,hours,spares_cost\nt,A,2001-01-01,8,100\n"
    )
    study = write_study(
        tmp_path, weather={"file": "weather.csv"}, farm={"layout": "layout.csv"}, tasks="tasks.csv"
    )
    assert read_or_refused(tmp_path, study, seeds=60) > 0
