"""The manual's code blocks, its pictures' scripts and the notebooks run as written."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import wakeplan
from tests import open_meteo
from tests.desk.sites import served

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
#: Set-up is what .ci/run itself does; benchmarks and clusters have their own runs.
RUN_ELSEWHERE = ("python3 -m venv", "benchmarks/", "dask ", ".ci/run")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
        patch.setenv("WAKEPLAN_CACHE", str(folder / "cache"))
        patch.setenv("MPLBACKEND", "agg")
        yield folder


def run_block(language, code, folder):
    if language == "yaml":
        (folder / "block.yaml").write_text(code)
        wakeplan.load_study(folder / "block.yaml")
    elif language == "sh" and code.startswith("wakeplan serve"):
        with served(folder, *shlex.split(code)[2:]) as (_, client):
            assert client.get("/").status_code == 200
    elif language in ("sh", "python") and not any(mark in code for mark in RUN_ELSEWHERE):
        command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
        subprocess.run(command, cwd=folder, check=True)
    elif language == "text":
        commands = re.findall(r"^wakeplan .*", code, re.MULTILINE)
        assert all(re.search("[A-Z]{4}", each) for each in commands), "make it an sh block"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_runs_and_its_links_lead_somewhere(page, folder, monkeypatch):
    text, folder = page.read_text(), folder / page.stem
    folder.mkdir()
    with open_meteo.running(open_meteo.Service()) as address:
        monkeypatch.setenv("WAKEPLAN_OPEN_METEO_URL", address)
        for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
            run_block(language, code, folder)
    assert [
        link for link in re.findall(r"\]\(([^)#:]+)[)#]", text) if not (page.parent / link).exists()
    ] == []


def test_the_manuals_index_links_every_page():
    index = (ROOT / "docs/index.md").read_text()
    assert [page.name for page in PAGES[1:] if f"]({page.name})" not in index] == ["index.md"]


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.name)
def test_a_notebook_runs_and_draws(path, folder, monkeypatch):
    assert path.stat().st_size < 1_000_000
    assert '"image/png"' in path.read_text(), "store it with its pictures"
    monkeypatch.delenv("MPLBACKEND")
    notebook = NotebookClient(
        nbformat.read(path, 4), resources={"metadata": {"path": path.parent}}
    ).execute()
    assert any(
        "image/png" in output.get("data", {})
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    )


@pytest.mark.parametrize(
    ("script", "is_of_desk"), [("make_screenshots", True), ("make_figures", False)]
)
def test_a_script_remakes_every_picture(folder, tmp_path, script, is_of_desk):
    subprocess.run([sys.executable, "-m", f"docs.{script}", tmp_path], cwd=ROOT, check=True)
    every = {each.name for each in ROOT.glob("docs/*.png")}
    pictures = {name for name in every if name.startswith("desk-") == is_of_desk}
    assert pictures and {each.name for each in tmp_path.iterdir()} == pictures
