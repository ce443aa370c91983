"""Every table takes the same keys, reads alike at any length, and names what it does not use."""

import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import wakeplan
from tests.helpers import SMALL_FARM, steady_weather
from tests.operations_helpers import study_with
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes
from wakeplan.work.order_list import read_orders
from wakeplan.work.work_log import read_work_log

SITE = {"timezone": "UTC+2"}
CLOCK = {"timezone": "UTC", "date_order": "month-first"}
#: Each table's keys begin so.
PICKED = {"sheet": "B", "where": {"Park": "north"}}


def workbook(folder, rows):
    """The rows of the park North on sheet B, among another park's and beside another sheet."""
    own = pd.DataFrame(rows).assign(Park="North", Remark="x")
    with pd.ExcelWriter(folder / "table.xlsx") as book:
        own.to_excel(book, sheet_name="A", index=False)
        pd.concat([own.assign(Park="South"), own]).to_excel(book, sheet_name="B", index=False)
    return folder / "table.xlsx"


def inputs_of(**keys):
    return Inputs(wakeplan.load_study({"farm": SMALL_FARM, "site": SITE} | keys))


@pytest.fixture
def names_the_unused_column():
    with taking_notes() as notes:
        yield
    assert any(each.endswith('are not used: "Remark".') for each in notes.mentioned)


TIMES = {"Wann": ["06/03/2024 06:00", "06/03/2024 07:00"]}
SERIES = PICKED | CLOCK


