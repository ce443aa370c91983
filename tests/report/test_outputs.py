import csv
import datetime
import xml.etree.ElementTree as ET

import openpyxl
import pytest
from matplotlib.figure import Figure

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, write_study
from wakeplan import plots
from wakeplan.report.plots.style import as_svg

HOSTILE = ["<script>alert(1)</script>", "=1+1", "$x^$"]


def hostile_study(folder):
    (folder / "l.csv").write_text(
        "name,x,y\n" + "".join(f"{name},{1500 * at},0\n" for at, name in enumerate(HOSTILE))
    )
    strategies = [{"name": name, "set_size": 1, "sets": "optimized"} for name in HOSTILE]
    return {"name": HOSTILE[0], "farm": {"layout": folder / "l.csv"}, "strategies": strategies}


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    result = wakeplan.hindcast(hostile_study(folder), weather=made_weather())
    result.write(folder)
    return result, folder


def test_names_stay_text_in_csv_files(hostile):
    with (hostile[1] / "schedule.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    for column in ("strategy", "turbines"):
        assert {row[column] for row in rows} == {HOSTILE[0], "'=1+1", HOSTILE[2]}


def test_the_workbook_has_text_dates_numbers_and_frozen_headers(hostile):
    result, folder = hostile
    book = openpyxl.load_workbook(folder / "results.xlsx")
    assert book.sheetnames == [
        "overview",
        "summary",
        "years",
        "schedule",
        "trips",
        "hire",
        "visits",
        "stops",
        "notes",
    ]
    assert {sheet.freeze_panes for sheet in book.worksheets[1:]} == {"A2"}
    assert [(cell.value, cell.data_type) for cell in book["summary"]["A"][1:]] == [
        (name, "s") for name in HOSTILE
    ]
    _, year, date, *_, lost_mwh = (cell.value for cell in book["schedule"][2][:7])
    assert (year, date, lost_mwh) == (
        2001,
        result.schedule.date[0],
        round(result.schedule.lost_mwh[0], 6),
    )
    assert isinstance(date, datetime.datetime)


def test_names_stay_text_in_the_page_and_in_a_notebook(hostile):
    result, folder = hostile
    for html in ((folder / "report.html").read_text(), result._repr_html_()):
        assert "<script>alert" not in html and "&lt;script&gt;alert(1)" in html


def test_names_stay_text_in_plots(hostile):
    svg = ET.fromstring(as_svg(lambda ax: plots.strategies(hostile[0], ax)))
    assert {"=1+1", "$x^$"} <= set(svg.itertext())


@pytest.mark.parametrize(
    "name",
    sorted(
        set(plots.__all__)
        - {
            "sweep",
            "coming_days",
            "success_by_weather",
            "charter_search",
            "cost_against_availability",
            "cost_by_category",
            "cost_over_planner",
            "step_waits",
            "availability",
            "durations",
        }
    ),
)
def test_each_plot_draws_on_the_axes_it_is_given(new_york, name):
    ax = Figure().add_subplot()
    assert getattr(plots, name)(new_york, ax=ax) is ax
    assert ax.has_data() or ax.patches


def test_a_strategy_keeps_its_colour_from_plot_to_plot(new_york):
    lines = [
        plot(new_york, Figure().add_subplot(), names).lines[-1]
        for plot, names in ((plots.losses_by_year, ["case0", "case6"]), (plots.progress, ["case6"]))
    ]
    assert lines[0].get_color() == lines[1].get_color()


def test_the_headline_splits_the_saving_into_timing_and_wakes():
    """Cases 5 and 6 sail on the same days, so all that parts them is their sets."""
    rules = {"vessel": "novel", "set_size": 2, "go": "non-binary"}
    strategies = [
        {"name": "a", "set_size": 2},
        {"name": "b", "sets": "hourly"} | rules,
        {"name": "c"} | rules,
    ]
    result = wakeplan.hindcast(
        {"farm": SMALL_FARM, "strategies": strategies}, weather=made_weather()
    )
    (a, b, c), facts = result.summary.lost_with_backlog_mwh, result.run["headline"]
    assert facts["best"] == "b"
    assert (facts["from_timing_mwh"], facts["from_wakes_mwh"]) == pytest.approx((a - c, c - b))


def test_a_sweep_is_one_hindcast_per_value(tmp_path):
    weather, study = (
        made_weather(),
        {"farm": SMALL_FARM, "strategies": [{"name": "a", "go": "non-binary"}]},
    )
    table = wakeplan.sweep(study, {"strategies.*.set_size": [2, 3]}, weather=weather).sweep
    alone = wakeplan.hindcast(
        wakeplan.load_study(study, changes={"strategies.a.set_size": 3}), weather=weather
    )
    loss = table.lost_with_backlog_mwh
    assert loss[1] == alone.summary.lost_with_backlog_mwh[0]
    assert table.gain_mwh.tolist() == [0, loss[0] - loss[1]]

    weather.to_csv(tmp_path / "w.csv", index=False)
    arguments = [
        "hindcast",
        write_study(tmp_path, weather={"file": "w.csv"}, **study),
        "--out",
        tmp_path / "out",
        "--vary",
    ]
    assert 'Did you mean "max_wave_height"' in run(*arguments, "vessels.novel.max_wave=1,2").stderr
    assert run(*arguments, "vessels.regular.max_wave_height=1.5,2", "--no-report").exit_code == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        "run.json",
        "sweep.csv",
        "sweep.png",
    ]
