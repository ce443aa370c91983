"""docs/study.md lists every key with its true default."""

import re
from pathlib import Path

from pydantic import BaseModel

from wakeplan import load_study
from wakeplan.study.model import Study

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "study.md").read_text() + (DOCS / "forecast-errors.md").read_text()


def keys_of(annotation, seen):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            seen.add(name)
            keys_of(field.annotation, seen)
    for inner in getattr(annotation, "__args__", ()):
        keys_of(inner, seen)
    return seen


def test_the_defaults_shown_are_the_defaults(tmp_path):
    (tmp_path / "Study.yaml").write_text(re.search(r"```yaml\n(.*?)```", PAGE, re.DOTALL)[1])
    assert load_study(tmp_path / "Study.yaml").model_dump() == load_study({}).model_dump()


def test_every_key_is_documented():
    assert {key for key in keys_of(Study, set()) if not re.search(rf"\b{key}(:|`)", PAGE)} == set()