@pytest.mark.usefixtures("names_the_unused_column")
class TestEachTableTakesTheSameKeys:
    def test_weather(self, tmp_path):
        file = workbook(tmp_path, TIMES | {"F": [36, 72]})
        keys = {"columns": {"time": "Wann", "wind_speed": "F"}, "units": {"wind_speed": "km/h"}}
        weather = wakeplan.read_weather(file, site=SITE, **keys, **SERIES)
        assert_allclose(weather.wind_speed_10m.sel(time="2024-06-03")[8:10], [10, 20])

    def test_prices(self, tmp_path):
        keys = {"columns": {"time": "Wann", "price": "P"}, "units": {"price": "ct/kWh"}}
        file = workbook(tmp_path, TIMES | {"P": [5, 6]})
        prices = inputs_of(price=file, prices=SERIES | keys).prices
        assert_allclose(prices.per_mwh, [50, 60])
        assert prices.hours[0].astype("M8[h]") == np.datetime64("2024-06-03T08")

    def test_export_limits(self, tmp_path):
        keys = {"columns": {"time": "Wann", "max_mw": "L"}, "units": {"max_mw": "kW"}}
        farm = SMALL_FARM | {"export_limit_mw": workbook(tmp_path, TIMES | {"L": [5000, 6000]})}
        limit = inputs_of(farm=farm, export_limits=SERIES | keys).export_limit
        assert (limit.max_mw[0], limit.times[0]) == (5, np.datetime64("2024-06-03T08"))

    def test_layout(self, tmp_path):
        file = workbook(tmp_path, {"Anlage": ["A", "B"], "R": [0, 2], "H": [0, 1]})
        keys = {"columns": {"name": "Anlage", "x": "R", "y": "H"}, "units": {"x": "km", "y": "km"}}
        farm = inputs_of(farm={"layout": file}, tables={"layout": PICKED | keys}).farm
        assert (farm.names, farm.x_m[1], farm.y_m[1]) == (("A", "B"), 2000, 1000)

    def test_orders(self, tmp_path):
        file = workbook(tmp_path, TIMES | {"order": ["a", "b"], "turbine": 1, "D": 90})
        keys = {"columns": {"due": "Wann", "hours": "D"}, "units": {"hours": "min"}}
        inputs = inputs_of(orders=SERIES | keys)
        first, _ = read_orders(file, inputs.study.orders, inputs.workload, inputs.conventions)[0]
        assert (first.job.hours, first.job.due_time) == (1.5, np.datetime64("2024-06-03T08"))

    def test_tasks(self, tmp_path):
        file = workbook(
            tmp_path, {"task": ["a"], "Anlage": 1, "spares_cost": 0, "date": "06/03/2024", "D": 90}
        )
        keys = {"columns": {"turbine": "Anlage", "hours": "D"}, "units": {"hours": "min"}}
        (job,) = inputs_of(tasks=file, tables={"tasks": SERIES | keys}).jobs()
        assert (job.turbine, job.hours, job.not_before) == (1, 1.5, np.datetime64("2024-06-03"))

    def test_log(self, tmp_path):
        file = workbook(tmp_path, TIMES | {"Anlage": [0, 1], "hours": 90})
        keys = {"columns": {"date": "Wann", "turbines": "Anlage"}, "units": {"hours": "min"}}
        inputs = inputs_of(tables={"log": SERIES | keys})
        log = read_work_log(
            file, inputs.farm, "a", inputs.conventions, 12, {}, inputs.study.tables.log
        )
        assert (log.hours.sum(), log.ends_h.tolist()) == (3, [9.5, 10.5])
        assert log.dates[0] == np.datetime64("2024-06-03")

    def test_roster(self, tmp_path):
        file = workbook(tmp_path, {"Wer": ["A"], "away": "06/03/2024 06:00 to 06/04/2024 06:00"})
        keys = SERIES | {"columns": {"name": "Wer"}}
        (person,) = inputs_of(crew={"roster": file}, tables={"roster": keys}).roster.people
        assert (person.name, person.away) == ("A", (("2024-06-03 08:00", "2024-06-04 08:00"),))

    @pytest.mark.long
    def test_pins(self, tmp_path):
        rows = {"Art": ["in-port"], "subject": "boat", "from": "06/04/2001 06:00", "to": "09:00"}
        keys = {"tables": {"pins": SERIES | {"columns": {"pin": "Art"}}}, "site": SITE}
        study = study_with([{"name": "service", "hours": 4}], **keys)
        forecast = steady_weather("2001-06-04", "2001-06-05 23:00")
        plan = wakeplan.plan(
            study,
            forecast,
            weather=steady_weather(end="2004-12-31 23:00"),
            pins=workbook(tmp_path, rows),
        )
        (pin,) = plan.run["pins"]
        assert (pin["from"], pin["to"]) == ("2001-06-04 08:00", "2001-06-04 11:00")


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tables": {"log": {"columns": {"hour": "H"}}}}, r'log\.columns\.hour: .*mean "hours"'),
        ({"tables": {"layout": {"units": {"x": "kn"}}}}, r'layout\.units\.x: unknown unit "kn"'),
        ({"tables": {"roster": {"units": {"name": "m"}}}}, "no such column has a unit"),
        ({"orders": {"where": {"Active": True}}}, "Put it in quotes"),
        ({"prices": {"unit": "ct/kWh", "units": {"price": "EUR/MWh"}}}, "Remove one"),
    ],
)
def test_a_key_that_can_not_be_used_is_refused(keys, message):
    with pytest.raises(wakeplan.InputError, match=message):
        wakeplan.load_study(keys)


def zones(folder):
    rows = [
        f"2024-06-03 {h:02}:00,{i},{z},{p + h}"
        for h in range(4)
        for i, z, p in [(7, "UP", 20), (8, "NO", 40)]
    ]
    (folder / "zones.csv").write_text("\n".join(["time,id,Zone name,price", *rows]))
    return folder / "zones.csv"


def test_several_series_are_named_with_the_where_that_picks_one(tmp_path):
    with pytest.raises(
        wakeplan.InputError, match=r"UP, NO\)\. .* prices\.where: \{Zone name: UP\}"
    ):
        _ = inputs_of(price=zones(tmp_path)).prices
    for where in ({"Zone name": "NO"}, {"id": 8}, {"ID": ["08", 9]}):
        prices = inputs_of(price=zones(tmp_path), prices={"where": where}).prices
        assert prices.per_mwh.tolist() == [40, 41, 42, 43]


