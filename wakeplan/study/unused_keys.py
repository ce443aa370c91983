"""Warnings about study keys that one command honours but the chosen command ignores.

One study file serves every command, but each has its own model of a vessel's work. A key that
plainly belongs to another command, such as the `lifetime` section in a hindcast, is not listed.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import Enum
from operator import attrgetter
from typing import NamedTuple

from wakeplan.access.vessel import BUILT_IN_VESSELS, Vessel
from wakeplan.notes import warn
from wakeplan.simulation.life.simulate import Case
from wakeplan.sizing.settings import VesselUse
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study


class Use(Enum):
    """A way in which a command uses the study. The value is its name in a warning."""

    STRATEGY = "the strategies of hindcast and plan"
    FIXED_DAYS = "the fixed days of hindcast and plan"
    ROUTED_DAYS = "the routed days of hindcast and plan"
    NO_CREW_RISK = "strategies with crew: ignore"
    DISPATCH = "dispatch"
    LIFE = "lifetime and charter without lifetime.strategies"
    LIFE_FLEET = "the vessels of lifetime.fleet"
    REPLACEMENT = "the steps of lifetime.replacements"
    CHARTER = "charter as a list"
    SIZE = "size"


#: The names of the vessels that each of a run's uses concerns.
Uses = Mapping[Use, Sequence[str]]


class Unused(NamedTuple):
    """A group of keys that one use ignores, with the words of the warning about them."""

    #: The keys, separated by spaces. A study's key is its dotted path; a vessel's is like ".teams".
    keys: str
    #: What the command does instead of honouring the keys.
    instead: str
    honoured_by: str
    #: A test of whether the keys take effect anyway, so that no warning is due. Its second argument
    #: is the vessel's name for a vessel's key, and otherwise empty.
    unless: Callable[[Study, str], object] = lambda study, name: False


_LIFE = "lifetime and charter, for the vessels of lifetime.fleet"
_LIFE_AND_SIZE = "lifetime, charter and size"
_ROUTED_AND_LIFE = "hindcast and plan with day: routed, and by lifetime and charter"
_STRATEGIES = "hindcast and plan"
_STRATEGIES_AND_DISPATCH = "hindcast, plan and dispatch"
_CREW_RISK = "dispatch, and by hindcast and plan with crew: fixed or cost-loss"

_JACK_UP = ".jack_hours .max_lift_wind_speed"
_CHARTER_TERMS = ".mobilisation_days .charter_days .extension_days .late_factor"
_CAMPAIGN_WORK = "campaign.hours_per_turbine campaign.turbine_hours campaign.due_dates"
_VESSEL_RISK = ".transfer .seasickness"
_CREW_RISK_TABLES = "crew.transfer crew.seasickness"
_NO_RISK = "every trip inside the vessel's limits succeeds"

_NEVER_JACKS_UP = Unused(
    _JACK_UP, "the vessel stays afloat, under max_wave_height and max_wind_speed", _LIFE
)
_NO_SALARIES = Unused(".technician_cost_per_year", "technicians cost crew.wage_per_hour", _LIFE)
_DAILY_RETURN = Unused(".stays_offshore", "every trip is from port and back", _ROUTED_AND_LIFE)
_SITE_ENGINE = "hindcast and plan, and by a life's strategies"
_ROUTED = "hindcast and plan with day: routed, and by a life's strategies"
_ROUTED_KEYS = ".trips_per_shift .margin_minutes .min_visibility_m .port_call_days"
_SITE_RULES = "crew.roster crew.max_hours site.call_outs farm.teams_per_turbine farm.places"


def _sized(study: Study, name: str) -> VesselUse:
    return study.sizing.vessels.get(name, VesselUse())


def _has_working_days(study: Study, name: str) -> bool:
    """Whether sizing.vessels gives that vessel's working days or, with no name, every vessel's."""
    names = [name] if name else list(study.sizing.vessels)
    return bool(names) and all(_sized(study, each).working_days is not None for each in names)


def _set_sizes(study: Study, name: str) -> set[int]:
    return {each.teams_on(name) for each in study.strategies if name in each.vessel}


def _repair_teams(study: Study) -> set[int]:
    components = study.lifetime.components
    return {repair.technicians for each in components for repair in each.repairs.values()}


def _life_pays_technicians(study: Study, _: str) -> bool:
    life = study.lifetime
    return bool(
        life.wage_per_hour
        or any(each.salary for each in life.staff.values())
        or any(study.vessels[name].technician_cost_per_year for name in life.fleet)
    )


# Where a command says so itself, a key is left out here: `hire` in dispatch, `work` in a life or a
# sizing, and `unavailable` in a replacement.
UNUSED: dict[Use, list[Unused]] = {
    Use.STRATEGY: [
        Unused(
            ".round_the_clock",
            "the vessel works only in campaign.window, unless site.shifts names a night shift",
            f"{_LIFE_AND_SIZE}, and with site.shifts",
            unless=lambda study, _: study.site.shifts,
        ),
        Unused(
            "campaign.window",
            "vessels work within site.shifts",
            "a study with no site.shifts",
            unless=lambda study, _: not study.site.shifts,
        ),
        Unused(
            "crew.rest_hours",
            "technicians who are not on a roster are taken to be rested for each shift",
            "a study with a crew.roster",
            unless=lambda study, _: study.crew.roster,
        ),
        Unused(
            ".teams",
            "the strategy's set_size or teams sets the number of teams at work",
            _LIFE_AND_SIZE,
            unless=lambda study, name: _set_sizes(study, name) == {study.vessels[name].teams},
        ),
        _NEVER_JACKS_UP,
        Unused(_CHARTER_TERMS, "the vessel is always at hand, on the terms of hire", _LIFE),
        Unused(
            ".mobilisation_cost",
            "a vessel that is hired by the day pays no mobilisation, which counts only in the "
            "comparison of other terms of hire",
            f"{_LIFE_AND_SIZE}, and under hire: campaign, season or year",
            unless=lambda study, name: study.hire.term_of(study.vessels[name]) != "day",
        ),
        _NO_SALARIES,
    ],
    Use.FIXED_DAYS: [
        _DAILY_RETURN,
        Unused(
            ".transfer_minutes .min_window_hours",
            "a day is worked for the whole of campaign.shift_hours or not at all",
            _ROUTED_AND_LIFE,
        ),
    ],
    Use.ROUTED_DAYS: [
        Unused(
            "campaign.shift_start",
            "a trip may fall anywhere in campaign.window",
            "hindcast and plan with day: fixed",
        ),
    ],
    Use.NO_CREW_RISK: [Unused(f"{_CREW_RISK_TABLES} {_VESSEL_RISK}", _NO_RISK, _CREW_RISK)],
    Use.DISPATCH: [
        _DAILY_RETURN,
        Unused(".round_the_clock .teams", "one team does one task a day", _LIFE),
        _NEVER_JACKS_UP,
        Unused(
            f"{_CHARTER_TERMS} .mobilisation_cost",
            "the vessel is always at hand, and costs its day_rate for each trip",
            _LIFE,
        ),
        _NO_SALARIES,
        Unused(
            ".transfer_minutes .min_window_hours",
            "a trip lasts for the transit and the whole of the task's hours",
            _ROUTED_AND_LIFE,
        ),
        Unused(
            "campaign.season campaign.window campaign.shift_hours campaign.shift_start",
            "a trip leaves at dispatch.departure in any month, and lasts until its task is done",
            _STRATEGIES,
        ),
        Unused(
            f"site.shifts .shifts {_ROUTED_KEYS} {_SITE_RULES} crew.rest_hours",
            "one unnamed team does one task a day, in a trip that leaves at dispatch.departure",
            _SITE_ENGINE,
        ),
        Unused("work", "only the task list (tasks) is done", "hindcast, plan, lifetime and size"),
    ],
    Use.LIFE: [
        Unused(
            "campaign.days_off campaign.blackout",
            "vessels work on every day, unless they are unavailable",
            _STRATEGIES_AND_DISPATCH,
        ),
        Unused(
            "campaign.season", "vessels work all year, or in their season of the fleet", _STRATEGIES
        ),
        Unused(
            "campaign.window campaign.shift_hours campaign.shift_start",
            "vessels work within lifetime.shift",
            _STRATEGIES,
            unless=lambda study, _: _is_changed(study, "lifetime.shift") or study.site.shifts,
        ),
        Unused(_CAMPAIGN_WORK, "only the work of lifetime.components is done", _STRATEGIES),
        Unused("hire.vessels hire.crew", "lifetime.fleet and lifetime.staff are paid", _STRATEGIES),
        Unused(
            "crew.wage_per_hour",
            "technicians cost nothing until lifetime.wage_per_hour or a salary is set",
            _STRATEGIES_AND_DISPATCH,
            unless=_life_pays_technicians,
        ),
        Unused(
            "crew.technicians_per_turbine",
            "each repair takes its own technicians",
            _STRATEGIES_AND_DISPATCH,
            unless=lambda study, _: study.crew.technicians_per_turbine in _repair_teams(study),
        ),
        Unused(_CREW_RISK_TABLES, _NO_RISK, _CREW_RISK),
        Unused(
            f"{_SITE_RULES} crew.rest_hours",
            "the work of lifetime.components is done by lifetime.staff, who have no names",
            _SITE_ENGINE,
        ),
    ],
    Use.LIFE_FLEET: [
        Unused(
            _ROUTED_KEYS,
            "a vessel goes out whenever a weather window is long enough for its work",
            _ROUTED,
        ),
        Unused(
            "lifetime.shift",
            "those vessels work within site.shifts",
            "a study with no site.shifts",
            unless=lambda study, _: not study.site.shifts,
        ),
        Unused(
            ".hire", "lifetime.fleet says whether a vessel is owned, held or chartered", _STRATEGIES
        ),
        Unused(_VESSEL_RISK, _NO_RISK, _CREW_RISK),
    ],
    Use.REPLACEMENT: [
        Unused(
            ".max_wave_height .max_wind_speed .speed_knots .seats .teams .transfer_minutes "
            f".min_window_hours .stays_offshore .round_the_clock {_JACK_UP} {_CHARTER_TERMS} "
            f".fuel_cost_per_km .technician_cost_per_year .shifts {_ROUTED_KEYS}",
            "each step has its own hours, speed and limits, and pays only the vessel's day_rate "
            "and mobilisation_cost",
            _LIFE,
        ),
        Unused(".hire", "the vessel is paid through each step that names it", _STRATEGIES),
        Unused(_VESSEL_RISK, "every step inside its limits succeeds", _CREW_RISK),
    ],
    Use.CHARTER: [
        Unused(
            "lifetime.strategies",
            "the search runs with the first strategy alone",
            "lifetime",
            unless=lambda study, _: len(study.lifetime.strategies) < 2,
        ),
        Unused(
            "lifetime.replacements",
            "the search runs with the first way of replacing alone",
            "lifetime",
            unless=lambda study, _: len(study.lifetime.replacements) < 2,
        ),
    ],
    Use.SIZE: [
        Unused(
            f"site.shifts .shifts {_ROUTED_KEYS} {_SITE_RULES} crew.rest_hours",
            "sizing only compares hours of work with hours on site, within campaign.window",
            _SITE_ENGINE,
        ),
        Unused(
            f".stays_offshore .transfer_minutes .min_window_hours {_JACK_UP}",
            "a vessel sails from port every day, and its teams work all its hours on site",
            "lifetime, which tests a sized fleet with --fleet",
        ),
        Unused(
            ".mobilisation_days",
            "no job waits for a vessel unless sizing.vessels gives the vessel preparation_hours",
            _LIFE,
            unless=lambda study, name: _sized(study, name).preparation_hours,
        ),
        Unused(
            ".extension_days .late_factor",
            "a charter lasts for exactly its charter_days",
            _LIFE,
            unless=lambda study, name: not study.vessels[name].extension_days,
        ),
        Unused(
            "campaign.days_off campaign.blackout .unavailable",
            "a vessel works on every day that the weather allows, unless its working_days are set "
            "in sizing.vessels",
            _STRATEGIES_AND_DISPATCH,
            unless=_has_working_days,
        ),
        Unused(
            f"{_CAMPAIGN_WORK} campaign.season crew.technicians_per_turbine",
            "sizing.categories gives the work and its teams, spread over the whole year",
            _STRATEGIES,
            unless=lambda study, _: not study.sizing.categories,
        ),
        Unused(
            "campaign.shift_hours campaign.shift_start",
            "vessels work for all of campaign.window, and staff for their hours_per_day",
            _STRATEGIES,
        ),
        Unused(
            "crew.wage_per_hour",
            "technicians cost their salary in sizing.staff",
            _STRATEGIES_AND_DISPATCH,
            unless=lambda study, _: not study.sizing.staff,
        ),
        Unused(
            "hire.vessels hire.crew .hire",
            "staff are paid by the year, and a vessel by its basis in sizing.vessels",
            _STRATEGIES,
        ),
        Unused(".technician_cost_per_year", "technicians cost their salary in sizing.staff", _LIFE),
        Unused(
            "crew.technicians",
            "the number of technicians is chosen, up to the most of each type in sizing.staff",
            "hindcast, plan, dispatch, lifetime and charter",
        ),
        Unused(f"{_CREW_RISK_TABLES} {_VESSEL_RISK}", _NO_RISK, _CREW_RISK),
    ],
}


def uses_of_strategies(strategies: Sequence[Strategy]) -> Uses:
    """The uses of a hindcast or a plan. A key that any of the `strategies` honours is left out."""

    def vessels_of(some: Iterable[Strategy]) -> list[str]:
        return list(dict.fromkeys(name for each in some for name in each.vessel))

    sailing = vessels_of(strategies)
    routed = vessels_of(each for each in strategies if each.is_routed)
    uses = {Use.STRATEGY: sailing, Use.FIXED_DAYS: [name for name in sailing if name not in routed]}
    if all(each.is_routed for each in strategies):
        uses[Use.ROUTED_DAYS] = sailing
    if not any(each.has_crew_risk for each in strategies):
        uses[Use.NO_CREW_RISK] = sailing
    return uses


def uses_of_life(case: Case) -> dict[Use, Sequence[str]]:
    """The uses of a life, apart from its strategies, whose keys are checked as in a hindcast."""
    fleet, steps = case.settings.fleet, (each.steps for each in case.settings.replacements)
    in_steps = dict.fromkeys(name for own in steps for step in own for name in step.vessels)
    uses: dict[Use, Sequence[str]] = {
        Use.LIFE_FLEET: list(fleet),
        Use.REPLACEMENT: [name for name in in_steps if name not in fleet],
    }
    return uses if case.strategy else {Use.LIFE: []} | uses


def warn_of_unused_keys(study: Study, uses: Uses) -> None:
    """Warn of each key that differs from its default but is ignored by the run's `uses`."""
    for use, vessels in uses.items():
        for unused in UNUSED[use]:
            if keys := list(_changed_keys(study, unused, vessels)):
                does, it_is = ("does", "It is") if len(keys) == 1 else ("do", "They are")
                warn(
                    f"{', '.join(keys)} {does} not apply to {use.value}: {unused.instead}. "
                    f"{it_is} honoured by {unused.honoured_by}"
                )


def _changed_keys(study: Study, unused: Unused, vessels: Sequence[str]) -> Iterator[str]:
    for key in unused.keys.split():
        if not key.startswith("."):
            if _is_changed(study, key) and not unused.unless(study, ""):
                yield key
            continue
        for name in vessels:
            if _is_changed_on(study, name, key[1:]) and not unused.unless(study, name):
                yield f"vessels.{name}{key}"


def _is_changed(study: Study, key: str) -> bool:
    """Whether a key differs from its default. Being written is no sign: run.json writes all."""
    section, _, name = key.partition(".")
    default = Study.model_fields[section].default
    return bool(attrgetter(key)(study) != (getattr(default, name) if name else default))


def _is_changed_on(study: Study, name: str, key: str) -> bool:
    """Whether a vessel's key differs from its default.

    A built-in vessel has its own defaults, and the default risk tables are the crew's.
    """
    default = Vessel.model_validate(BUILT_IN_VESSELS.get(name, {}))
    own, usual = (getattr(study.crew.aboard(each), key) for each in (study.vessels[name], default))
    return bool(own != usual)
