"""The report of a search over what a site might hold."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.notes import counted
from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.plots import fleet
from wakeplan.report.strategy_words import terms_in_words
from wakeplan.report.warranty import (
    P90_MEANS,
    availability_columns,
    few_years_caution,
    warranty_in_words,
)
from wakeplan.results.fleet import SizingOptions

SIGNED = "{:+,.0f}"


def answer(result: SizingOptions) -> list[str]:
    study, by_role = result.study, dict(list(result.summary.groupby("role")))
    chosen, currency = by_role["chosen"].iloc[0], study.currency
    cost = (
        f"Including lost revenue, that costs {chosen.total_cost:,.0f} {currency} a year"
        f"{_give_or_take(chosen.total_cost_margin)}."
    )
    sentences = [f"Hold {chosen.option}. {cost}"]
    if "today" in by_role:
        today = by_role["today"].iloc[0]
        if today.extra_cost < 0 and _is_as_sound(today, chosen):
            sentences = [
                f"Keep what the study holds. The best of the options is {chosen.option}. {cost}"
            ]
        sentences.append(_beside_today(today, chosen, currency))
    sentences.append(_availability(result, chosen))
    if "rival" in by_role:
        sentences.append(_beside_rivals(by_role["rival"], chosen, currency))
    if chosen.routine_done < 0.99:
        sentences.append(
            f"The chosen option finishes only {chosen.routine_done:.0%} of the routine work."
        )
    steps = result.steps[
        _is_as_sound(result.steps, chosen) & ~result.steps["is_among_options"].astype(bool)
    ]
    for _, step in steps[steps["extra_cost"] < 0].iterrows():
        sentences.append(
            f"Outside the options, {step.change} looks {-step.extra_cost:,.0f} {currency} a year "
            f"cheaper{_give_or_take(step.extra_cost_margin)}. Widen sizing.options to judge it."
        )
    return [
        *sentences,
        f"These results hold under the strategy {result.run['strategy']}, if "
        f"{terms_in_words(study, *study.strategies)}.",
    ]


def _give_or_take(margin: Any) -> str:
    return "" if pd.isna(margin) else f", give or take {margin:,.0f}"


def _is_as_sound(options: Any, chosen: pd.Series) -> Any:
    """Whether each option does the work, and meets the warranty if the chosen one does."""
    meets = options["meets_availability"] >= chosen.meets_availability
    return meets & np.logical_not(options["does_less_work"])


def _beside_today(today: pd.Series, chosen: pd.Series, currency: str) -> str:
    if today.option == chosen.option:
        return "That is what the study holds today."
    text = (
        f"The study holds {today.option} today. That costs {today.total_cost:,.0f} {currency} a "
        f"year: {abs(today.extra_cost):,.0f} {'less' if today.extra_cost < 0 else 'more'}"
        f"{_give_or_take(today.extra_cost_margin)}."
    )
    if today.does_less_work:
        return f"{text} It does only {today.routine_done:.0%} of the routine work."
    if not _is_as_sound(today, chosen):
        return f"{text} It does not meet the warranty."
    if not abs(today.extra_cost) > today.extra_cost_margin:
        return f"{text} The two can't be told apart in cost, so a change may not pay."
    return text


def _availability(result: SizingOptions, chosen: pd.Series) -> str:
    years, warranty = len(result.run["years"]), result.study.sizing.availability
    text = (
        f"With the chosen option, availability is {chosen.availability_p50:.2%} in a middling year "
        f"(P50), and at least {chosen.availability_p90:.2%} in nine years of ten (P90). These rest "
        f"on {counted(chosen.years_compared, 'simulated year')}, in {counted(years, 'year')} of "
        f"weather.{few_years_caution(years)}"
    )
    if warranty is None:
        return text
    chance = f"a chance of {chosen.availability_chance:.0%} in any year"
    if chosen.meets_availability:
        spread = math.sqrt(warranty.in_years * (1 - warranty.in_years) / chosen.years_compared)
        is_close = chosen.availability_chance - warranty.in_years < spread
        doubt = " That is close enough for other years to give another verdict." if is_close else ""
        return (
            f"{text} It meets the warranty of {warranty_in_words(warranty)}, with {chance}.{doubt}"
        )
    options = result.options[~result.options["does_less_work"]]
    nearest = options.sort_values(["availability_chance", "availability_p90"]).iloc[-1]
    return (
        f"No option that was tried meets the warranty of {warranty_in_words(warranty)}, so the "
        f"choice is the cheapest, with {chance}. Nearest comes {nearest.option}, with a P90 of "
        f"{nearest.availability_p90:.2%} at {nearest.total_cost:,.0f} {result.study.currency} a "
        f"year. {text}"
    )


def _beside_rivals(rivals: pd.DataFrame, chosen: pd.Series, currency: str) -> str:
    sound = rivals[_is_as_sound(rivals, chosen)]
    if not len(sound):
        return "Every rival that was judged misses the warranty, or leaves routine work undone."
    close = sound[~(sound["extra_cost"] > sound["extra_cost_margin"])]
    described = "; or ".join(
        f"{row.option} ({row.extra_cost:+,.0f} {currency} a year"
        f"{_give_or_take(row.extra_cost_margin)})"
        for row in (close if len(close) else sound[:1]).itertuples()
    )
    if len(close):
        return f"On newly drawn faults the choice can't be told apart in cost from {described}."
    return (
        "On newly drawn faults the choice is clearly cheaper than the next best change, "
        f"{described}."
    )


def sections(result: SizingOptions) -> Iterator[Section]:
    currency, run, options = result.study.currency, result.run, result.options
    availability = availability_columns(result.study.sizing.availability)
    cost = {"total_cost": (f"{currency} a year", WHOLE)}
    extra = {"extra_cost": ("Over the choice", SIGNED), "extra_cost_margin": ("Margin", WHOLE)}
    evidence = {"routine_done": ("Routine work done", "{:.0%}"), "years_compared": ("Years", WHOLE)}
    named = {"role": ("Role", ""), "option": ("Option", "")}
    yield Section(
        "The choice, today and the nearest rivals",
        "All these options ran the study's own strategy, on the same weather and on faults that "
        f"the screening did not use. A margin is half the 95% confidence interval. {P90_MEANS}",
        grid=Grid(result.summary, named | cost | extra | availability, "summary.csv", "chosen"),
        is_wide=True,
        in_overview=True,
    )
    yield Section(
        "Cost against availability",
        "Each dot is an option that was tried. The pale ones were only screened, on a few years "
        "of first come, first served.",
        plot=partial(fleet.cost_against_availability, result),
    )
    parts = {
        "lost_revenue": ("Lost revenue", WHOLE),
        "cost": ("Trips", WHOLE),
        "standing_cost": ("Waiting in port", WHOLE),
        "spares_cost": ("Spares", WHOLE),
        "technicians_paid": ("Technicians paid", WHOLE),
    }
    yield Section(
        "Where the money goes",
        f"Costs are in {currency} a year. The total also has a charge for any routine work left "
        "undone.",
        grid=Grid(result.summary, named | parts | evidence, "summary.csv", "chosen"),
        is_wide=True,
    )
    yield Section(
        "One vessel, one team or one shift more or less",
        "Each row changes one thing in the chosen option, so an extra vessel brings no extra "
        "technicians unless each vessel has its own. A change that can't do the work is not "
        "listed.",
        grid=Grid(
            result.steps, {"change": ("Change", "")} | extra | availability | evidence, "steps.csv"
        ),
        is_wide=True,
    )
    yield Section(
        "Every option that was tried",
        f"The search tried {len(options):,} of {counted(run['options'], 'option')}, in "
        f"{counted(run['years_simulated'], 'simulated year')}. Each option's figure is the chosen "
        "option's, plus the difference between the two in the years that both ran. An option that "
        "does under 90% of the routine work that the best does is never chosen.",
        grid=Grid(
            options,
            {"option": ("Option", ""), "stage": ("Last round", "")}
            | cost
            | extra
            | availability
            | evidence,
            "options.csv",
            options["option"].iloc[0],
        ),
        is_wide=True,
    )
    if result.skipped is not None:
        columns = {"option": ("Option", ""), "reason": ("Why", "")}
        grid = Grid(result.skipped, columns, "skipped.csv")
        yield Section("Options that can't do the work", grid=grid, is_wide=True)
