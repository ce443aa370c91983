"""Programs written against a release keep working, and what it stored keeps opening."""

import gzip
import json
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest
import yaml
from matplotlib.figure import Figure
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import long_but_for
from tests.released import surface
from tests.released.record import (
    HERE,
    RELEASES,
    RUNS,
    RUNS_OF,
    carry_out,
    facts_in,
    kept_rows,
    outline,
    read_table,
    recorded_table,
    records_of,
    sheets_of,
)

SURFACE_OF = {each: json.loads((HERE / each / "surface.json").read_text()) for each in RELEASES}
NEWEST = SURFACE_OF[RELEASES[-1]]
#: The `study` of a run.json, each named after its run.
STORED_STUDIES = sorted(HERE.glob("studies/stored-0.2.0/run-studies/*.json.gz"))
#: Columns of sentences, whose wording is no promise.
PROSE = ["reason", "message"]


def assert_as_recorded(name, out):
    """Each release's columns follow those of the release before."""
    columns_before = Counter()
    for record in records_of(name):
        facts = facts_in(record)
        assert {path.name for path in out.glob("*")} >= set(facts["files"])
        for file, rows in facts["rows"].items():
            then, now = recorded_table(record, file), read_table(out / file)
            assert (file, len(now)) == (file, rows)
            first = columns_before[file]
            columns_before[file] += then.shape[1]
            now = kept_rows(now, facts, file).iloc[:, first : columns_before[file]]
            then, now = (table.drop(columns=PROSE, errors="ignore") for table in (then, now))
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


@pytest.mark.parametrize("name", long_but_for(RUNS, quick=RUNS_OF["0.1.0"]))
def test_a_command_writes_what_the_release_wrote(name, tmp_path):
    assert_as_recorded(name, carry_out(name, tmp_path))


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_function_takes_its_arguments(release):
    functions = surface.functions()
    assert set(wakeplan.__all__) >= set(SURFACE_OF[release]["names"])
    assert all(hasattr(wakeplan, name) for name in SURFACE_OF[release]["names"])
    for name, parameters in SURFACE_OF[release]["functions"].items():
        by_place = [each for each in parameters if each[1] not in ("KEYWORD_ONLY", "VAR_KEYWORD")]
        assert functions[name][: len(by_place)] == by_place
        assert [each for each in parameters if each not in functions[name]] == []
        assert all("empty" not in each[2] for each in functions[name] if each not in parameters)


@pytest.mark.parametrize("release", RELEASES)
def test_every_released_flag_and_key_is_there_with_its_default(release):
    released = SURFACE_OF[release]
    for command, flags in released["flags"].items():
        assert set(surface.flags()[command]) >= set(flags)
    assert surface.flag_defaults().items() >= released.get("flag_defaults", {}).items()
    assert surface.study_keys().items() >= released["study_keys"].items()


def keys_in(value, released, place=""):
    """The dotted paths of a study's keys, less the names that a user chose, such as a vessel's."""
    if isinstance(value, list):
        for each in value:
            yield from keys_in(each, released, place)
    elif isinstance(value, dict):
        for name, each in value.items():
            path = f"{place}{name}"
            if path in released:
                yield path
            yield from keys_in(each, released, f"{path}." if path in released else place)


def test_the_runs_use_every_released_command_flag_key_and_function():
    assert len(RUNS) == sum(map(len, RUNS_OF.values())), "two releases' runs share a name"
    words = {word for line in RUNS.values() for word in line.split()}
    programs = "".join((HERE / "studies" / each).read_text() for each in words if ".py" in each)
    files = re.findall(r"[\w-]+\.yaml", " ".join([*words, programs]))
    studies = [yaml.safe_load((HERE / "studies" / each).read_text()) for each in set(files)]
    for released in SURFACE_OF.values():
        flags = {flag for each in released["flags"].values() for flag in each}
        assert {*released["flags"], *flags} - words == {"--cluster"}  # .ci/checks adds that one
        keys = set(released["study_keys"])
        assert keys - set(keys_in(studies, keys)) == set()
        # A command calls the function of its name.
        functions = {name for name in released["functions"] if name.islower() and "." not in name}
        assert functions - words - set(re.findall(r"wakeplan\.(\w+)\(", programs)) == set()


@pytest.mark.parametrize("example", NEWEST["examples"])
def test_a_released_example_opens(example):
    assert isinstance(wakeplan.load_study(example=example), wakeplan.Study)


def test_bad_input_is_still_a_value_error():
    with pytest.raises(wakeplan.InputError) as caught:
        wakeplan.load_study({"replications": 0})
    assert isinstance(caught.value, ValueError)


