"""The rules that a strategy can name, and what follows from what they declare."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from wakeplan.access.vessel import Crew
from wakeplan.schedule.policies.binary import Binary
from wakeplan.schedule.policies.foresight import Foresight
from wakeplan.schedule.policies.hourly import Hourly
from wakeplan.schedule.policies.learned import Learned
from wakeplan.schedule.policies.non_binary import NonBinary
from wakeplan.schedule.policies.rules import GoRule, Needs, SetRule
from wakeplan.schedule.policies.sets import Optimized, Sequential, Worst
from wakeplan.schedule.strategy import Strategy
from wakeplan.settings import KeyFault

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
    "hourly": Hourly,
}


def needs_of(strategy: Strategy) -> Needs:
    go = GO_RULES[strategy.go]
    return go.needs if go.chooses_sets else go.needs | SET_RULES[strategy.sets].needs


def is_benchmark(strategy: Strategy) -> bool:
    """Whether it knows weather that no planner could."""
    return Needs.FORESIGHT in needs_of(strategy)


def ranked_sizes(strategy: Strategy, crew: Crew) -> set[int]:
    """The sizes of the full sets that it looks up in rankings."""
    if Needs.RANKINGS not in needs_of(strategy):
        return set()
    most = strategy.capacity(crew)
    if len(set(strategy.vessel)) == 1 and not GO_RULES[strategy.go].splits_fleet:
        return {most}
    return {*range(strategy.set_size, most, strategy.set_size), most}


def _with_default_sets(given: Any) -> Any:
    rule = GO_RULES.get(str(given.get("go")).strip()) if isinstance(given, dict) else None
    return {"sets": rule.default_sets} | given if rule else given


def _with_known_rules(strategy: Strategy) -> Strategy:
    for key, table in (("go", GO_RULES), ("sets", SET_RULES)):
        if (name := getattr(strategy, key)) not in table:
            known = ", ".join(map(repr, table))
            raise KeyFault(f'no rule is called "{name}". Use one of {known}', key)
    for name, rule in GO_RULES.items():
        for key in set(rule.own_keys) - set(GO_RULES[strategy.go].own_keys):
            if getattr(strategy, key):
                raise ValueError(f"only go: {name} uses {key}. Set it, or remove them")
    if strategy.has_forecast and is_benchmark(strategy):
        raise ValueError(
            f"{strategy.go} knows the true weather. Remove forecast_error and forecast_archive"
        )
    return strategy


#: A strategy as a study gives it.
CheckedStrategy = Annotated[
    Strategy, BeforeValidator(_with_default_sets), AfterValidator(_with_known_rules)
]
