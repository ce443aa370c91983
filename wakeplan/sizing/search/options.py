"""The options of a sizing search: what a site might hold, and which options are neighbours."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations, product
from typing import Annotated, Any, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from wakeplan.access.vessel import Crew, Vessel
from wakeplan.errors import InputError
from wakeplan.names import known_name
from wakeplan.settings import KeyFault, Settings, as_list
from wakeplan.site.shifts import MAX_SHIFTS, Shift
from wakeplan.strategies.strategy import MAX_VESSELS, Strategy

MAX_OPTIONS = 5000


def _as_range(given: Any) -> Any:
    """Read a range as [fewest, most]. A single number is both the fewest and the most."""
    ends = as_list(given)
    if len(ends) > 2 or any(isinstance(each, bool) for each in ends):
        raise ValueError("give the fewest and the most, as in [1, 4], or one number")
    return [*ends, *ends][:2]


def _in_order(ends: tuple[int, int]) -> tuple[int, int]:
    if ends[0] > ends[1]:
        raise ValueError(f"the fewest comes first. Write [{ends[1]}, {ends[0]}]")
    return ends


Count = Annotated[int, Field(ge=0, le=100_000)]
Range = Annotated[tuple[Count, Count], BeforeValidator(_as_range), AfterValidator(_in_order)]
ShiftNames = Annotated[
    tuple[str, ...], BeforeValidator(as_list), Field(min_length=1, max_length=MAX_SHIFTS)
]


class OptionSettings(Settings):
    """The study's `sizing.options` section. Whatever it leaves out stays as the study has it."""

    #: The fewest and the most vessels of each type. The types named make up the whole fleet.
    vessels: dict[str, Range] = Field(default={})
    #: The fewest and the most technicians in each shift, tried in steps of
    #: `crew.technicians_per_turbine`.
    technicians: Range | None = None
    #: Each entry names the shifts that all vessels of an option work.
    shifts: Annotated[tuple[ShiftNames, ...], BeforeValidator(as_list)] = ()

    @model_validator(mode="after")
    def _has_a_choice(self) -> "OptionSettings":
        if not (self.vessels or self.technicians or self.shifts):
            raise ValueError("nothing is left to choose. Give vessels, technicians or shifts")
        most = sum(each for _, each in self.vessels.values())
        if self.vessels and not 0 < most <= MAX_VESSELS:
            raise KeyFault(
                f"the largest fleet has {most:,} vessels, where the limit is 1 to {MAX_VESSELS}. "
                "Change the upper end of each type's range",
                "vessels",
            )
        return self


class Option(NamedTuple):
    """One choice of vessels, technicians and shifts for a site to hold."""

    #: The option's vessels, as (type, number) pairs.
    fleet: tuple[tuple[str, int], ...]
    #: The technicians in each shift; None for a full set of teams on each vessel.
    technicians: int | None
    #: The shifts that all the option's vessels work; empty if each works its own.
    shifts: tuple[str, ...]

    @property
    def in_words(self) -> str:
        parts = [" and ".join(f"{count} {name}" for name, count in self.fleet) or "no vessel"]
        if self.technicians is not None:
            in_each = " a shift" if len(self.shifts) > 1 else ""
            parts.append(f"{self.technicians} technicians{in_each}")
        if self.shifts:
            parts.append(" and ".join(self.shifts))
        return ", ".join(parts)

    def crew(self, crew: Crew) -> Crew:
        """The study's `crew`, as this option has it."""
        return crew.model_copy(update={"technicians": self.technicians})

    def vessel(self, vessel: Vessel) -> Vessel:
        """One of the study's vessels, as this option has it."""
        return vessel.model_copy(update={"shifts": self.shifts}) if self.shifts else vessel