@pytest.fixture
def studies(tmp_path, monkeypatch):
    shutil.copytree(HERE / "studies", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


#: By class: a quick way to such a result, and the plots that take it.
RESULTS = {
    "CharterResult": (lambda: wakeplan.charter("network.yaml", jobs=1), "charter_search"),
    "CheckResult": (lambda: wakeplan.check("cached.yaml"), "wind_rose workable_days"),
    "DispatchResult": (
        lambda: wakeplan.dispatch("site.yaml", jobs=1),
        "crew_success success_by_weather",
    ),
    "HindcastResult": (
        lambda: wakeplan.hindcast("cached.yaml", jobs=1),
        "calendar crew_success farm_map loss_by_direction losses_by_year progress strategies "
        "wind_rose workable_days",
    ),
    "LifetimeResult": (
        lambda: wakeplan.lifetime("berths.yaml", jobs=1),
        "availability cost_by_category durations step_waits",
    ),
    "PlanResult": (lambda: wakeplan.plan("campaign.yaml", "week.csv", jobs=1), "coming_days"),
    "RankResult": (lambda: wakeplan.rank("cached.yaml", jobs=1), "farm_map loss_by_direction"),
    "SizeResult": (lambda: wakeplan.size("life-work.yaml", jobs=1), "cost_by_category"),
    "SweepResult": (lambda: wakeplan.sweep("cached.yaml", {"price": [50]}, jobs=1), "sweep"),
}


@pytest.mark.long
@pytest.mark.parametrize("name", NEWEST["tables"])
def test_a_result_has_its_released_tables_and_plots(studies, name):
    make, plots = RESULTS[name]
    result = make()
    assert isinstance(result, getattr(wakeplan, name))
    assert isinstance(result.run, dict)
    written = result.write("out", report=False)
    for table in NEWEST["tables"][name]:
        assert getattr(result, table) is result.tables.get(table)
        assert (Path("out", f"{table}.csv") in written) == (table in result.tables)
    if name == "HindcastResult":
        assert isinstance(result.study, wakeplan.Study)
    for plot in plots.split():
        axes = Figure().subplots()
        assert getattr(wakeplan.plots, plot)(result, axes) is axes


def test_every_released_plot_is_drawn():
    drawn = {f"plots.{plot}" for _, plots in RESULTS.values() for plot in plots.split()}
    assert {name for name in NEWEST["functions"] if name.startswith("plots.")} == drawn


@pytest.mark.parametrize(
    ("stored", "study", "top", "run"),
    [
        ("stored", "plain", 2, "rank"),
        ("stored", "searched", 1, "rank-searched"),
        ("stored-0.2.0", "cached", 2, "rank-cached"),
        ("stored-0.2.0", "cached-searched", 1, "rank-cached-searched"),
    ],
)
def test_a_released_ranking_cache_is_used_as_it_is(studies, stored, study, top, run):
    before = {path: path.read_bytes() for path in studies.glob(f"{stored}/cache/*.nc")}
    result = wakeplan.rank(f"{study}.yaml", top=top, cache=f"{stored}/cache")
    assert {each["from_cache"] for each in result.run["rankings"]} == {True}
    assert {path: path.read_bytes() for path in studies.glob(f"{stored}/cache/*.nc")} == before
    result.write_csv("out/rankings.csv")
    assert_as_recorded(run, studies / "out")


@pytest.mark.long
def test_a_released_folder_of_solved_arrays_does_no_harm(studies):
    assert list(studies.glob("stored-0.2.0/cache/solved/*.npz"))
    result = wakeplan.hindcast("cached.yaml", cache="stored-0.2.0/cache")
    assert [each for each in result.run["warnings"] if "solved" in each] == []
    result.write("out", report=False)
    assert_as_recorded("cached", studies / "out")


@pytest.mark.long
def test_the_study_in_a_released_run_record_opens_and_runs(studies):
    study = json.loads((studies / "stored/run.json").read_text())["study"]
    result = wakeplan.hindcast(study)
    assert list(result.tables)[:4] == ["summary", "years", "schedule", "trips"]
    result.write("out")
    assert_as_recorded("hindcast", studies / "out")


@pytest.mark.long
@pytest.mark.parametrize(
    ("file", "run"),
    [
        ("results/run.json", "cached"),
        *((f"run-studies/{path.name}", path.name.split(".")[0]) for path in STORED_STUDIES),
    ],
)
def test_the_study_in_a_released_run_record_repeats_its_run(studies, file, run):
    stored = (studies / "stored-0.2.0" / file).read_bytes()
    study = json.loads(gzip.decompress(stored) if file.endswith(".gz") else stored)["study"]
    command = getattr(wakeplan, RUNS[run].split()[0])
    command(study, jobs=1).write("out", report=False)
    assert_as_recorded(run, studies / "out")


@pytest.mark.long
def test_the_study_in_a_released_plan_record_plans_over_that_plan(studies):
    """The files of the stored plan are known by their digests, so none is kept as a user's own."""
    folder = studies / "stored-0.2.0/plan"
    study = json.loads((folder / "run.json").read_text())["study"]
    wakeplan.plan(study, "week.csv", orders="orders-work.csv", done="log-work.csv").write(folder)
    # The stored run.json itself counts as edited, since its paths were made relative.
    assert {path.name for path in folder.glob("*.kept-*")} <= {"run.kept-1.json"}
    assert_as_recorded("plan-routed", folder)
