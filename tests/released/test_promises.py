"""Programs written against the release keep working, and what it stored keeps opening."""

import json
import shutil

import pandas as pd
import pytest
import yaml
from pandas.testing import assert_frame_equal

import wakeplan
from tests.released import surface
from tests.released.record import HERE, RUNS, carry_out, outline, sheets_of

RELEASED = json.loads((HERE / "surface.json").read_text())
#: Columns of sentences, whose wording is no promise.
PROSE = ["reason"]


def assert_as_recorded(name, out):
    record = HERE / "records" / name
    facts = json.loads((record / "files.json").read_text())
    assert {path.name for path in out.glob("*")} >= set(facts["files"])
    for file, rows in facts["rows"].items():
        then, now = pd.read_csv(next(record.glob(f"{file}*"))), pd.read_csv(out / file)
        assert (file, len(now)) == (file, rows)
        then, now = (
            table.drop(columns=PROSE, errors="ignore")
            for table in (then, now.iloc[: len(then), : then.shape[1]])
        )
        assert_frame_equal(now, then, check_dtype=False, rtol=1e-6, atol=2e-6, obj=file)
    if "run" in facts:
        assert_holds(outline(json.loads((out / "run.json").read_text())), facts["run"])
    if "sheets" in facts:
        assert set(sheets_of(out / "results.xlsx")) >= set(facts["sheets"])


def assert_holds(now, then):
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value)
    elif isinstance(then, list):
        for pair in zip(now, then, strict=False):
            assert_holds(*pair)
    else:
        assert then in (now, None)


@pytest.mark.parametrize("name", RUNS)
def test_a_command_writes_what_the_release_wrote(name, tmp_path):
    assert_as_recorded(name, carry_out(name, tmp_path))


def test_every_released_function_takes_its_arguments():
    functions = surface.functions()
    assert set(wakeplan.__all__) >= set(RELEASED["names"])
    for name, parameters in RELEASED["functions"].items():
        by_place = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
        assert functions[name][: len(by_place)] == by_place
        assert [each for each in parameters if each not in functions[name]] == []
        assert all("empty" not in each[2] for each in functions[name] if each not in parameters)


def test_every_released_flag_and_key_is_there_with_its_default():
    for command, flags in RELEASED["flags"].items():
        assert set(surface.flags()[command]) >= set(flags)
    assert surface.study_keys().items() >= RELEASED["study_keys"].items()


def test_the_runs_use_every_released_command_flag_and_key():
    words = {word for line in RUNS.values() for word in line.split()}
    flags = {flag for each in RELEASED["flags"].values() for flag in each}
    assert {*RELEASED["flags"], *flags} - words == {"--cluster"}  # .ci/checks adds that one

    def keys_in(value):
        inner = value.values() if isinstance(value, dict) else value
        below = (keys_in(each) for each in inner if isinstance(each, dict | list))
        return set(value if isinstance(value, dict) else ()).union(*below)

    used = keys_in([yaml.safe_load(path.read_text()) for path in HERE.glob("studies/*.yaml")])
    assert {path.split(".")[-1] for path in RELEASED["study_keys"]} - used == set()


@pytest.fixture
def studies(tmp_path, monkeypatch):
    shutil.copytree(HERE / "studies", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(
    ("study", "top", "run"), [("plain", 2, "rank"), ("searched", 1, "rank-searched")]
)
def test_a_released_ranking_cache_is_used_as_it_is(studies, study, top, run):
    before = {path: path.read_bytes() for path in studies.glob("stored/cache/*.nc")}
    result = wakeplan.rank(f"{study}.yaml", top=top, cache="stored/cache")
    assert {each["from_cache"] for each in result.run["rankings"]} == {True}
    assert {path: path.read_bytes() for path in studies.glob("stored/cache/*.nc")} == before
    result.write_csv("out/rankings.csv")
    assert_as_recorded(run, studies / "out")


def test_the_study_in_a_released_run_record_opens_and_runs(studies):
    study = json.loads((studies / "stored/run.json").read_text())["study"]
    result = wakeplan.hindcast(study)
    assert list(result.tables)[:4] == ["summary", "years", "schedule", "trips"]
    result.write("out")
    assert_as_recorded("hindcast", studies / "out")
