"""Naming the crew of each voyage and the team of each stay.

People who are alike in the skills that the shift needs, and in the vessels that they can join, form
a *class*. An integer program chooses how many of each class go where: as few people as will do, and
of those the ones who have been at sea least.
"""

import math
from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

from wakeplan.integer_program import IntegerProgram
from wakeplan.model.minutes import LONG_AGO
from wakeplan.model.voyage import Stay, Voyage
from wakeplan.planner.people_on_hand import Person
from wakeplan.planner.shift_access import ShiftAccess

#: The cost of each skill that a team member holds, so that skilled technicians go to the teams that
#: need them.
SKILL_IN_TEAM = 0.01
#: When not every stay can have a team, a stay at a fault counts as this many other stays.
FAULT_WEIGHT = 100


class PeopleClass(NamedTuple):
    """Technicians who are interchangeable: they have the same skills and possible voyages."""

    skills: frozenset[str]
    #: The berths of the voyages that they can be on, and whether they are on that one already.
    berths: tuple[int, ...]
    is_aboard: bool


class CrewChoice:
    """Chooses the technicians for each voyage's crew and each stay's team, from the roster."""

    def __init__(self, access: ShiftAccess, voyages: list[Voyage]) -> None:
        self.access, self.voyages = access, voyages
        #: By berth, the stays whose teams are out or are yet to land, in the order that they land.
        self.stays = {
            voyage.berth: sorted(
                (each for each in voyage.stays if each not in access.starts[voyage.berth].fetched),
                key=lambda each: each.drop_off,
            )
            for voyage in voyages
        }
        needed = {skill for own in self.stays.values() for stay in own for skill, _ in stay.skills}
        #: The names in each class, and each name's turn to go to sea.
        self.names: dict[PeopleClass, list[str]] = {}
        self.turn: dict[str, int] = {}
        for person in access.people.named or ():
            name, skills = person.technician.name, person.technician.skills & needed
            aboard = tuple(each.berth for each in voyages if name in each.people)
            if berths := aboard or tuple(v.berth for v in voyages if self._can_join(person, v)):
                self.names.setdefault(PeopleClass(skills, berths, bool(aboard)), []).append(name)
                self.turn[name] = len(self.turn)

    def _can_join(self, person: Person, voyage: Voyage) -> bool:
        is_free = person.free[0] <= voyage.departs and voyage.returns <= person.free[1]
        is_at_hand = person.berth in (None, voyage.berth) and self.access.takes_people_on(
            voyage.berth
        )
        return is_free and is_at_hand

    def named(self) -> list[Voyage] | None:
        """The voyages with named crews and teams; None if the technicians can't fill every team."""
        if not (counts := self._solve(must_staff_all=True)):
            return None
        waiting, crews = {kind: [*names] for kind, names in self.names.items()}, []
        for voyage in self.voyages:
            taken = {kind: counts["aboard", kind, voyage.berth] for kind in waiting}
            crews.append(
                {kind: [waiting[kind].pop(0) for _ in range(n)] for kind, n in taken.items()}
            )
        for voyage, crew in zip(self.voyages, crews, strict=True):  # spares against seasickness
            for kind in (each for each in waiting if voyage.berth in each.berths):
                while waiting[kind] and sum(map(len, crew.values())) < voyage.technicians:
                    crew[kind].append(waiting[kind].pop(0))
        return [self._with_teams(*each, counts) for each in zip(self.voyages, crews, strict=True)]

    def stay_to_give_up(self) -> Stay:
        """The least urgent stay left without a team when as many as possible are staffed."""
        counts = self._solve(must_staff_all=False)
        stays = [
            (berth, at, stay) for berth, own in self.stays.items() for at, stay in enumerate(own)
        ]
        new = [
            (counts["staffed", b, at], _weight(s), -s.drop_off, n)
            for n, (b, at, s) in enumerate(stays)
            if not s.people
        ]
        return stays[min(new)[-1]][-1]

    def _solve(self, must_staff_all: bool) -> Counter[Hashable]:
        program = IntegerProgram()
        for kind, names in self.names.items():
            aboard = {("aboard", kind, berth): 1 for berth in kind.berths}
            for each in aboard:
                program.variable(each, least=len(names) * kind.is_aboard, most=len(names))
            for name in names:  # one more person costs more than any unfairness
                cost = (len(self.turn) ** 2 + self.turn[name]) * must_staff_all
                program.variable(name, cost, most=1, is_whole=False)
            program.require(aboard | dict.fromkeys(names, -1), 0, 0)
        for berth in self.stays:
            self._require_teams(program, berth, must_staff_all)
        joining = [
            name for kind, names in self.names.items() if not kind.is_aboard for name in names
        ]
        program.require(dict.fromkeys(joining, 1), most=self.access.people.ashore)
        found = program.solve(gap=0, time_limit_s=math.inf)
        return Counter({name: round(value) for name, value in found[0].items()} if found else {})

    def _require_teams(self, program: IntegerProgram, berth: int, must_staff_all: bool) -> None:
        """Require that each team has its size and skills, and that the teams make up the crew."""
        kinds, stays = [each for each in self.names if berth in each.berths], self.stays[berth]
        aboard = sum(len(self.names[kind]) for kind in kinds if kind.is_aboard)
        seats = max(self.access.logistics.seats[berth], aboard)
        program.require({("aboard", kind, berth): 1 for kind in kinds}, most=seats)
        for at, stay in enumerate(stays):
            staffed = "staffed", berth, at
            program.variable(staffed, -_weight(stay), must_staff_all and not stay.people, 1)
            for kind in kinds:
                landed = len({*stay.people} & {*self.names[kind]})
                cost, most = SKILL_IN_TEAM * len(kind.skills), landed if stay.people else math.inf
                program.variable(("team", kind, berth, at), cost, landed, most)
            if stay.people:
                continue
            team = {("team", kind, berth, at): 1 for kind in kinds}
            program.require(team | {staffed: -stay.technicians}, 0, 0)
            for skill, count in stay.skills:
                holders = {("team", kind, berth, at): 1 for kind in kinds if skill in kind.skills}
                program.require(holders | {staffed: -count}, least=0)
            for kind in kinds:
                out = (n for n, each in enumerate(stays[: at + 1]) if each.pick_up > stay.drop_off)
                teams_out = {("team", kind, berth, n): 1 for n in out}
                program.require(teams_out | {("aboard", kind, berth): -1}, most=0)

    def _with_teams(
        self, voyage: Voyage, crew: dict[PeopleClass, list[str]], counts: Counter[Hashable]
    ) -> Voyage:
        """The voyage with its named crew and teams. A team that is fetched stays together."""
        fetched, named = self.access.starts[voyage.berth].fetched, {}
        back_at = {
            name: s.pick_up for s in sorted(fetched, key=lambda s: s.pick_up) for name in s.people
        }
        for at, stay in enumerate(self.stays[voyage.berth]):
            team = [*stay.people]
            for kind, names in crew.items() if not team else ():
                free = (name for name in names if back_at.get(name, LONG_AGO) <= stay.drop_off)
                by_last_stay = sorted(free, key=lambda name: -back_at.get(name, LONG_AGO))
                team += by_last_stay[: counts["team", kind, voyage.berth, at]]
            back_at |= dict.fromkeys(team, stay.pick_up)
            named[id(stay)] = stay._replace(people=tuple(sorted(team)))
        people = tuple(sorted(name for names in crew.values() for name in names))
        stays = tuple(named.get(id(each), each) for each in voyage.stays)
        return voyage._replace(technicians=len(people), people=people, stays=stays)


def _weight(stay: Stay) -> int:
    return FAULT_WEIGHT if any(order.job.is_fault for order, _ in stay.work) else 1
