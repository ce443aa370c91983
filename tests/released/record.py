"""Run the commands of runs.yaml, and keep what they wrote: `python -m tests.released.record NAME`.

Only for a result that was corrected on purpose, and that docs/upgrading.md lists.
"""

import contextlib
import gzip
import json
import shutil
import sys
import tempfile
from pathlib import Path

import openpyxl
import yaml

from tests.helpers import run

HERE = Path(__file__).parent
RUNS = yaml.safe_load((HERE / "runs.yaml").read_text())
#: Longer tables are kept packed, and only up to so many rows.
PLAIN_ROWS, MOST_ROWS = 120, 2000


def carry_out(name, folder, *more_flags):
    """The folder that the run wrote in."""
    shutil.copytree(HERE / "studies", folder, dirs_exist_ok=True)
    with contextlib.chdir(folder):
        outcome = run(*RUNS[name].split(), *more_flags)
    assert outcome.exit_code == 0, outcome.output
    return folder / "out"


def outline(value):
    """The keys of a JSON value, with the kind of each value."""
    if isinstance(value, dict):
        return {key: outline(each) for key, each in value.items()}
    if isinstance(value, list):
        return [outline(each) for each in value[:1]]
    return {str: "text", bool: "truth", type(None): None}.get(type(value), "number")


def sheets_of(path):
    return openpyxl.load_workbook(path).sheetnames


def record(name):
    target = HERE / "records" / name
    shutil.rmtree(target, ignore_errors=True)
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as folder:
        out = carry_out(name, Path(folder))
        files = sorted(path for path in out.glob("*") if not path.name.startswith("."))
        facts = {"files": [path.name for path in files], "rows": {}}
        for path in files:
            if path.suffix == ".csv":
                lines = path.read_bytes().splitlines(keepends=True)
                facts["rows"][path.name] = len(lines) - 1
                kept = b"".join(lines[: MOST_ROWS + 1])
                if len(lines) > PLAIN_ROWS:
                    (target / f"{path.name}.gz").write_bytes(gzip.compress(kept, mtime=0))
                else:
                    (target / path.name).write_bytes(kept)
            elif path.name == "run.json":
                facts["run"] = outline(json.loads(path.read_text()) | {"inputs": {}, "study": {}})
            elif path.name == "results.xlsx":
                facts["sheets"] = sheets_of(path)
    (target / "files.json").write_text(json.dumps(facts) + "\n")


if __name__ == "__main__":
    for each in sys.argv[1:]:
        record(each)
