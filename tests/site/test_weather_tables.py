import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, steady_weather

HEADER = "time,wind_speed,wind_direction,wave_height\n"


def checked(folder, text, encoding="utf-8", site=None, **weather):
    (folder / "w.csv").write_bytes(text.encode(encoding))
    return wakeplan.check(
        {"farm": SMALL_FARM, "site": site, "weather": {"file": folder / "w.csv"} | weather}
    )


def hours(result):
    return result.weather.set_index("time").dropna(subset="wave_height")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADER + "2024-03-15 13:00,5.5,99,1.25\n2024-03-15 14:00,6,350,1.5\n", "utf-8-sig"),
        (
            "Messung Süd\r\n\r\nTIME;Wind Speed;Wind Direction;Hs\r\n;m/s;°;m\r\n15.03.2024 "
            "13:00;5,5;99;1,25\r\n;;;\r\n15.03.2024 14:00;6;350;1,5\r\n",
            "cp1252",
        ),
        (
            "Date\tTime\tWS [km/h]\tWD\tHm0 (cm)\n3/15/24\t1:00 PM\t19.8\t99\t125\n3/15/24\t2:00 "
            "PM\t21.6\t-10\t150\n",
            "utf-16",
        ),
        (
            'sep=|\n"time"|"wind"|"dir"|"swh"\n15-Mar-2024 14:00|6|350|1.5\n15-Mar-2024 '
            "13:00|5.5|99|1.25\nTotal|11.5||\n",
            "utf-8",
        ),
        (
            "year month day hour ws wd hs\n2024 3 15 13 5.5 99 1.25\n# checked\n2024 3 15 14 6 "
            "350 1.5\n",
            "utf-8",
        ),
        (
            HEADER
            + "45366.541666667,5.5,99,1.25\n45366.583333333,6,350,1.5\n45366.583333333,6,350,1.5\n",
            "utf-8",
        ),
        (
            HEADER + '2024031513, "5,5", 99, 1.25,\n' + HEADER + "2024031514, 6, 350, 1.5,\n",
            "utf-8",
        ),
        (
            HEADER + "2024-03-15T13:00:00+01:00,5.5,99,1.25\n2024-03-15T14:00:00+01:00,6,350,1.5\n",
            "utf-8",
        ),
    ],
)
def test_a_table_reads_as_people_save_it(tmp_path, text, encoding):
    read = hours(checked(tmp_path, text, encoding))
    assert read.index.tolist() == [
        pd.Timestamp("2024-03-15 13:00"),
        pd.Timestamp("2024-03-15 14:00"),
    ]
    assert_allclose(
        read[["wind_speed_10m", "wind_direction", "wave_height"]], [[5.5, 99, 1.25], [6, 350, 1.5]]
    )


@pytest.mark.parametrize(
    ("text", "message", "remedy"),
    [
        (
            HEADER + "01/02/2024 00:00,5,10,1\n",
            r"line 2: .*weather\.date_order",
            {"date_order": "day-first"},
        ),
        (
            "time,ws,wind,wd,hs\n2024-01-01,5,6,10,1\n",
            r'"ws", "wind" could each be.*weather\.columns\.wind_speed',
            {"columns": {"wind_speed": "wind"}},
        ),
        (
            "time,ws (Bft),wd,hs\n2024-01-01,5,10,1\n",
            r'"Bft".*weather\.units\.wind_speed',
            {"units": {"wind_speed": "knots"}},
        ),
        (
            "when,ws,wd,hs\n2024-01-01,5,10,1\n",
            r"weather\.columns\.time",
            {"columns": {"time": "when"}},
        ),
        (
            HEADER + "2024-01-01,5,10,1\n2024-01-01,6,10,1\n",
            r"line 3: the same time as line 2.*weather\.duplicates",
            {"duplicates": "last"},
        ),
        (
            HEADER + "2024-01-01,5,10,150\n",
            r"line 2: 150 m .*weather\.units\.wave_height",
            {"units": {"wave_height": "cm"}},
        ),
    ],
)
def test_an_ambiguous_table_names_the_key_that_settles_it(tmp_path, text, message, remedy):
    with pytest.raises(wakeplan.InputError, match=message):
        checked(tmp_path, text)
    assert len(hours(checked(tmp_path, text, **remedy))) == 1


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            "2024-01-01 00:00,5,10,1\n2024-01-01 01:00,calm,10,1\n",
            'line 3: "calm" in column "wind_speed" is not a number',
        ),
        ("2024-02-30 00:00,5,10,1\n", "line 2: .* is not a date"),
        ("2024-01-01 00:00,5,5,10,1,2\n", "line 2: more values than the 4 headers"),
        ("2024-01-01,5,10,1\n2024-01-02,5,10,1\n", "24 hours apart"),
        ("2024-01-01 00:00,-5,10,1\n", "not a possible wind speed"),
        ("", "no rows of data"),
    ],
)
def test_a_faulty_table_names_the_line(tmp_path, rows, message):
    with pytest.raises(wakeplan.InputError, match=message):
        checked(tmp_path, HEADER + rows)