def test_series_may_be_told_apart_by_two_columns(tmp_path):
    rows = [
        f"2024-06-03 0{h}:00,{z},{s},{h + 9 * s}{at}"
        for h in range(4)
        for at, z in enumerate("AB")
        for s in (1, 2)
    ]
    (tmp_path / "p.csv").write_text("\n".join(["time,Zone,Sequence,price", *rows]))
    with pytest.raises(wakeplan.InputError, match=r'where: \{Zone: A, Sequence: "1"\}'):
        _ = inputs_of(price=tmp_path / "p.csv").prices


def test_taking_the_last_of_several_series_gets_a_warning(tmp_path):
    with taking_notes() as notes:
        prices = inputs_of(price=zones(tmp_path), prices={"duplicates": "last"}).prices
    assert prices.per_mwh[0] == 40 and "prices.where" in notes.warnings[0]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"Zone": "UP"}, 'no column "Zone".*mean "Zone name"'),
        ({"Zone name": "X"}, "one of: UP, NO"),
    ],
)
def test_a_where_that_keeps_nothing_is_refused(tmp_path, where, message):
    with pytest.raises(wakeplan.InputError, match=message):
        _ = inputs_of(price=zones(tmp_path), prices={"where": where}).prices


#: Ways of writing a table's times, and the columns that name them.
TIME_FORMS = [
    (
        lambda t: {"Tag": t.strftime("%d.%m.%Y"), "Stunde": t.hour},
        {"date": "Tag", "time": "Stunde"},
    ),
    (
        lambda t: {"Tag": t.strftime("%Y%m%d"), "Uhr": t.strftime("%H%M")},
        {"date": "Tag", "time": "Uhr"},
    ),
    (lambda t: {"T": t.strftime("%Y%m%d%H")}, {"time": "T"}),
    (lambda t: {"T": t.strftime("%Y%m%d.%H%M%S")}, {"time": "T"}),
    (lambda t: {"T": t.as_unit("s").astype("int64")}, {"time": "T"}),
    (lambda t: {"T": t.as_unit("ms").astype("int64")}, {"time": "T"}),
]


@pytest.mark.long
@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.sampled_from(TIME_FORMS), st.integers(2, 45_000), st.sampled_from([",", ";"]))
@example(TIME_FORMS[0], 20_001, ",")
@example(TIME_FORMS[1], 20_001, ",")
def test_a_table_reads_the_same_whatever_its_length(tmp_path_factory, form, length, separator):
    times, waves = (
        pd.date_range("2021-01-01", periods=length, freq="h"),
        1 + np.arange(length) % 7 / 4,
    )
    frame = pd.DataFrame(form[0](times) | {"hs": waves, "buoy": "007"})
    path = tmp_path_factory.mktemp("long") / "w.csv"
    frame.to_csv(path, index=False, sep=separator, decimal="," if separator == ";" else ".")
    keys = {"columns": form[1], "where": {"buoy": "007"}}
    weather = wakeplan.read_weather(path, site={"timezone": "UTC"}, **keys)
    assert_allclose(weather.wave_height.sel(time=times), waves)


def test_a_frames_hours_may_be_numbers():
    frame = steady_weather("2021-01-01", "2021-01-01 23:00").assign(Stunde=range(24))
    study = {"farm": SMALL_FARM, "weather": {"columns": {"date": "Tag", "time": "Stunde"}}}
    weather = wakeplan.check(study, weather=frame.drop(columns="time").assign(Tag="2021-01-01"))
    assert weather.weather.wave_height.notna().sum() == 24


def weather_in(folder, text):
    (folder / "w.txt").write_text(text)
    return wakeplan.read_weather(folder / "w.txt", site={"timezone": "UTC"}).dropna("time")


