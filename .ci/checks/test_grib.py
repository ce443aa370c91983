"""GRIB files, written here with ecCodes. They need the grib extra."""

import gzip
import subprocess
import sys
import tracemalloc

import eccodes
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pyproj import Geod

import wakeplan
from tests.site.test_cf_files import SITE, START, forecast_in
from tests.site.test_weather_formats import mangled

SMALL_GRID = {
    "Ni": 3,
    "Nj": 3,
    "latitudeOfFirstGridPointInDegrees": 55.25,
    "latitudeOfLastGridPointInDegrees": 54.75,
    "longitudeOfFirstGridPointInDegrees": 13.75,
    "longitudeOfLastGridPointInDegrees": 14.25,
    "iDirectionIncrementInDegrees": 0.25,
    "jDirectionIncrementInDegrees": 0.25,
}
#: A field is so many times its value at the site, which is the middle cell.
PATTERN = np.array([2, 3, 2, 2, 1, 2, 2, 2, 2.0])
LAND = 9999


def message(name, values, step=0, edition=2, grid=SMALL_GRID, **keys):
    handle = eccodes.codes_grib_new_from_samples(f"regular_ll_sfc_grib{edition}")
    keys = grid | {"dataDate": 20240603, "dataTime": 0} | keys | {"shortName": name, "step": step}
    for key, value in (keys | {"bitmapPresent": 1, "bitsPerValue": 24}).items():
        eccodes.codes_set(handle, key, value)
    eccodes.codes_set_values(handle, np.asarray(values, float))
    data = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return data


def step_of(step, more=0, **keys):
    """A west wind of 4 + step / 6 at 10 m and twice that at 100 m, waves of 1 m, and rain."""
    speed = 4 + step / 6 + more
    fields = {
        "10u": speed,
        "10v": 0,
        "100u": 2 * speed,
        "100v": 0,
        "swh": 1 + more,
        "pp1d": 7,
        "2t": 280,
    }
    return [message(name, value * PATTERN, step, **keys) for name, value in fields.items()]


def saved(path, messages):
    path.write_bytes(b"".join(messages))
    return path


@pytest.mark.parametrize("edition", [1, 2])
@pytest.mark.parametrize("files", ["one", "by step", "by variable", "gzipped"])
def test_a_run_reads_the_same_however_it_is_split_into_files(tmp_path, edition, files):
    steps = [step_of(step, edition=edition) for step in (0, 6, 12, 18)]
    whole = b"".join(each for step in steps for each in step)
    parts = {
        "one": [[whole]],
        "by step": steps,
        "by variable": zip(*steps, strict=True),
        "gzipped": [[gzip.compress(whole)]],
    }[files]
    paths = [saved(tmp_path / f"{at}.grib", each) for at, each in enumerate(parts)]
    (run,), issued, warnings = forecast_in(paths[:6])
    assert (issued, warnings) == (START, [])
    speed, to_hub = 4 + np.arange(19) / 6, np.log(150 / 0.0002) / np.log(100 / 0.0002)
    assert_allclose(
        [run.wind_speed_10m[:19], run.wind_speed_hub[:19]], [speed, 2 * speed * to_hub], 1e-5
    )
    assert_allclose(
        [run.wind_direction_deg[9], run.wave_height_m[9], run.peak_period_s[9]], [270, 1, 7], 1e-5
    )


def test_each_member_of_an_ensemble_keeps_its_own_wind_and_waves(tmp_path):
    paths = [
        saved(
            tmp_path / f"{step}.grib2",
            [
                each
                for number in (2, 0, 1)
                for each in step_of(step, number, productDefinitionTemplateNumber=1, number=number)
            ],
        )
        for step in (0, 6)
    ]
    runs, *_ = forecast_in(paths)
    assert_allclose(
        [[each.wind_speed_10m[6], each.wave_height_m[6]] for each in runs],
        [[5, 1], [6, 2], [7, 3]],
        1e-5,
    )


def test_a_site_whose_cell_is_land_takes_the_nearest_at_sea(tmp_path):
    waves = np.where(np.arange(9) == 1, 3, LAND)
    path = saved(tmp_path / "w.grib2", [message("swh", waves, step) for step in (0, 1)])
    weather = wakeplan.read_weather(path, site=SITE)
    assert_allclose(weather.wave_height[:2], 3)
    assert "55.25 north, 14 east, 28 km from the site" in weather.notes


