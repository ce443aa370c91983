"""`fetch` and `init --at`, against a local stand-in for Open-Meteo."""

import json

import pytest

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, write_study
from tests.open_meteo import DAILY, MINUTELY, refusal
from wakeplan.fetching import queries, service
from wakeplan.site.nearest_zones import nearest_zones

SITE = {"latitude": 54.0, "longitude": 6.6, "timezone": "Europe/Berlin"}
STUDY = {"site": SITE, "farm": SMALL_FARM}


def fetch_fails(folder, **more):
    with pytest.raises(wakeplan.InputError) as error:
        wakeplan.fetch(STUDY, folder, **more)
    return str(error.value)


@pytest.mark.long
def test_a_fetched_forecast_is_planned_on_from_the_sites_midnight_with_its_credit(
    open_meteo, tmp_path
):
    files = wakeplan.fetch(STUDY, tmp_path)
    history = made_weather("2001-01-01", "2010-12-31 23:00")
    plan = wakeplan.plan(STUDY, files, weather=history)
    assert (plan.run["runs"], plan.run["forecast"]["first_hour"]) == (51, "2027-06-14 00:00")
    assert len(plan.plan) == 10 and plan.run["warnings"] == []
    # The middle one of 51 members has 25% more wind than the control's 6 m/s.
    columns = ["wind_speed_10m", "wave_height", "wind_direction"]
    assert plan.conditions[columns].iloc[12].tolist() == pytest.approx([7.5, 0.8, 250])
    plan.write(tmp_path / "plan")
    page = (tmp_path / "plan/report.html").read_text()
    assert 'href="https://open-meteo.com/" rel="noreferrer">Weather data by Open-Meteo.com' in page


def test_the_files_and_the_terminal_give_the_credit_and_the_terms(open_meteo, tmp_path):
    printed = run("fetch", write_study(tmp_path, **STUDY), "--out", tmp_path / "out")
    assert "Weather data by Open-Meteo.com" in printed.stderr and "non-commercial" in printed.stderr
    assert "Fetching weather" in printed.stderr and "--forecast" in printed.stdout
    for name in ("forecast-wind.json", "forecast-waves.json"):
        saved = json.loads((tmp_path / "out" / name).read_text())
        assert "Open-Meteo.com" in saved["credit"] and "non-commercial" in saved["terms"]
    assert open_meteo.requests[0][1]["cell_selection"] == "sea"


def test_fetched_years_are_a_studys_weather(open_meteo, tmp_path):
    wakeplan.fetch(STUDY, tmp_path, years="2003-2004")
    weather = wakeplan.read_weather(tmp_path / "history-*.json").to_dataframe().dropna()
    assert len(weather) == 24 * (365 + 366)
    assert weather[["wind_speed_10m", "wave_height"]].mean().tolist() == pytest.approx([6, 0.8])


def test_a_download_that_hits_the_days_limit_stops_at_once_and_is_resumed(open_meteo, tmp_path):
    open_meteo.script[3] = refusal(429, DAILY)
    assert DAILY in fetch_fails(tmp_path, years="2001-2003")
    assert len(list(tmp_path.iterdir())) == 3 and open_meteo.time.waits == []
    assert len(wakeplan.fetch(STUDY, tmp_path, years="2001-2003")) == 6
    assert open_meteo.statuses == [200] * 3 + [429] + [200] * 3


def test_a_year_whose_last_days_were_not_yet_published_is_fetched_again(open_meteo, tmp_path):
    open_meteo.has_data_until = "2002-12-27"
    wakeplan.fetch(STUDY, tmp_path, years="2001-2002")
    wakeplan.fetch(STUDY, tmp_path, years="2001-2002")
    assert [asked["start_date"] for _, asked in open_meteo.requests[4:]] == ["2002-01-01"] * 2


@pytest.mark.long
def test_a_long_download_waits_and_so_is_never_refused(open_meteo, tmp_path):
    # 80 requests of 3 / 10 x 365 / 14 = 7.8 calls make 626, past the 600 of a minute.
    wakeplan.fetch(STUDY, tmp_path, years="1981-2020")
    assert open_meteo.statuses == [200] * 80 and open_meteo.time.waits == [60]


def test_a_busy_service_is_asked_again_after_ever_longer_waits(open_meteo, tmp_path):
    open_meteo.script = {
        0: refusal(503, "The service is overloaded"),
        1: refusal(429, MINUTELY),
        2: refusal(429, MINUTELY, Retry_After="45"),
    }
    wakeplan.fetch(STUDY, tmp_path)
    assert open_meteo.time.waits == [1, 2, 45] and open_meteo.statuses[3:] == [200, 200]


@pytest.mark.parametrize(
    ("answer", "tries", "told"),
    [
        (refusal(503, "The service is overloaded"), 7, '(503): "The service is overloaded"'),
        (refusal(400, "Latitude must be in range"), 1, '(400): "Latitude must be in range"'),
        (refusal(401, "An API key is required"), 1, "Set WAKEPLAN_OPEN_METEO_KEY"),
        (refusal(403, "Not in your plan"), 1, "Professional plan"),
        ((None, "", {}), 3, "did not answer"),
        ((200, "<html>Sign in to the guest network</html>", {}), 1, "proxy"),
        ((200, '{"latitude":nan,"longitude":nan}', {}), 1, "has no wave_height at 54.0, 6.6"),
    ],
)
def test_a_failure_gives_its_reason_and_leaves_the_last_forecast_whole(
    open_meteo, tmp_path, answer, tries, told
):
    before = [each.read_bytes() for each in wakeplan.fetch(STUDY, tmp_path)]
    open_meteo.today, open_meteo.script = "2027-06-15", dict.fromkeys(range(3, 20), answer)
    assert told in fetch_fails(tmp_path)
    assert len(open_meteo.requests) == 3 + tries
    assert sorted(each.read_bytes() for each in tmp_path.iterdir()) == sorted(before)


