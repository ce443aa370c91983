"""A plan as the JSON document that the desk stores, and as it is read back."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.results.schedule import PlanFindings
from wakeplan.simulation.morning.result import Progress
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.load import load_study

#: A column's type in the document, by NumPy's letter for its kind. Any other column is text.
_TYPES = {"M": "datetime64[s]", "b": "bool", "i": "int64", "u": "int64", "f": "float64"}
_TEXT = "object"
#: NumPy's booleans and whole numbers can't be blank, so columns with blanks take pandas's types.
_TYPES_WITH_BLANKS = {"b": "boolean", "i": "Int64"}


def document_of(plan: PlanFindings) -> bytes:
    """Encode a whole plan as JSON. Each column is stored as its type and its values, with nulls."""
    tables = {
        name: {header: _stored_column(column) for header, column in table.items()}
        for name, table in plan.tables.items()
    }
    document = {
        "run": plan.run,
        "strategy": plan.strategy.model_dump(mode="json"),
        "seasons": list(map(asdict, plan.seasons)),
        "tables": tables,
    }
    return json.dumps(document).encode()


def plan_from_document(content: bytes) -> PlanFindings:
    """Decode a stored plan, together with the study that it was made from."""
    document = json.loads(content)
    tables = {
        name: pd.DataFrame({header: _column(*stored) for header, stored in columns.items()})
        for name, columns in document["tables"].items()
    }
    return PlanFindings(
        **tables,
        run=document["run"],
        study=load_study(document["run"]["study"]),
        strategy=Strategy.model_validate(document["strategy"]),
        seasons=[Progress(**each) for each in document["seasons"]],
    )


def _stored_column(column: pd.Series) -> tuple[str, list[Any]]:
    kind, is_blank = column.dtype.kind, column.isna()
    values = column.dt.strftime("%Y-%m-%dT%H:%M:%S") if kind == "M" else column
    name = (_TYPES | _TYPES_WITH_BLANKS if is_blank.any() else _TYPES).get(kind, _TEXT)
    return name, values.astype(object).mask(is_blank, None).tolist()


def _column(type_name: str, values: list[Any]) -> Any:
    is_nullable = type_name in _TYPES_WITH_BLANKS.values()
    return pd.array(values, type_name) if is_nullable else np.array(values, type_name)