def test_a_models_own_name_gives_way_to_a_usual_one(tmp_path):
    weather = weather_in(
        tmp_path, "time,hs,sea_surface_wave_height,RTpeak,Tp\n2024-06-03,1,2,5,6\n"
    )
    assert (weather.wave_height.item(), weather.peak_period.item()) == (1, 6)


def test_unix_times_off_the_minute_are_read(tmp_path):
    rows = "".join(f"{1717372801 + 3600 * hour} ,{1 + hour}\n" for hour in range(3))
    weather = weather_in(tmp_path, "Epoch Time ,Significant Wave Height (m)\n" + rows)
    assert weather.time[0] == np.datetime64("2024-06-03T01")
    assert_allclose(weather.wave_height, np.array([2, 3]) - 1 / 3600)


def test_a_swan_table_is_read_with_its_units_and_its_code_for_dry_cells(tmp_path):
    head = "%\n% Run:01 SWAN version:41.31\n%\n%  Time  Hsig  X-Windv  Y-Windv\n"
    head += "%  [ ]  [cm]  [m/s]  [m/s]\n%\n"
    rows = "".join(f"20240603.{h:02}0000  {hs}  3.0  4.0\n" for h, hs in enumerate([100, -9, 200]))
    weather = weather_in(tmp_path, head + rows)
    assert_allclose([weather.wave_height, weather.wind_speed_10m], [[1, 1.5, 2], [5, 5, 5]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,other\n2024-06-03 00:00,1\n", 'no wind speed and no wave height among .* "other"'),
        ("time,hs\n2024-06-03 00:00,\n2024-06-03 01:00,\n", '"hs" in .* blank in all 2 rows'),
        ("2024-06-03 00:00,1\n2024-06-03 01:00,2\n", "Add a first line that names each column"),
    ],
)
def test_a_file_with_no_weather_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(wakeplan.InputError, match=message):
        weather_in(tmp_path, text)


@pytest.mark.parametrize(
    ("start", "message"),
    [
        (b"<!DOCTYPE html>\n<HTML><table>", "an HTML page. Open it in a spreadsheet"),
        ("<html><table>".encode("utf-16"), "an HTML page"),
        (b'<?xml version="1.0"?><Publication_MarketDocument>', "ENTSO-E's XML"),
        (b'[{"time": 1}]', "JSON. Save its records as CSV"),
        (b"%PDF-1.7\n", "a PDF document"),
        (b"MATLAB 5.0 MAT-file\0\0\1", "a MATLAB file"),
        (b"\x89HDF\r\n\x1a\n\0\0\0", "NetCDF or HDF5. It is read only as weather"),
        (b"\0\0\x27\x0a\0\0\0\0\0", "a shapefile. It is read only as farm.layout"),
        (b"BZh91AY&SY\0\xff\xfe", "compressed with bzip2. Unpack it"),
    ],
)
def test_a_format_that_is_not_read_is_named(tmp_path, start, message):
    (tmp_path / "prices.xls").write_bytes(start)
    with pytest.raises(wakeplan.InputError, match=f"this is {message}"):
        _ = inputs_of(price=tmp_path / "prices.xls").prices


@pytest.mark.parametrize(
    ("package", "start", "keys"),
    [
        ("cfgrib", b"GRIB\0\0\0\2", lambda file: {"weather": {"file": file}}),
        ("pyogrio", b"\0\0\x27\x0a", lambda file: {"farm": {"layout": file}}),
        ("pyogrio", b"SQLite format 3\0", lambda file: {"farm": {"layout": file}}),
    ],
)
def test_without_its_extra_a_file_gets_one_line_on_how_to_install_it(
    tmp_path, monkeypatch, package, start, keys
):
    monkeypatch.setitem(sys.modules, package, None)
    (tmp_path / "file.data").write_bytes(start)
    with pytest.raises(wakeplan.InputError, match=rf"^[^\n]* extra\. Run: pip install {package}$"):
        wakeplan.check(keys(tmp_path / "file.data"))
