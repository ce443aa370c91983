"""The manual's code blocks and the notebooks run as written."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import wakeplan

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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_runs_and_its_links_lead_somewhere(page, folder):
    text, folder = page.read_text(), folder / page.stem
    folder.mkdir()
    for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "yaml":
            (folder / "block.yaml").write_text(code)
            wakeplan.load_study(folder / "block.yaml")
        elif language in ("sh", "python") and not any(mark in code for mark in RUN_ELSEWHERE):
            subprocess.run(
                ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code],
                cwd=folder,
                check=True,
            )
    assert [
        link for link in re.findall(r"\]\(([^)#:]+)[)#]", text) if not (page.parent / link).exists()
    ] == []


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.name)
def test_a_notebook_runs_and_draws(path, folder, monkeypatch):
    assert path.stat().st_size < 1_000_000
    assert '"image/png"' in path.read_text(), "store it with its pictures"
    monkeypatch.delenv("MPLBACKEND")
    notebook = NotebookClient(
        nbformat.read(path, 4), resources={"metadata": {"path": folder}}
    ).execute()
    assert any(
        "image/png" in output.get("data", {})
        for cell in notebook.cells
        for output in cell.get("outputs", [])
    )


def test_the_script_remakes_every_picture_of_the_desk(tmp_path):
    subprocess.run([sys.executable, "-m", "docs.make_screenshots", tmp_path], cwd=ROOT, check=True)
    pictures = {each.name for each in ROOT.glob("docs/desk-*.png")}
    assert pictures and {each.name for each in tmp_path.iterdir()} == pictures