def test_the_waits_outlast_the_limit_of_a_minute():
    assert sum(service.WAITS_S) > 60


def test_a_position_on_land_is_refused_before_any_file_is_written(open_meteo, tmp_path):
    open_meteo.is_on_land = True
    assert "at sea" in fetch_fails(tmp_path, years="2001-2020")
    assert list(tmp_path.iterdir()) == [] and len(open_meteo.requests) == 1


def test_a_key_is_sent_but_is_in_no_file_and_no_message(open_meteo, tmp_path, monkeypatch):
    monkeypatch.setenv(service.KEY_VARIABLE, "k3y-value")
    assert not any("k3y-value" in each.read_text() for each in wakeplan.fetch(STUDY, tmp_path))
    assert open_meteo.requests[0][1]["apikey"] == "k3y-value"
    open_meteo.script[2] = refusal(400, "The supplied API key k3y-value is invalid")
    assert "k3y-value" not in fetch_fails(tmp_path)


@pytest.mark.parametrize(("key", "prefix"), [("", ""), ("k", "customer-")])
def test_each_request_has_the_documented_address(monkeypatch, key, prefix):
    monkeypatch.delenv(service.URL_VARIABLE)
    monkeypatch.setenv(service.KEY_VARIABLE, key)
    asked = queries.forecast_queries(54, 6.6, None, False) | queries.history_queries(
        54, 6.6, [2001]
    )
    assert {service.OpenMeteo(None).address_of(each) for each in asked.values()} == {
        f"https://{prefix}ensemble-api.open-meteo.com/v1/ensemble",
        f"https://{prefix}marine-api.open-meteo.com/v1/marine",
        f"https://{prefix}archive-api.open-meteo.com/v1/archive",
    }


@pytest.mark.parametrize(
    ("zone", "sent"), [("UTC-5", "Etc/GMT+5"), ("UTC+9", "Etc/GMT-9"), ("UTC+5:30", "GMT")]
)
def test_a_fixed_clock_and_an_eastward_longitude_are_sent_as_the_service_takes_them(zone, sent):
    asked = queries.forecast_queries(40, 287.5, zone, False)["forecast-wind.json"].parameters
    assert (asked["timezone"], asked["longitude"]) == (sent, -72.5)


def test_other_files_and_other_positions_are_never_replaced(open_meteo, tmp_path):
    wakeplan.fetch({"site": SITE | {"latitude": 55}}, tmp_path, years=2001)
    assert "another position, 55.0, 6.6" in fetch_fails(tmp_path, years=2001)
    (tmp_path / "forecast-wind.json").write_text("mine")
    assert "not as wakeplan fetch wrote it" in fetch_fails(tmp_path)
    assert (tmp_path / "forecast-wind.json").read_text() == "mine" and len(open_meteo.requests) == 2


@pytest.mark.parametrize("years", ["2024-1995", "1939-1950", "2020-2999", "last ten", "95-24"])
def test_bad_years_are_refused_without_a_request(open_meteo, tmp_path, years):
    assert "no span of whole past years" in fetch_fails(tmp_path, years=years)
    assert open_meteo.requests == []


def test_a_study_with_no_position_is_refused(open_meteo, tmp_path):
    with pytest.raises(wakeplan.InputError, match=r"Set site\.latitude"):
        wakeplan.fetch({"farm": SMALL_FARM}, tmp_path)


@pytest.mark.long
def test_a_position_leads_to_a_hindcast_in_three_commands(open_meteo, tmp_path):
    started = run("init", tmp_path, "--at", "-38.9,147.0")
    assert "Australia/Melbourne" in started.stderr and "site.port" in started.stderr
    assert open_meteo.requests == [] and "wakeplan fetch" in started.stdout
    study = tmp_path / "study.yaml"
    assert run("fetch", study, "--years", "2001-2004", "--out", tmp_path / "weather").exit_code == 0
    assert {(asked["latitude"], asked["longitude"]) for _, asked in open_meteo.requests} == {
        ("-38.9", "147.0")
    }
    assert set(wakeplan.hindcast(study).years["year"]) == {2001, 2002, 2003, 2004}
    assert wakeplan.check(tmp_path / "operations.yaml").run["credits"]


@pytest.mark.parametrize("at", ["54", "54,0;6,6", "95,6", "54N,6E", "nan,0"])
def test_what_is_no_position_starts_no_study(tmp_path, at):
    assert "is no position" in run("init", tmp_path, "--at", at).stderr
    assert list(tmp_path.iterdir()) == []


def test_the_guessed_clock_is_that_of_the_nearest_city():
    assert nearest_zones(40.0, -72.5, 1) == ["America/New_York"]
    assert nearest_zones(50.67, -0.27, 1) == ["Europe/London"]
    assert nearest_zones(24.2, 120.0, 1) == ["Asia/Taipei"]
