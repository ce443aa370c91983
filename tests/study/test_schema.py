"""The JSON Schema takes what `load_study` takes, and marks the usual slips."""

import json
import re
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import wakeplan
from wakeplan.site.yaml_file import read_yaml_with_lines
from wakeplan.study.schema import study_schema

ROOT = Path(__file__).parents[2]
EDITOR = Draft202012Validator(study_schema())


def marked(keys):
    return [f"{each.json_path}: {each.message:.200}" for each in EDITOR.iter_errors(keys)]


def test_every_study_of_the_project_and_its_manual_passes(tmp_path):
    Draft202012Validator.check_schema(EDITOR.schema)
    pages = "".join(path.read_text() for path in ROOT.glob("docs/*.md"))
    for at, block in enumerate(re.findall(r"```yaml\n(.*?)```", pages, re.DOTALL)):
        (tmp_path / f"{at}.yaml").write_text(block)
    patterns = ("site_data/*/study.yaml", "tests/released/studies/*.yaml")
    wakeplan.init(tmp_path / "example")
    wakeplan.init(tmp_path / "placed", at="54,6.6")
    for path in [
        *tmp_path.rglob("*.yaml"),
        *(path for each in patterns for path in ROOT.glob(each)),
    ]:
        assert marked(read_yaml_with_lines(path)[0]) == [], path


@pytest.mark.parametrize(
    "keys",
    [
        {"campain": {}},
        {"campaign": {"shift_hours": "long"}},
        {"vessels": {"boat": {"seets": 12}}},
        {"strategies": [{"go": "learned"}]},
        {"strategies": [{"name": "a", "sets": "best"}]},
        {"hire": "month"},
        {"replications": 0},
    ],
)
def test_a_slip_is_marked_as_load_study_refuses_it(keys):
    assert marked(keys)
    with pytest.raises(wakeplan.InputError):
        wakeplan.load_study(keys)


def test_init_links_it_from_both_studies(tmp_path):
    for study in (path for path in wakeplan.init(tmp_path) if path.suffix == ".yaml"):
        link = re.match(r"# yaml-language-server: \$schema=(.*)", study.read_text())[1]
        assert json.loads((tmp_path / link).read_text()) == EDITOR.schema
