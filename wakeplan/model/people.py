"""The technicians of a site, and the duty that each has last done."""

from typing import NamedTuple

#: Each skill that a team needs, with how many of its people must hold it.
Skills = tuple[tuple[str, int], ...]


class Technician(NamedTuple):
    """A person on the roster. A site with no roster only counts heads."""

    name: str
    skills: frozenset[str] = frozenset()
    #: Whether each day of the rota is a working day. The rota repeats from `first_day`.
    rota: tuple[bool, ...] = (True,)
    first_day: int = 0
    #: The name of their shift; empty for someone who works whichever is needed.
    shift: str = ""
    #: The start and the end of each absence, as dates or as times.
    away: tuple[tuple[str, str], ...] = ()


class Duty(NamedTuple):
    """Someone's trips in one shift, from the first departure to the last return."""

    #: The shift's date, counted from 1970, and its place among the site's shifts.
    day: int
    shift: int
    #: The first departure and the last return, in minutes from 1970.
    began: int
    ended: int
    #: The berth of the vessel that made the duty's last trip.
    berth: int
    #: The technician's minutes at sea in this and all earlier duties, used to share work fairly.
    minutes_so_far: int


def skills_in_words(skills: Skills) -> str:
    """Skills written as in an order's `needs` cell, such as "HV rope:2"."""
    return " ".join(name if count == 1 else f"{name}:{count}" for name, count in skills)
