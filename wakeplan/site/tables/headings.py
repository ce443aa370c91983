"""The columns that a reader knows, and the headers that each may have."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from wakeplan.site.tables.marks import unit_ending
from wakeplan.site.tables.table import Wanted, header_key, same_header
from wakeplan.site.tables.zones import without_zone

#: The dimension of a column of dates or times.
TIME = "time"
_NO_LETTERS = re.compile(r"[\d\s.,;:+-]+")


@dataclass(frozen=True)
class Heading:
    """A column that a reader knows, and the headers that it may have.

    `names` lists the headers, the likeliest first. In a file, a unit or a zone may follow each.
    """

    names: str
    dimension: str = ""
    #: A pattern that finds the lines above the table about this column. The default is its names.
    topic: str = ""
    #: A pattern for the words, other than a unit, that are understood in the header's brackets.
    known: str = ""
    #: Whether the column would change the result, so that a similar, unused header gets a warning.
    matters: bool = False

    def rank(self, header: str) -> int | None:
        """The index in `names` of the name that `header` spells; None if it spells none."""
        if _NO_LETTERS.fullmatch(header):  # the search for a header asks about every data cell
            return None
        names = self.names.replace("_", "").split()
        keys = [header_key(header)]
        if self.dimension == TIME:
            keys.append(header_key(without_zone(header)))
        elif self.dimension:
            bare = re.sub(self.known or "$", " ", header.replace("_", " "), flags=re.IGNORECASE)
            keys += [unit_ending(each, self.dimension)[0] for each in (header, bare)]
        spellings = (key.replace("_", "") for key in keys)
        return next((names.index(each) for each in spellings if each in names), None)


#: A column that gives the unit of each row's duration, as SAP's lists have.
UNIT_COLUMN = Heading("unit units un uom unit_of_measure duration_unit norm_duratn_un")


def wanted_by(headings: Mapping[str, Heading], chosen: Mapping[str, str] | None = None) -> Wanted:
    """Make a test of whether a header fits one of `headings`, or is `chosen` in the study."""
    has_durations = any(each.dimension == "duration" for each in headings.values())
    known = [*headings.values(), *[UNIT_COLUMN] * has_durations]
    return lambda header: (
        any(each.rank(header) is not None for each in known)
        or any(same_header(header, each) for each in (chosen or {}).values())
    )
