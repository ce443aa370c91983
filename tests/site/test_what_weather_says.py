"""What a weather file says of itself outranks a guess, and its values must make sense."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import wakeplan
from tests.helpers import SMALL_FARM, steady_weather

TIMES = pd.date_range("2021-06-15", periods=6, freq="h")
UTC = {"timezone": "UTC"}


def checked(folder, content, title="", **keys):
    path = folder / "weather.data"
    if isinstance(content, xr.Dataset):
        content.to_netcdf(path)
    else:
        path.write_text(title + content.to_csv(index=False), encoding="utf-8")
    return wakeplan.check({"farm": SMALL_FARM, "site": UTC, "weather": {"file": path} | keys})


def table(**columns):
    frame = steady_weather(TIMES[0], TIMES[-1]).assign(**columns)
    return frame.dropna(axis=1, how="all")


def values(result, name):
    return result.weather.set_index("time")[name][TIMES].to_numpy()


def said(result):
    return " ".join(result.run["warnings"])


def at_10_m(speed, height_m):
    return speed * np.log(10 / 0.0002) / np.log(height_m / 0.0002)


def test_a_legend_gives_each_column_its_scale(tmp_path):
    legend = "# wind_speed: in 0.1 m/s\n# wave_height: in cm\n"
    result = checked(tmp_path, table(wind_speed=85, wave_height=120), legend)
    assert_allclose(values(result, "wave_height"), 1.2)
    assert_allclose(values(result, "wind_speed_10m"), 8.5)


def test_a_unit_above_the_table_that_is_not_known_is_named(tmp_path):
    assert '"fathoms"' in said(checked(tmp_path, table(), "Wave heights in fathoms\n"))


def test_the_study_outranks_the_file_and_says_so(tmp_path):
    result = checked(tmp_path, table(), "Wind speeds in knots\n", units={"wind_speed": "km/h"})
    assert_allclose(values(result, "wind_speed_10m"), 5 / 3.6, atol=1e-5)
    assert "says knots, but is read in km/h" in said(result)


def test_tenths_are_refused_in_a_record_of_six_hours_and_the_advice_mends_it(tmp_path):
    tenths = table(wind_speed=[81, 85, 79, 88, 90, 84])
    with pytest.raises(wakeplan.InputError, match=r"set weather\.units\.wind_speed: 0\.1 m/s"):
        checked(tmp_path, tenths)
    mended = checked(tmp_path, tenths, units={"wind_speed": "0.1 m/s"})
    assert_allclose(values(mended, "wind_speed_10m"), tenths.wind_speed / 10)


def test_rain_called_tp_is_no_wave_period(tmp_path):
    result = checked(tmp_path, table(tp=[0, 0.001, 0.002, 0, 0, 0.0004]))
    assert np.isnan(values(result, "peak_period")).all()
    assert "too short for a wave period" in said(result)


@pytest.mark.parametrize(("flags", "third"), [([1, 1, 4, 1, 1, 1], 1), (np.nan, 14)])
def test_a_spike_goes_if_it_is_flagged_and_is_named_if_not(tmp_path, flags, third):
    result = checked(tmp_path, table(wave_height=[1, 1, 14, 1, 1, 1], wave_height_qc=flags))
    assert values(result, "wave_height")[2] == third
    assert "line 4" in said(result)


def test_a_sparse_peak_period_is_filled_from_a_full_mean_period(tmp_path):
    result = checked(tmp_path, table(Tp=[*[np.nan] * 5, 9], Tz=5))
    assert_allclose(values(result, "peak_period"), [*[5 * 1.286] * 5, 9])


def test_a_direction_that_contradicts_u_and_v_is_named(tmp_path):
    result = checked(tmp_path, table(wind_direction=90, u10=5, v10=0))
    assert_allclose(values(result, "wind_direction"), 270)
    assert '"wind_direction"' in said(result)


def test_check_lists_the_columns_that_it_did_not_use(tmp_path):
    (facts,) = checked(tmp_path, table(air_temperature=9, gust=7)).run["files"]
    assert facts["unused"] == ["air_temperature", "gust"]


def dataset(wind=None, waves=None, **coords):
    def steady(value):
        return ("time", np.full(len(TIMES), value))

    variables = {
        "wind_speed": wind or steady(5.0),
        "wind_direction": steady(270.0),
        "wave_height": waves or steady(1.0),
    }
    return xr.Dataset(variables, {"time": TIMES} | coords)


def along(dimension, *each):
    return ("time", dimension), np.tile(np.array(each, float), (len(TIMES), 1))


def test_a_standard_name_outranks_a_short_name(tmp_path):
    record = dataset().rename(wind_direction="VAR1")
    record["VAR1"].attrs["standard_name"] = "wind_to_direction"
    record["dir"] = ("time", np.full(6, 10.0), {"standard_name": "sea_surface_wave_from_direction"})
    assert_allclose(values(checked(tmp_path, record), "wind_direction"), 90)


def test_each_variable_is_read_at_the_depth_that_holds_it(tmp_path):
    record = dataset(along("depth", 6, np.nan), along("depth", np.nan, 1.4), depth=[-4.0, 0.0])
    result = checked(tmp_path, record)
    assert_allclose(values(result, "wind_speed_10m"), at_10_m(6, 4))
    assert_allclose(values(result, "wave_height"), 1.4)


def test_wind_on_several_heights_gives_the_hub_and_10_m_their_own(tmp_path):
    result = checked(tmp_path, dataset(along("height", 6, 9), height=[10, 150]))
    assert [values(result, f"wind_speed_{each}")[0] for each in ("10m", "hub")] == [6, 9]


def test_a_station_must_be_chosen_and_the_advised_key_chooses_it(tmp_path):
    record = dataset(waves=along("station", 1.1, 2.2), station=["north", "south"])
    with pytest.raises(wakeplan.InputError, match=r"weather\.select\.station to one of: north, s"):
        checked(tmp_path, record)
    assert_allclose(
        values(checked(tmp_path, record, select={"station": "south"}), "wave_height"), 2.2
    )


def test_pressure_levels_are_not_heights(tmp_path):
    record = dataset(along("level", 8, 12), level=("level", [1000, 850], {"units": "hPa"}))
    with pytest.raises(wakeplan.InputError, match=r"not heights.*weather\.select\.level"):
        checked(tmp_path, record)
    result = checked(tmp_path, record, select={"level": 1000}, wind_height_m=110)
    assert_allclose(values(result, "wind_speed_10m"), at_10_m(8, 110))


def test_steps_count_from_the_start_of_the_run(tmp_path):
    record = dataset(("time", np.arange(3.0, 9))).rename(time="step")
    record = record.assign_coords(step=("step", np.arange(6, 12), {"units": "hours"}))
    record = record.assign_coords(time=TIMES[0] - pd.Timedelta(hours=6))
    assert_allclose(values(checked(tmp_path, record), "wind_speed_10m"), np.arange(3, 9))
