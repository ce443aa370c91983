"""The rules of a strategy, by name. Each is made once per season, and then asked day by day."""

from collections.abc import Callable
from functools import partial

from wakeplan.schedule.rules.foresight import foresight, planned
from wakeplan.schedule.rules.go import binary, non_binary
from wakeplan.schedule.rules.hourly import hourly
from wakeplan.schedule.rules.learned import learned
from wakeplan.schedule.rules.sets import ranked, sequential
from wakeplan.schedule.season import Season
from wakeplan.schedule.setting import GoRule, SetRule, Setting
from wakeplan.schedule.strategy import Strategy

GO_RULES: dict[str, Callable[[Setting, Strategy, Season], GoRule]] = {
    "binary": binary,
    "non-binary": non_binary,
    "learned": learned,
    "foresight": foresight,
}
SET_RULES: dict[str, Callable[[Setting, Strategy, Season], SetRule]] = {
    "sequential": sequential,
    "optimized": partial(ranked, last=False),
    "worst": partial(ranked, last=True),
    "hourly": hourly,
    "planned": planned,
}