def test_a_wind_along_a_lambert_grid_is_turned_to_true_north(tmp_path):
    grid = {"gridType": "lambert", "shapeOfTheEarth": 6, "Nx": 3, "Ny": 3, "jScansPositively": 1}
    grid |= dict.fromkeys(("LaDInDegrees", "Latin1InDegrees", "Latin2InDegrees"), 50)
    grid |= {"LoVInDegrees": 350, "DxInMetres": 100, "DyInMetres": 100, "uvRelativeToGrid": 1}
    grid |= {"latitudeOfFirstGridPointInDegrees": 55, "longitudeOfFirstGridPointInDegrees": 14}
    fields = [message(name, [value] * 9, grid=grid) for name, value in {"10u": 8, "10v": 0}.items()]
    handle = eccodes.codes_new_from_message(fields[0])
    north, east = (eccodes.codes_get_array(handle, key) for key in ("latitudes", "longitudes"))
    towards = Geod(a=6371229, f=0).inv(east[0], north[0], east[1], north[1])[0]
    weather = wakeplan.read_weather(saved(tmp_path / "w.grib2", fields), site=SITE)
    assert weather.wind_direction[0] == pytest.approx(towards + 180, abs=0.01) and towards > 105


def test_a_global_file_is_read_in_the_memory_of_a_few_fields(tmp_path, monkeypatch):
    monkeypatch.setattr("wakeplan.site.weather.formats.detect.MAX_BYTES", 1_000_000)
    grid = SMALL_GRID | {"Ni": 1440, "Nj": 721}
    grid |= {"latitudeOfFirstGridPointInDegrees": 90, "latitudeOfLastGridPointInDegrees": -90}
    grid |= {"longitudeOfFirstGridPointInDegrees": 0, "longitudeOfLastGridPointInDegrees": 359.75}
    waves = np.ones((721, 1440))
    waves[(90 - 55) * 4, 14 * 4] = 2
    path = saved(
        tmp_path / "w.grib2", [message("swh", waves.ravel(), step, grid=grid) for step in range(60)]
    )
    tracemalloc.start()
    weather = wakeplan.read_weather(path, site=SITE)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_allclose(weather.wave_height[:60], 2)
    assert peak < 15 * waves.nbytes


@pytest.mark.parametrize(
    ("data", "site", "fault"),
    [
        (lambda: b"".join(step_of(0))[:-20], SITE, "damaged or cut short"),
        (lambda: message("2t", PATTERN), SITE, "no wind or waves .*t2m"),
        (
            lambda: message("u", PATTERN, typeOfLevel="isobaricInhPa", level=850),
            SITE,
            "not heights",
        ),
        (lambda: message("swh", PATTERN), {}, r"site\.latitude and site\.longitude"),
        (lambda: message("swh", PATTERN), SITE | {"latitude": 50}, "528 km from the site"),
    ],
)
def test_a_file_that_can_not_be_used_is_refused_with_its_cause(tmp_path, data, site, fault):
    with pytest.raises(wakeplan.InputError, match=fault):
        wakeplan.read_weather(saved(tmp_path / "w.grib2", [data()]), site=site)


def test_a_mangled_file_is_read_or_refused_without_a_traceback(tmp_path):
    clean, refused = b"".join(step_of(0) + step_of(6)), 0
    for seed in range(60):
        try:
            wakeplan.read_weather(saved(tmp_path / "w.grib2", [mangled(clean, seed)]), site=SITE)
        except wakeplan.InputError:
            refused += 1
    assert refused


@pytest.mark.parametrize("layout", ["{rows: 1}", "layout.csv"])
def test_the_command_ends_cleanly_whether_eccodes_or_proj_is_loaded_first(tmp_path, layout):
    saved(tmp_path / "w.grib2", step_of(0, uvRelativeToGrid=1) + step_of(6, uvRelativeToGrid=1))
    (tmp_path / "layout.csv").write_text("name,lat,lon\nA,55,14\nB,55.02,14\n")
    text = f"{{site: {SITE}, weather: {{file: w.grib2}}, farm: {{layout: {layout}}}}}"
    (tmp_path / "study.yaml").write_text(text)
    subprocess.run([sys.executable, "-m", "wakeplan", "check", tmp_path / "study.yaml"], check=True)
