"""What the result of every command has in common."""

import json
import os
from dataclasses import dataclass, field, fields
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from wakeplan.report.csv import write_csv
from wakeplan.report.folder import Writer, write_files


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Its tables are DataFrames named as their files; `run` is the content of run.json."""

    run: dict[str, Any] = field(kw_only=True)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {
            name: value
            for name, value in values.items()
            if isinstance(value, pd.DataFrame) and name[0] != "_"
        }

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the command's files in `folder`, and return their paths."""
        return write_files(Path(folder), self._writers(), map(Path, self.run["inputs"]))

    def _writers(self) -> dict[str, Writer]:
        writers: dict[str, Writer] = {
            f"{name}.csv": partial(write_csv, table) for name, table in self.tables.items()
        }
        record = json.dumps(self.run, indent=2, ensure_ascii=False) + "\n"
        return writers | {"run.json": lambda path: path.write_text(record, encoding="utf-8")}

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {len(table):,} rows" for name, table in self.tables.items())
        return f"<{type(self).__name__} of {self.run['study']['name']!r} ({sizes})>"
