"""No command costs its user a file, or ends in a traceback."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, write_study

HINDCAST = ("hindcast", "study.yaml", "--no-report", "--out")
COMMAND = [sys.executable, "-m", "wakeplan"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc, /dev/full and rlimits")


def study(**keys):
    keys = {"weather": {"file": "weather.csv"}, "strategies": [{"name": "a", "set_size": 2}]} | keys
    return write_study(Path(), farm=SMALL_FARM, **keys)


def contents(folder="."):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made_weather().to_csv("weather.csv", index=False)
    study()


@pytest.mark.parametrize(
    ("keys", "arguments"),
    [
        ({}, ("rank", "study.yaml", "--out", "weather.csv")),
        ({}, ("rank", "study.yaml", "--out", "link.csv")),
        ({"weather": {"file": "wea*.csv"}}, ("rank", "study.yaml", "--out", "weather.csv")),
        ({"price": "prices.csv"}, ("rank", "study.yaml", "--out", "prices.csv")),
        ({"tasks": "trips.csv"}, (*HINDCAST, ".")),
    ],
)
def test_a_file_that_the_study_names_is_refused_as_an_output(keys, arguments):
    study(**keys)
    Path("trips.csv").write_text("my tasks")
    os.link("weather.csv", "link.csv")
    before, result = contents(), run(*arguments)
    assert (result.exit_code, contents()) == (2, before)
    assert "an input of this run or of its study" in result.stderr


def test_python_refuses_it_too():
    with pytest.raises(wakeplan.InputError, match="of its study"):
        wakeplan.rank("study.yaml").write_csv("weather.csv")


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        ((*HINDCAST, "."), "schedule.csv"),
        ((*HINDCAST, "."), "run.json"),
        (("rank", "study.yaml", "--out", "sets.csv"), "sets.csv"),
    ],
)
def test_a_file_kept_or_edited_by_hand_is_set_aside_and_its_own_are_replaced(arguments, name):
    path = Path(name)
    path.write_text("by hand")
    assert f"kept as {path.stem}.kept-1{path.suffix}" in run(*arguments).stderr
    study(strategies=[{"name": "b", "set_size": 3}])
    assert "kept as" not in run(*arguments).stderr
    edited = path.read_text().replace("3", "4", 1)
    path.write_text(edited)
    run(*arguments)
    assert [each.read_text() for each in sorted(Path().glob("*.kept-*"))] == ["by hand", edited]


def test_commands_share_a_folder_but_no_old_report_stays_beside_new_tables():
    Path("tasks.csv").write_text("task,turbine,date,hours,spares_cost\na,0,2001-03-01,8,0\n")
    study(tasks="tasks.csv")
    run("dispatch", "study.yaml", "--out", "out")
    Path("out/results.xlsx").write_text("my notes")
    run(*HINDCAST, "out")
    run("dispatch", "study.yaml", "--out", "out", "--no-report")
    tables = ("summary", "decisions", "sensitivity", "years", "schedule", "trips", "hire")
    tables += ("visits", "stops", "gains")
    assert set(contents("out")) == {
        *(f"{name}.csv" for name in tables),
        "run.json",
        "results.kept-1.xlsx",
    }


def test_a_table_that_the_new_run_lacks_does_not_stay():
    made_weather(end="2004-12-31 23:00").to_csv("weather.csv", index=False)
    study(strategies=[{"name": "a", "go": "learned"}])
    run(*HINDCAST, "out")
    assert "certainty.csv" in contents("out")
    study()
    run(*HINDCAST, "out")
    assert not {"certainty.csv", "wind_limits.csv"} & set(contents("out"))


def test_the_results_of_the_release_are_kept_since_their_edits_cannot_be_told():
    Path("out").mkdir()
    Path("out/run.json").write_text(json.dumps({"versions": {"wakeplan": "0.1.0"}}))
    Path("out/report.html").write_text("old")
    run(*HINDCAST, "out")
    assert contents("out")["report.kept-1.html"] == b"old" and "report.html" not in contents("out")


def test_the_drafts_of_a_killed_run_are_cleared():
    for name in (".years.csv.0a1b2c3d.draft", ".plan.ics.0a1b2c3d.draft", ".letter.draft"):
        Path(name).write_text("half")
    run(*HINDCAST, ".")
    assert [path.name for path in Path().glob(".*.draft")] == [".letter.draft"]


@on_linux
def test_an_unwritable_folder_is_found_before_the_work():
    result = run(*HINDCAST, "/proc/results")
    assert result.exit_code == 2
    assert len(result.stderr.splitlines()) == 1 and "can't write here" in result.stderr


@pytest.mark.long
@on_linux
@pytest.mark.parametrize("arguments", [["--help"], ["check", "study.yaml"]])
def test_a_closed_pipe_or_a_full_terminal_gives_no_traceback(arguments):
    reading, closed = os.pipe()
    os.close(reading)
    with Path("/dev/full").open("w") as full:
        told = [
            subprocess.run(
                [*COMMAND, *arguments], stdout=each, stderr=subprocess.PIPE, text=True
            ).stderr
            for each in (closed, full)
        ]
    os.close(closed)
    assert told == ["", "Error: No space left on device. Check the disk's free space\n"]


@pytest.mark.long
@on_linux
@pytest.mark.parametrize("arguments", [["hindcast", "--out", "out"], ["rank", "--cache", "out"]])
def test_a_disk_that_fills_up_gives_one_message(arguments):
    import resource

    run("hindcast", "study.yaml", "--out", "out")
    before = contents("out")
    result = subprocess.run(
        [*COMMAND, *arguments, "study.yaml"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)),
    )
    assert result.returncode == 2 and "Traceback" not in result.stderr
    assert "can't write here" in result.stderr
    after = {name: data for name, data in contents("out").items() if data or name[0] != "."}
    assert after == before


def test_control_characters_in_names_never_reach_the_terminal():
    name = "a\x1b[2J\x07\x9b\r\nforged"
    study(
        name=name, strategies=[{"name": name, "set_size": 1}], campaign={"hours_per_turbine": 8000}
    )
    results = [run(*HINDCAST, "out"), run("check", "study.yaml")]
    study(strategies=[{"name": "a", "vessel": name}])
    for result in (*results, run("check", "study.yaml")):
        assert not {"\x1b", "\x07", "\x9b", "\r"} & set(result.output)
        assert r"a\x1b[2J\x07\x9b\r\nforged" in result.output and "\nforged" not in result.output


@pytest.mark.long
def test_an_old_report_goes_even_without_its_record_and_someone_elses_stays():
    run("hindcast", "study.yaml", "--out", "out")
    Path("out/run.json").unlink()
    Path("report.html").write_text("mine")
    for folder in ("out", "."):
        run(*HINDCAST, folder)
    assert not {"report.html", "results.xlsx"} & set(contents("out"))
    assert contents()["report.html"] == b"mine"


@on_linux
def test_a_pipe_is_refused_as_an_output():
    os.mkfifo("pipe")
    assert "no ordinary file" in run("rank", "study.yaml", "--out", "pipe").stderr
