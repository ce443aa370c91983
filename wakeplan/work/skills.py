"""The skills that work needs, as a study or an order list writes them."""

import re
from collections.abc import Collection
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainSerializer

from wakeplan.errors import InputError, nearest_hint
from wakeplan.model.people import Skills
from wakeplan.names import known_name
from wakeplan.notes import warn

MAX_NEEDS = 10


def needs_of(given: Any) -> Skills:
    """Skills from a mapping, a list or text: {HV: 1, rope: 2}, [HV, rope] or "HV rope:2"."""
    if isinstance(given, dict):
        pairs = [(str(skill), str(count)) for skill, count in given.items()]
    else:
        text = " ".join(map(str, given)) if isinstance(given, list | tuple) else str(given)
        words = re.findall(r"[^\s,;]+", re.sub(r"\s*:\s*", ":", text))
        pairs = [(skill, count or "1") for skill, _, count in (w.partition(":") for w in words)]
    for skill, count in pairs:
        if not (re.fullmatch(r"[^\s,;:]+", skill) and re.fullmatch(r"[1-9][0-9]?", count)):
            raise ValueError(
                f'"{skill}:{count}" is not a skill and a number of people. Write each skill as '
                "one word, as in HV rope:2"
            )
    if len(pairs) > MAX_NEEDS:
        raise ValueError(f"{len(pairs)} skills is past the limit of {MAX_NEEDS}. Give fewer")
    return _most_of_each([(skill, int(count)) for skill, count in pairs])


Needs = Annotated[Any, BeforeValidator(needs_of), PlainSerializer(dict)]


def checked_needs(needs: Skills, team: int, known: Collection[str] | None, place: str) -> Skills:
    """Check `needs` against the `team` size and the roster, and return them in its spelling.

    `known` holds the roster's skills. It is None for a site with no roster, where anyone can do
    anything.
    """
    for skill, count in needs:
        if count > team:
            raise InputError(
                f"{place}: the work needs {count} people with {skill}, in a team of {team}. "
                "Raise its technicians"
            )
        if known is not None and not known_name(skill, known):
            remedy = nearest_hint(skill, known) if known else "Add a skills column to the roster"
            raise InputError(f'{place}: no one on the roster has the skill "{skill}". {remedy}')
    if known is None:
        if needs:
            warn(
                "Some work needs skills, but the study has no roster, so anyone is taken to have "
                "them. List the technicians in crew.roster"
            )
        return ()
    return _most_of_each([(known_name(skill, known) or skill, count) for skill, count in needs])


def _most_of_each(needs: list[tuple[str, int]]) -> Skills:
    return tuple(dict(sorted(needs)).items())
