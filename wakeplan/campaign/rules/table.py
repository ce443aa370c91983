"""The go rules and set rules that a strategy can name, and what each strategy needs for them."""

from difflib import get_close_matches
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ValidationInfo

from wakeplan.access.vessel import Crew
from wakeplan.campaign.rules.binary import Binary
from wakeplan.campaign.rules.day_rule import DayRuleGo
from wakeplan.campaign.rules.foresight import Foresight
from wakeplan.campaign.rules.hourly import HourlySets
from wakeplan.campaign.rules.interface import GoRule, Needs, SetRule
from wakeplan.campaign.rules.learned import Learned
from wakeplan.campaign.rules.non_binary import NonBinary
from wakeplan.campaign.rules.sets import Optimized, Sequential, Worst
from wakeplan.errors import InputError
from wakeplan.settings import KeyFault
from wakeplan.strategies.day_rules import DAY_RULES
from wakeplan.strategies.strategy import Strategy

GO_RULES: dict[str, type[GoRule]] = {
    "binary": Binary,
    "non-binary": NonBinary,
    "learned": Learned,
    "foresight": Foresight,
}
SET_RULES: dict[str, type[SetRule]] = {
    "sequential": Sequential,
    "optimized": Optimized,
    "worst": Worst,
    "hourly": HourlySets,
}


def go_rule(strategy: Strategy) -> type[GoRule]:
    return GO_RULES.get(strategy.go, DayRuleGo)


def require_rule(strategy: Strategy) -> None:
    if strategy.go not in GO_RULES and not strategy.own_rule:
        raise InputError(
            f'Strategy "{strategy.name}": no rule is called "{strategy.go}". Use one of '
            f"{', '.join([*GO_RULES, *DAY_RULES])}, or give your own to hindcast or sweep in "
            "Python, as rules="
        )


def needs_of(strategy: Strategy) -> Needs:
    go = go_rule(strategy)
    return go.needs if go.chooses_sets else go.needs | SET_RULES[strategy.sets].needs


def is_benchmark(strategy: Strategy) -> bool:
    """Whether the strategy uses future weather that no planner could know."""
    return Needs.FORESIGHT in needs_of(strategy)


def ranked_sizes(strategy: Strategy, crew: Crew) -> set[int]:
    """The sizes of the full sets that the strategy looks up in rankings."""
    if Needs.RANKINGS not in needs_of(strategy):
        return set()
    most = strategy.capacity(crew)
    if len(set(strategy.vessel)) == 1 and not go_rule(strategy).splits_fleet:
        return {most}
    return {*range(strategy.set_size, most, strategy.set_size), most}


def _with_default_sets(given: Any) -> Any:
    rule = GO_RULES.get(str(given.get("go")).strip()) if isinstance(given, dict) else None
    return {"sets": rule.default_sets} | given if rule else given


def _with_known_rules(strategy: Strategy, info: ValidationInfo) -> Strategy:
    """Check a strategy's rule names, and the keys that go with them.

    An unknown `go` that was named in Python passes unless it looks misspelt, since the rule itself
    may be supplied later.
    """
    context, go = info.context or {}, strategy.go
    looks_misspelt = get_close_matches(go.lower(), GO_RULES, cutoff=0.8)
    may_come_later = not (looks_misspelt or go in context.get("named_in_file", ()))
    may_be_own = may_come_later or go in context.get("rules", ())
    for key, table in (("go", [*GO_RULES, *DAY_RULES]), ("sets", list(SET_RULES))):
        if (name := getattr(strategy, key)) not in table and not (key == "go" and may_be_own):
            known = ", ".join(map(repr, table))
            own = ", or give your own in Python, as rules=" * (key == "go")
            raise KeyFault(f'no rule is called "{name}". Use one of {known}{own}', key)
    if strategy.wind_limits and go_rule(strategy) is not NonBinary:
        raise ValueError(
            "only go: non-binary uses wind_limits. Set go: non-binary, or remove wind_limits"
        )
    if strategy.has_forecast and is_benchmark(strategy):
        raise ValueError(
            f"{strategy.go} knows the true weather. Remove forecast_error and forecast_archive"
        )
    return strategy


#: A strategy from a study, with its default `sets` filled in and its rule names checked.
CheckedStrategy = Annotated[
    Strategy, BeforeValidator(_with_default_sets), AfterValidator(_with_known_rules)
]
