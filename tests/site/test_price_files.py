"""Prices as markets publish them. Each hour's price is its number since the first, in UTC."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import wakeplan
from tests.helpers import SMALL_FARM
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes

DAYS = ["2021-01-15", "2021-03-28", "2021-10-31"]


def read(folder, text, **keys):
    (folder / "p.csv").write_text(text, encoding="utf-8")
    study = {"farm": SMALL_FARM, "site": {"timezone": "UTC"}, "currency": "EUR"}
    with taking_notes() as notes:
        study = wakeplan.load_study(study | {"price": folder / "p.csv", "prices": keys})
        prices = Inputs(study).prices
    return pd.Series(prices.per_mwh, prices.hours.astype("datetime64[h]")), notes.warnings


def berlin_hours(day):
    return pd.date_range(
        day, pd.Timestamp(day) + pd.Timedelta(days=1), freq="h", tz="Europe/Berlin"
    )


def entsoe_old(start, end, price):
    return f'"{start:%d.%m.%Y %H:%M} - {end:%d.%m.%Y %H:%M}","{price}","EUR"'


def entsoe_new(start, end, price):
    period = f'"{start:%d/%m/%Y %H:%M:%S} - {end:%d/%m/%Y %H:%M:%S}","BZN|DE-LU"'
    return f'{period},"Sequence 1","{price}"\n{period},"Sequence 2","500"'


MARKETS = {
    '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency"': entsoe_old,
    '"MTU (CET/CEST)","Area","Sequence","Day-ahead Price (EUR/MWh)"': entsoe_new,
    "Datum von;Datum bis;Deutschland/Luxemburg [€/MWh] Originalauflösungen": (
        lambda start, end, price: f"{start:%d.%m.%Y %H:%M};{end:%d.%m.%Y %H:%M};{price},00"
    ),
    "Datum;Anfang;Ende;Deutschland/Luxemburg [€/MWh] Originalauflösungen": (
        lambda start, end, price: f"{start:%d.%m.%Y};{start:%H:%M};{end:%H:%M};{price},00"
    ),
    "Start date;End date;Germany/Luxembourg [€/MWh] Original resolutions": (
        lambda start, end, price: f"{start:%b %d, %Y %I:%M %p};{end:%b %d, %Y %I:%M %p};{price}"
    ),
    "Date,Hour (Europe/Berlin),Price (ct/kWh)": (
        lambda start, end, price: f"{start:%Y-%m-%d},{price + 1},{price / 10}"
    ),
}


def assert_is_the_days(prices, day):
    hours = berlin_hours(day)[:-1].tz_convert(None)
    assert prices.index.tolist() == hours.tolist()
    assert_allclose(prices, np.arange(len(hours)))


@pytest.mark.parametrize("day", DAYS)
@pytest.mark.parametrize("header", MARKETS)
def test_a_markets_day_of_23_24_or_25_hours_keeps_each_price_in_its_hour(tmp_path, header, day):
    hours = berlin_hours(day)
    rows = map(MARKETS[header], hours[:-1], hours[1:], range(25))
    prices, warnings = read(tmp_path, "\n".join([header, *rows]))
    assert_is_the_days(prices, day)
    assert not warnings


def test_quarter_hours_are_averaged_from_where_they_begin(tmp_path):
    times = ["00:00", "01:00", "02:00", "03:00", "03:15", "03:30", "03:45", "04:00"]
    rows = [f"2025-10-01 {time},{10 * at}" for at, time in enumerate(times)]
    assert read(tmp_path, "\n".join(["time,price", *rows]))[0].tolist() == [0, 10, 20, 45, 70]


def test_a_day_of_25_hours_on_a_clock_that_never_changes_is_named(tmp_path):
    rows = "".join(f"2021-10-31,{hour},50\n" for hour in range(1, 26))
    _, warnings = read(tmp_path, "date,hour (UTC+1),price\n" + rows)
    assert "2021-10-31 has 25 hours" in warnings[0]


@pytest.mark.parametrize(
    ("header", "row", "key", "advised"),
    [
        ("when,price", "{0:%Y-%m-%d %H:%M%z},{1}", "columns.time", {"columns": {"time": "when"}}),
        ("time,a,b", "{0:%Y-%m-%d %H:%M%z},7,{1}", "columns.price", {"columns": {"price": "b"}}),
        ("time (IST),price", "{0:%Y-%m-%d %H:%M},{1}", "timezone", {"timezone": "UTC+1"}),
        ("time,price", "{0:%Y-%m-%d %H:%M%z},{2}", "unit", {"unit": "EUR/kWh"}),
        ("time,price", "{0:%d/%m/%Y %H:%M%z},{1}", "date_order", {"date_order": "day-first"}),
        (
            "time,price",
            "{0:%Y-%m-%d %H:%M%z},99\n{0:%Y-%m-%d %H:%M%z},{1}",
            "duplicates",
            {"duplicates": "last"},
        ),
    ],
)
def test_each_advised_key_is_of_the_prices_and_gives_the_right_ones(
    tmp_path, header, row, key, advised
):
    rows = [row.format(time, at, at / 1000) for at, time in enumerate(berlin_hours("2021-02-03"))]
    text = "\n".join([header, *rows[:-1]])
    try:
        (message,) = read(tmp_path, text)[1]
    except wakeplan.InputError as refusal:
        message = str(refusal)
    assert f"prices.{key}" in message
    prices, warnings = read(tmp_path, text, **advised)
    assert_is_the_days(prices, "2021-02-03")
    assert not warnings


def test_another_currency_is_named(tmp_path):
    _, (warning,) = read(tmp_path, "time,price (GBP/MWh)\n2021-01-01 00:00,50\n2021-01-01 01:00,6")
    assert "in GBP and the study in EUR" in warning


def rows_of(prices, header="time,price"):
    return "\n".join([header, *(f"{time},{price}" for time, price in prices.items())])


def test_a_series_that_pandas_saved_with_no_name_is_the_price(tmp_path):
    prices = pd.Series(range(24), berlin_hours("2021-02-03")[:-1])
    assert_is_the_days(read(tmp_path, prices.to_csv())[0], "2021-02-03")
    assert_is_the_days(
        read(tmp_path, prices.astype(float).to_csv(sep=";", decimal=","))[0], "2021-02-03"
    )


@pytest.mark.parametrize("step", ["15min", "30min", "h"])
@pytest.mark.parametrize("seed", range(5))
def test_prices_that_were_left_out_as_repeats_are_filled(tmp_path, step, seed):
    times = pd.date_range("2024-06-03", "2024-06-05 23:59", freq=step)
    random = np.random.default_rng(seed)
    # As ENTSO-E's curve A03: each day's first period, and then those in which the price changes.
    is_given = (random.random(len(times)) < 0.7) | (times == times.normalize())
    is_given[[0, 1]], is_given[5:9] = True, False
    is_given[times == times[-1].floor("h")] = True  # or nothing would show where the file ends
    given = pd.Series(np.arange(len(times)) + 10.0, times)[is_given]
    prices, (warning,) = read(tmp_path, rows_of(given))
    assert_allclose(prices, given.reindex(times).ffill().resample("h").mean())
    assert "taken as repeats" in warning


@pytest.mark.parametrize(("lost", "count"), [([5], 48), ([5, 6, 7], 45), ([22, 23, 24], 45)])
def test_prices_that_were_lost_get_a_warning_and_are_not_made_up(tmp_path, lost, count):
    given = pd.Series(np.arange(48.0) + 10, pd.date_range("2024-06-03", periods=48, freq="h"))
    given.iloc[1] = given.iloc[0] + (lost != [5, 6, 7])  # a repeat shows that repeats are kept
    prices, (warning,) = read(tmp_path, rows_of(given.drop(given.index[lost])))
    assert f"{len(lost)} h in 1 gap, the first from 2024-06-03 {lost[0]:02}:00" in warning
    assert len(prices) == count
    assert_allclose(prices, given[prices.index])


def test_the_hour_that_clocks_skip_is_no_gap(tmp_path):
    hours = berlin_hours("2021-03-28")[:-1].tz_localize(None)
    assert read(tmp_path, rows_of(pd.Series(range(10, 33), hours)))[1] == []
