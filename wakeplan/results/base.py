"""The base class of all results."""

from dataclasses import dataclass, field, fields
from typing import Any

import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Findings:
    """A command's result. Its tables are DataFrames named as their files; `run` is run.json."""

    run: dict[str, Any] = field(kw_only=True)

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, pd.DataFrame)}

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}: {len(table):,} rows" for name, table in self.tables.items())
        return f"<{type(self).__name__} of {self.run['study']['name']!r} ({sizes})>"
