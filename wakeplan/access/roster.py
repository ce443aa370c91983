"""The roster: who is on duty on which day and shift, and what teams they can form."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from wakeplan.arrays import Bools, Dates
from wakeplan.model.people import Skills, Technician
from wakeplan.site.calendar import is_in_any, whole_days_of

#: How many people hold each set of skills.
SkillCounts = frozenset[tuple[frozenset[str], int]]


@dataclass(frozen=True, eq=False)
class Roster:
    people: tuple[Technician, ...]

    @cached_property
    def by_name(self) -> dict[str, Technician]:
        return {each.name: each for each in self.people}

    @cached_property
    def skills(self) -> list[str]:
        return sorted({skill for each in self.people for skill in each.skills})

    def works(self, *shifts: str) -> Bools:
        """Whether each technician may work any of the named shifts, as (person,)."""
        return np.array([each.shift in ("", *shifts) for each in self.people])

    def is_on_rota(self, dates: Dates) -> Bools:
        """Whether the rota has each technician at work, and so paid, as (person, day)."""
        days = dates.astype(int)
        rotas = [
            np.take(each.rota, (days - each.first_day) % len(each.rota)) for each in self.people
        ]
        return np.array(rotas, bool).reshape(len(self.people), len(days))

    def is_on_duty(self, dates: Dates) -> Bools:
        """Whether each technician is on the rota and not away all day, as (person, day)."""
        is_away = [is_in_any(dates, whole_days_of(each.away)) for each in self.people]
        return self.is_on_rota(dates) & ~np.array(is_away)


def can_form_team(people: Iterable[Technician], size: int, needs: Skills) -> bool:
    """Whether a team of `size` from `people` can hold all the skills in `needs`.

    One person may supply several skills.
    """
    wanted = {skill for skill, _ in needs}
    counts = Counter(each.skills & wanted for each in people)
    return counts.total() >= size and _covers(frozenset(counts.items()), size, needs)


@lru_cache(maxsize=10_000)
def _covers(people: SkillCounts, seats: int, needs: Skills) -> bool:
    """Whether at most `seats` of the `people` hold all the skills in `needs`.

    It tries each kind of person who holds the first skill, and then looks for the rest.
    """
    if not needs:
        return True
    for skills, count in people if seats else ():
        if count and needs[0][0] in skills:
            others = people - {(skills, count)} | {(skills, count - 1)}
            unmet = tuple((s, left) for s, n in needs if (left := n - (s in skills)) > 0)
            if _covers(others, seats - 1, unmet):
                return True
    return False
