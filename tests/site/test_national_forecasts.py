"""The JSON forecasts of MET Norway and the US National Weather Service, and replies with none."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import wakeplan
from tests.site.test_cf_files import START, forecast_in

ISSUED = "2024-06-02T22:00:00Z"


def saved(folder, name, content):
    (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    return folder / name


def met_norway(hours, units, place=(14, 55, 0), **values):
    steps = [
        {
            "time": f"{START + pd.Timedelta(hours=hour):%Y-%m-%dT%H:%M:%SZ}",
            "data": {"instant": {"details": {name: own(hour) for name, own in values.items()}}},
        }
        for hour in hours
    ]
    properties = {"meta": {"updated_at": ISSUED, "units": units}, "timeseries": steps}
    return {"geometry": {"type": "Point", "coordinates": place}, "properties": properties}


def nws(**layers):
    properties = {
        name: {
            "uom": unit,
            "values": [
                {"validTime": f"2024-06-03T{hour:02}:00:00+00:00/{duration}", "value": value}
                for hour, duration, value in values
            ],
        }
        for name, (unit, *values) in layers.items()
    }
    return {"properties": {"updateTime": ISSUED} | properties}


NWS_WIND = {
    "windSpeed": ("wmoUnit:km_h-1", (0, "PT2H", 18), (2, "P1DT2H", 36)),
    "windDirection": ("wmoUnit:degree_(angle)", (0, "P2D", 250)),
    "windGust": ("wmoUnit:km_h-1", (0, "P2D", 70)),
}


def test_met_norways_wind_and_waves_join_and_thin_out(tmp_path):
    hours = [*range(12), 12, 18, 24, 30]
    wind = met_norway(
        hours,
        {"wind_speed": "m/s"},
        wind_speed=lambda hour: 4 + hour / 10,
        wind_speed_of_gust=lambda hour: 20,
        wind_from_direction=lambda hour: 250,
    )
    units = {"sea_surface_wave_height": "meter"}
    waves = met_norway(range(31), units, sea_surface_wave_height=lambda hour: 0.7)
    files = [saved(tmp_path, "wind.json", wind), saved(tmp_path, "waves.json", waves)]
    (run,), issued, warnings = forecast_in(files)
    assert (issued, warnings) == (START - pd.Timedelta(hours=2), [])
    assert_allclose(run.wind_speed_10m[:31], 4 + np.arange(31) / 10)
    assert_allclose(run.wave_height_m[:31], 0.7)


def test_a_forecast_for_another_place_gets_a_warning(tmp_path):
    reply = met_norway(range(3), {}, (14, 56), sea_surface_wave_height=lambda hour: 0.7)
    site = {"latitude": 55, "longitude": 14}
    notes = wakeplan.read_weather(saved(tmp_path, "w.json", reply), site=site).notes
    assert "111 km from the site" in notes


def test_each_nws_value_holds_for_its_duration(tmp_path):
    waves = {"waveHeight": ("wmoUnit:m", (0, "PT3H", 0.6), (3, "P1D", 1.2))}
    waves["wavePeriod"] = ("nwsUnit:s", (0, "P2D", 7))
    (run,), issued, warnings = forecast_in([saved(tmp_path, "n.json", nws(**NWS_WIND, **waves))])
    assert (issued, warnings) == (START - pd.Timedelta(hours=2), [])
    assert_allclose(run.wind_speed_10m[:29], [5] * 2 + [10] * 26 + [np.nan])
    assert_allclose(run.wave_height_m[:28], [0.6] * 3 + [1.2] * 24 + [np.nan])
    assert (run.wind_direction_deg[5], run.peak_period_s[5]) == (250, 7)


def test_an_nws_point_on_land_is_not_taken_for_a_calm_sea_in_silence(tmp_path):
    reply = nws(**NWS_WIND, waveHeight=("wmoUnit:m", (0, "P2D", 0)))
    assert "0 throughout" in forecast_in([saved(tmp_path, "n.json", reply)])[2][0]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ({"properties": {"periods": []}}, "forecast in words"),
        ({"status": 404, "detail": "Marine Forecast Not Supported"}, "Marine Forecast Not"),
        ({"properties": {"meta": {"error": "no data here"}, "timeseries": []}}, "no data here"),
        ({"properties": {"meta": {}, "timeseries": [{}]}}, "not whole"),
        (nws(windSpeed=("", (0, "P9999D", 1))), "over 10,000 hours"),
        ('{"latitude":nan,"longitude":nan,"utc_offset_seconds":0}', "no data for this place"),
        (
            {
                "longitude": 14,
                "utc_offset_seconds": 0,
                "hourly": {
                    "time": ["2024-06-03T00:00", "2024-06-03T01:00"],
                    "wave_height": [None] * 2,
                },
            },
            r'"wave_height" in \S+ is null or blank in all 2 rows, as Open-Meteo',
        ),
    ],
)
def test_a_reply_with_no_forecast_is_refused_with_its_cause(tmp_path, reply, message):
    with pytest.raises(wakeplan.InputError, match=message):
        forecast_in([saved(tmp_path, "reply.json", reply)])