@pytest.mark.parametrize(
    ("column", "factor", "key"),
    [
        ("wind_speed", 3.6, "wind_speed: km/h"),
        ("wind_speed", 2.2, "knots"),
        ("wave_height", 100, "wave_height"),
        ("wind_direction", np.pi / 180, "radians"),
    ],
)
def test_a_wrong_unit_never_passes_silently(column, factor, key):
    weather = made_weather()
    with pytest.raises(wakeplan.InputError, match=key):
        wakeplan.check({}, weather=weather.assign(**{column: weather[column] * factor}))


def test_doubtful_means_and_a_stuck_sensor_get_warnings():
    weather = made_weather(waves=3.4)
    weather.loc[1000:1100, "wind_direction"] = 123
    waves, stuck = wakeplan.check({}, weather=weather).run["warnings"]
    assert "mean wave height" in waves and "stays at 123 for 101 hours" in stuck


def test_coarse_steps_are_interpolated_with_directions_on_the_circle(tmp_path):
    read = hours(
        checked(tmp_path, HEADER + "2024-01-01 00:00,3,330,1\n2024-01-01 06:00,9,30,1.6\n")
    )
    assert_allclose(read.wind_speed_10m, range(3, 10))
    assert_allclose(read.wind_direction, [330, 340, 350, 0, 10, 20, 30])


def test_fine_steps_are_averaged_with_directions_on_the_circle(tmp_path):
    read = hours(checked(tmp_path, HEADER + "2024-01-01 00:00,3,350,1\n2024-01-01 00:30,5,20,2\n"))
    assert read[["wind_speed_10m", "wind_direction", "wave_height"]].to_numpy().tolist() == [
        [4, 5, 1.5]
    ]


def test_short_gaps_are_filled_and_long_ones_never_are(tmp_path):
    weather = steady_weather(end="2001-01-02 23:00", wind_speed=np.arange(48) / 4)
    weather.loc[5:7, "wind_speed"] = -999
    result = checked(tmp_path, weather.drop(range(20, 24)).to_csv(index=False))
    assert_allclose(
        result.weather.wind_speed_10m,
        np.where(np.isin(range(48), range(20, 24)), np.nan, np.arange(48) / 4),
    )
    assert (result.run["weather"]["gaps"], result.run["weather"]["hours_missing"]) == (1, 4)
    assert "holds the code -999 in 3 rows" in result.run["warnings"][0]


@pytest.mark.parametrize(
    ("zone", "day", "local_hour"),
    [
        ("Europe/London", "2024-03-30", 12),
        ("Europe/London", "2024-03-31", 13),
        ("Europe/London", "2024-10-27", 12),
        ("UTC-5", "2024-07-01", 7),
        ("Asia/Kolkata", "2024-07-01", 17.5),
    ],
)
def test_noon_in_utc_lands_on_the_sites_clock(tmp_path, zone, day, local_hour):
    weather = steady_weather(day, f"{day} 23:00", wind_speed=np.arange(24.0))
    read = hours(
        checked(tmp_path, weather.to_csv(index=False), site={"timezone": zone}, timezone="UTC")
    )
    assert read.wind_speed_10m[f"{day} 12:00"] == 24 - local_hour
    assert (np.diff(read.index) == pd.Timedelta(hours=1)).all()


@pytest.mark.parametrize(
    ("keys", "to_10m", "to_hub"),
    [
        ({}, np.log(5e4) / np.log(5e5), np.log(7.5e5) / np.log(5e5)),
        ({"profile": "power", "shear_exponent": 0.1}, 0.1**0.1, 1.5**0.1),
    ],
)
def test_wind_at_any_height_is_brought_to_10_m_and_the_hub(tmp_path, keys, to_10m, to_hub):
    by_key = checked(tmp_path, HEADER + "2024-01-01,8,10,1\n", wind_height_m=100, **keys)
    by_header = checked(
        tmp_path, "time,Wind speed (m/s at 100 m),wd,hs\n2024-01-01,8,10,1\n", **keys
    )
    for result in (by_key, by_header):
        assert hours(result).iloc[0].tolist()[:2] == pytest.approx([8 * to_10m, 8 * to_hub])
