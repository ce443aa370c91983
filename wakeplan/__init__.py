"""Wake-aware maintenance planning for offshore wind farms.

The names in `__all__` are the public API. Each is imported on first use, to keep start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from wakeplan.errors import InputError

if TYPE_CHECKING:
    from wakeplan import plots
    from wakeplan.api.audit import audit
    from wakeplan.api.charter import charter
    from wakeplan.api.check import check
    from wakeplan.api.dispatch import dispatch
    from wakeplan.api.farm_power import farm_power
    from wakeplan.api.fetch import fetch
    from wakeplan.api.hindcast import hindcast
    from wakeplan.api.init import init
    from wakeplan.api.lifetime import lifetime
    from wakeplan.api.plan import plan
    from wakeplan.api.rank import rank
    from wakeplan.api.read_weather import read_weather
    from wakeplan.api.results import (
        CharterResult,
        CheckResult,
        DispatchResult,
        HindcastResult,
        LifetimeResult,
        OptionsResult,
        PlanResult,
        RankResult,
        ReviewResult,
        SizeResult,
        SweepResult,
    )
    from wakeplan.api.review import review
    from wakeplan.api.size import size
    from wakeplan.api.sweep import sweep
    from wakeplan.strategies.day_rules import Day
    from wakeplan.study.load import load_study
    from wakeplan.study.model import Study

__all__ = [
    "CharterResult",
    "CheckResult",
    "Day",
    "DispatchResult",
    "HindcastResult",
    "InputError",
    "LifetimeResult",
    "OptionsResult",
    "PlanResult",
    "RankResult",
    "ReviewResult",
    "SizeResult",
    "Study",
    "SweepResult",
    "audit",
    "charter",
    "check",
    "dispatch",
    "farm_power",
    "fetch",
    "hindcast",
    "init",
    "lifetime",
    "load_study",
    "plan",
    "plots",
    "rank",
    "read_weather",
    "review",
    "size",
    "sweep",
]
_ELSEWHERE = {"Day": "strategies.day_rules", "Study": "study.model", "load_study": "study.load"}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("wakeplan")
    if name not in __all__:
        raise AttributeError(f"module 'wakeplan' has no attribute {name!r}")
    if name == "plots":
        return import_module("wakeplan.plots")
    module = _ELSEWHERE.get(name, "api.results" if name.endswith("Result") else f"api.{name}")
    return getattr(import_module(f"wakeplan.{module}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
