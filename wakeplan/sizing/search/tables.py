"""The tables of a search over options.

Options were simulated in different years, so their own means can't be compared. Each option's
figures are the chosen option's in the judging, plus the difference between the two in the option's
last round. For an option that was judged to the end, that is its own mean.
"""

import math
from typing import Any

import pandas as pd

from wakeplan.ledger.availability import availability_figures
from wakeplan.notes import counted, some_of, warn
from wakeplan.sizing.search.options import Option
from wakeplan.sizing.search.search import OptionSearch
from wakeplan.sizing.search.simulator import COSTS, margin_by_year

#: The columns of options.csv that follow those of the vessels.
OPTION_COLUMNS = [
    "technicians", "shifts", "total_cost", "total_cost_margin", "availability_p50",
    "availability_p90", "meets_availability", "chosen", "availability_chance", "extra_cost",
    "extra_cost_margin", "routine_done", "does_less_work", "stage", "years_compared", "option",
]  # fmt: skip
SUMMARY_COLUMNS = [
    "option", "role", "total_cost", "total_cost_margin", "extra_cost", "extra_cost_margin",
    "lost_mwh", *COSTS[:-1], "availability_p50", "availability_p90", "availability_chance",
    "meets_availability", "routine_done", "does_less_work", "technicians_paid", "years_compared",
]  # fmt: skip
STEP_COLUMNS = [
    "change", "option", "extra_cost", "extra_cost_margin", "availability_p50", "availability_p90",
    "availability_chance", "meets_availability", "routine_done", "does_less_work",
    "is_among_options", "years_compared",
]  # fmt: skip
MOST_SKIPPED_NAMED = 3
#: The factor on a cost's margin that makes it cover the difference from another run of as many
#: years, whose error is as large.
WITH_ANOTHER_RUN = math.sqrt(2)


def search_tables(search: OptionSearch, chosen: Option) -> dict[str, pd.DataFrame]:
    rows = {option: _row(search, option, chosen) for option in search.reached}
    tried = sorted(search.tried, key=lambda each: (each != chosen, rows[each]["total_cost"]))
    roles = [(chosen, "chosen")]
    if search.space.today in rows:
        roles.append((search.space.today, "today"))
    roles += [(each, "rival") for each in tried[1:] if rows[each]["stage"] == "judged"]
    summary = [
        rows[option] | {"role": role, "technicians_paid": search.simulator.technicians_paid(option)}
        for option, role in roles
        if (option, role) != (search.space.today, "rival")
    ]
    steps = [
        {"change": words, "is_among_options": option in search.able} | rows[option]
        for words, option in search.steps_from(chosen).items()
    ]
    types = list(search.space.vessel_counts)
    tables = {
        "summary": pd.DataFrame(summary, columns=SUMMARY_COLUMNS),
        "options": pd.DataFrame(
            [dict.fromkeys(types, 0) | dict(each.fleet) | rows[each] for each in tried],
            columns=[*types, *OPTION_COLUMNS],
        ),
        "steps": pd.DataFrame(steps, columns=STEP_COLUMNS),
    }
    if search.skipped:
        skipped = [(option.in_words, cause) for option, cause in search.skipped.items()]
        tables["skipped"] = pd.DataFrame(skipped, columns=["option", "reason"])
    return tables


def _row(search: OptionSearch, option: Option, chosen: Option) -> dict[str, Any]:
    round_, judging = search.last_round(option), search.rounds[-1]
    own, sums = search.years_in(option, round_), [*COSTS, "lost_mwh"]
    judged, extra = search.years_in(chosen, judging), search.extra_costs(option, chosen, round_)
    figures = judged[sums].mean() + (own - search.years_in(chosen, round_))[sums].mean()
    cost_margin = margin_by_year(own["total_cost"])
    if round_ != judging:
        cost_margin = math.hypot(margin_by_year(judged["total_cost"]), margin_by_year(extra))
    yearly, warranty = search.yearly_availability(option, round_), search.warranty
    return {
        **figures.to_dict(),
        **availability_figures(yearly, warranty),
        "option": option.in_words,
        "technicians": option.technicians,
        "shifts": " ".join(option.shifts),
        "total_cost_margin": WITH_ANOTHER_RUN * cost_margin,
        "extra_cost": extra.mean(),
        "extra_cost_margin": margin_by_year(extra),
        "meets_availability": not (warranty and warranty.shortfall(yearly)),
        "chosen": option == chosen,
        "routine_done": own["routine_done"].mean(),
        "does_less_work": search.merit(option, round_).work_lacking > 0,
        "stage": round_.stage,
        "years_compared": round_.years,
    }


def warn_of_skipped_options(skipped: dict[Option, str]) -> None:
    by_cause: dict[str, list[str]] = {}
    for option, cause in skipped.items():
        by_cause.setdefault(cause, []).append(option.in_words)
    for cause, names in by_cause.items():
        warn(
            f"Skipped, since {cause}: {some_of(names, MOST_SKIPPED_NAMED, '; ')} "
            f"({counted(len(names), 'option')}, listed in skipped.csv)"
        )
