"""The shifts of a site's working day. Times are minutes after the midnight of a shift's date."""

from collections.abc import Mapping
from typing import NamedTuple

from wakeplan.site.calendar import clock_of, hours_of

MAX_SHIFTS = 6
_DAY = 24 * 60


class Shift(NamedTuple):
    """A shift: the time of day in which vessels may be out, in minutes after midnight.

    A shift that crosses midnight closes past the 24th hour.
    """

    name: str
    opens: int
    closes: int

    @classmethod
    def between(cls, name: str, start: str, end: str) -> "Shift":
        opens, closes = round(60 * hours_of(start)), round(60 * hours_of(end))
        return cls(name, opens, closes if closes > opens else closes + _DAY)

    @property
    def in_words(self) -> str:
        return f"{self.name} ({clock_of(self.opens / 60)} to {clock_of(self.closes / 60)})"

    def overlaps(self, other: "Shift") -> bool:
        """Whether two shifts share a minute, on one date or on dates that follow each other."""
        return any(
            self.opens < other.closes + days and other.opens + days < self.closes
            for days in (-_DAY, 0, _DAY)
        )


def shifts_of(times: Mapping[str, tuple[str, str]]) -> tuple[Shift, ...]:
    """The shifts of `site.shifts`, in the order in which the study lists them."""
    return tuple(Shift.between(name, *each) for name, each in times.items())