@dataclass(frozen=True, eq=False)
class OptionSpace:
    """Every option that `sizing.options` allows, around the study's last strategy."""

    settings: OptionSettings
    study_strategy: Strategy
    vessels: dict[str, Vessel]
    crew: Crew
    site_shifts: tuple[Shift, ...]

    @cached_property
    def vessel_counts(self) -> dict[str, range]:
        held = {name: (count, count) for name, count in Counter(self.study_strategy.vessel).items()}
        ranges = self.settings.vessels or held
        return {name: range(fewest, most + 1) for name, (fewest, most) in ranges.items()}

    @cached_property
    def crew_sizes(self) -> list[int | None]:
        if (ends := self.settings.technicians) is None:
            return [self.crew.technicians]
        return list(range(ends[0], ends[1] + 1, self.crew.technicians_per_turbine))

    @cached_property
    def shift_patterns(self) -> list[tuple[str, ...]]:
        return list(dict.fromkeys(map(self._as_the_site_has, self.settings.shifts))) or [()]

    def _as_the_site_has(self, written: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(each.name for each in self.site_shifts if known_name(each.name, written))

    @cached_property
    def options(self) -> list[Option]:
        choices = [*self.vessel_counts.values(), self.crew_sizes, self.shift_patterns]
        if (count := math.prod(map(len, choices))) > MAX_OPTIONS:
            raise InputError(
                f"sizing.options: the choices make {count:,} options, past the limit of "
                f"{MAX_OPTIONS:,}. Narrow the numbers of vessels or of technicians"
            )
        return [
            Option(self._fleet(dict(zip(self.vessel_counts, counts, strict=True))), people, shifts)
            for counts in product(*self.vessel_counts.values())
            for people, shifts in product(self.crew_sizes, self.shift_patterns)
        ]

    def _fleet(self, counts: dict[str, int]) -> tuple[tuple[str, int], ...]:
        """A fleet with its types in the order of the options, so that equal fleets are equal."""
        names = dict.fromkeys([*self.vessel_counts, *counts])
        return tuple((name, counts[name]) for name in names if counts.get(name, 0) > 0)

    @cached_property
    def today(self) -> Option:
        """The option that the study holds now. It need not be one of the `options`."""
        names, shifts = self.study_strategy.vessel, self.site_shifts
        worked = {tuple(self.vessels[name].shifts_worked(shifts)) for name in names}
        is_one_pattern = bool(self.settings.shifts) and len(worked) == 1
        pattern = tuple(shifts[at].name for at in worked.pop()) if is_one_pattern else ()
        return Option(self._fleet(Counter(names)), self.crew.technicians, pattern)

    @property
    def largest(self) -> Option:
        """The option with the most of everything."""
        most = {name: counts[-1] for name, counts in self.vessel_counts.items()}
        return Option(self._fleet(most), self.crew_sizes[-1], max(self.shift_patterns, key=len))

    def teams_on(self, name: str) -> int:
        """The most teams that a vessel has out: its own `teams`, or else the strategy's."""
        vessel = self.vessels[name]
        is_stated = "teams" in vessel.model_fields_set
        return vessel.teams if is_stated else self.study_strategy.teams_on(name)

    def strategy(self, option: Option) -> Strategy:
        """The study's last strategy, with the option's vessels and their teams."""
        teams = {name: self.teams_on(name) for name, _ in option.fleet}
        most = max(teams.values())
        return self.study_strategy.model_copy(
            update={
                "vessel": tuple(name for name, count in option.fleet for _ in range(count)),
                "set_size": most,
                "teams": {name: each for name, each in teams.items() if each < most},
            }
        )

    def with_a_team_more_or_less(self, option: Option) -> Iterator[tuple[str, Option]]:
        """The options with one team more and one less in each shift, as (description, option)."""
        team = self.crew.technicians_per_turbine
        for words, change in (("more", team), ("less", -team)):
            if option.technicians is not None:
                people = option.technicians + change
                yield f"one team of {team} {words}", option._replace(technicians=people)

    def one_step_from(self, option: Option) -> Iterator[tuple[str, Option]]:
        """The options with one vessel, team or shift more or less, as (description, option).

        These may lie outside the `options`.
        """
        for name in self.vessel_counts:
            yield f"one {name} more", self._with_vessels(option, {name: 1})
            if name in dict(option.fleet):
                yield f"one {name} less", self._with_vessels(option, {name: -1})
        yield from self.with_a_team_more_or_less(option)
        worked = [each for each in self.site_shifts if each.name in option.shifts]
        for shift in self.site_shifts if worked else ():
            pattern = self._as_the_site_has(tuple({*option.shifts} ^ {shift.name}))
            if shift in worked and pattern:
                yield f"no {shift.name} shift", option._replace(shifts=pattern)
            elif not any(map(shift.overlaps, worked)):
                yield f"a {shift.name} shift too", option._replace(shifts=pattern)

    def with_another_fleet_or_shifts(self, option: Option) -> Iterator[Option]:
        """Yield the option with one vessel added, removed or exchanged, or with other shifts.

        A vessel or a shift is of little use without people, so each change is yielded twice: with
        the same crew, and with a crew scaled to the change.
        """
        changes = [{name: each} for name in self.vessel_counts for each in (1, -1)]
        changes += [{more: 1, less: -1} for more, less in permutations(self.vessel_counts, 2)]
        for change in changes:
            if all(dict(option.fleet).get(name, 0) + each >= 0 for name, each in change.items()):
                other = self._with_vessels(option, change)
                yield other
                yield self._with_crew_times(other, self.teams_of(other) / self.teams_of(option))
        for pattern in filter(None, self.shift_patterns):
            yield (other := option._replace(shifts=pattern))
            yield self._with_crew_times(other, len(option.shifts) / len(pattern))

    def teams_of(self, option: Option) -> int:
        """The most teams that the option's vessels can have out together."""
        return sum(count * self.teams_on(name) for name, count in option.fleet)

    def _with_vessels(self, option: Option, change: dict[str, int]) -> Option:
        counts = Counter(dict(option.fleet))
        counts.update(change)
        return option._replace(fleet=self._fleet(counts))

    def _with_crew_times(self, option: Option, factor: float) -> Option:
        wanted = (option.technicians or 0) * factor
        nearest = min(self.crew_sizes, key=lambda each: abs((each or 0) - wanted))
        return option._replace(technicians=nearest)
