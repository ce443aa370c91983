"""A table of response amplitude operators: `period_s`, perhaps `heading_deg`, and the motions."""

from pathlib import Path

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading, wanted_by
from wakeplan.site.tables.read import read_table

TURNS = ("roll", "pitch")


def read_rao(
    path: Path, motions: set[str], headings_deg: Floats, frequencies: Floats
) -> dict[str, Floats]:
    """Read each motion's response amplitude operator, shaped (heading, frequency).

    Responses are in metres or degrees per metre of wave amplitude, and `frequencies` in rad/s.
    Beyond the table's periods, its first and last rows hold. A table with no headings holds for
    every heading, and one with none beyond 180 degrees is taken to be of a symmetric hull.
    """
    columns = {
        "period_s": Heading("period", "period"),
        "heading_deg": Heading("heading", "angle"),
    } | {
        name: Heading(name, "turn per metre" if name in TURNS else "shift per metre")
        for name in motions
    }
    fields = Fields(read_table(path, wanted_by(columns)), columns)
    periods = fields.numbers("period_s", required=True)
    given = (
        fields.numbers("heading_deg", required=True) % 360
        if fields.find("heading_deg")
        else 0 * periods
    )
    values = {name: fields.numbers(name, required=True) for name in sorted(motions)}
    fields.note_unused()
    known, counts = np.unique(given, return_counts=True)
    if (
        len(set(zip(periods, given, strict=True))) < max(len(periods), 2)
        or min(counts.min() - 2, periods.min(), *map(np.min, values.values())) < 0
    ):
        raise InputError(
            f"{path}: the response amplitude operators can't be used. Give two or more rows for a "
            "heading, each period once, and no negative values"
        )
    is_half = known.max() <= 180
    wanted = np.minimum(headings_deg, 360 - headings_deg) if is_half else headings_deg
    weights = [
        np.interp(wanted, known, each, period=None if is_half else 360)
        for each in np.eye(len(known))
    ]
    order = periods.argsort()
    rows = [order[given[order] == each] for each in known]
    return {
        name: np.transpose(weights)
        @ [np.interp(2 * np.pi / frequencies, periods[own], each[own]) for own in rows]
        for name, each in values.items()
    }
