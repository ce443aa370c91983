"""The report of a search over what a site might hold."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wakeplan.notes import counted
from wakeplan.report.advice import terms_in_words
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import fleet
from wakeplan.report.warranty import (
    P90_MEANS,
    availability_columns,
    few_years_caution,
    warranty_in_words,
)
from wakeplan.results.fleet import SizingOptions

WHOLE, SIGNED = "{:,.0f}", "{:+,.0f}"


def answer(result: SizingOptions) -> list[str]:
    study, by_role = result.study, dict(list(result.summary.groupby("role")))
    chosen, currency = by_role["chosen"].iloc[0], study.currency
    sentences = [
        f"Hold {chosen.option}. With lost production, that costs {chosen.total_cost:,.0f} "
        f"{currency} a year{_give_or_take(chosen.total_cost_margin)}."
    ]
    if "today" in by_role:
        sentences.append(_beside_today(by_role["today"].iloc[0], chosen, currency))
    sentences.append(_availability(result, chosen))
    if "rival" in by_role:
        sentences.append(_beside_rivals(by_role["rival"], currency))
    if chosen.routine_done < 0.99:
        sentences.append(f"It finishes only {chosen.routine_done:.0%} of the routine work.")
    steps = result.steps[_is_sound(result.steps) & ~result.steps["is_among_options"]]
    for _, step in steps[steps["extra_cost"] < 0].iterrows():
        sentences.append(
            f"Outside the options, {step.change} looks {-step.extra_cost:,.0f} {currency} a year "
            f"cheaper{_give_or_take(step.extra_cost_margin)}. Widen sizing.options to judge it."
        )
    return [
        *sentences,
        f"That holds under the strategy {result.run['strategy']}, if "
        f"{terms_in_words(study, *study.strategies)}.",
    ]


def _give_or_take(margin: Any) -> str:
    return "" if pd.isna(margin) else f", give or take {margin:,.0f}"


def _is_sound(rows: pd.DataFrame) -> pd.Series:
    """Whether each option does the work and meets any warranty."""
    return rows["meets_availability"].astype(bool) & ~rows["does_less_work"].astype(bool)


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
    if not today.meets_availability:
        return f"{text} It does not meet the warranty."
    if not abs(today.extra_cost) > today.extra_cost_margin:
        return f"{text} On fresh faults the two can't be told apart in cost."
    is_better = today.extra_cost < 0
    return text + " It is not among the options, and none of them beats it." * bool(is_better)


def _availability(result: SizingOptions, chosen: pd.Series) -> str:
    years, warranty = len(result.run["years"]), result.study.sizing.availability
    text = (
        f"With the choice, availability is {chosen.availability_p50:.2%} in a middling year (P50), "
        f"and at least {chosen.availability_p90:.2%} in nine years of ten (P90). These rest on "
        f"{counted(chosen.years_compared, 'simulated year')}, in {counted(years, 'year')} of "
        f"weather.{few_years_caution(years)}"
    )
    if warranty is None:
        return text
    reached = f"{100 * warranty.at_least:g}% in {chosen.availability_chance:.0%} of the years"
    if chosen.meets_availability:
        return (
            f"{text} It meets the warranty of {warranty_in_words(warranty)}: it reaches {reached}."
        )
    cheapest = result.options[~result.options["does_less_work"]].nsmallest(1, "total_cost").iloc[0]
    text = (
        f"No option that was tried meets the warranty of {warranty_in_words(warranty)}. The choice "
        f"comes nearest, and reaches {reached}. {text}"
    )
    if cheapest.chosen:
        return text
    return (
        f"{text} With no warranty, {cheapest.option} looks cheapest, at about "
        f"{cheapest.total_cost:,.0f} {result.study.currency} a year."
    )


def _beside_rivals(rivals: pd.DataFrame, currency: str) -> str:
    sound = rivals[_is_sound(rivals)]
    if not len(sound):
        return "No rival that was judged both does the work and meets any warranty."
    close = sound[~(sound["extra_cost"] > sound["extra_cost_margin"])]
    described = "; or ".join(
        f"{row.option} ({row.extra_cost:+,.0f} {currency} a year"
        f"{_give_or_take(row.extra_cost_margin)})"
        for row in (close if len(close) else sound[:1]).itertuples()
    )
    if len(close):
        return f"On fresh faults the choice can't be told apart in cost from {described}."
    return f"On fresh faults the choice is clearly cheaper than the next best change, {described}."


def sections(result: SizingOptions) -> Iterator[Section]:
    currency, run, options = result.study.currency, result.run, result.options
    availability = availability_columns(result.study.sizing.availability)
    cost = {"total_cost": (f"{currency} a year", WHOLE)}
    extra = {"extra_cost": ("Over the choice", SIGNED), "extra_cost_margin": ("Margin", WHOLE)}
    evidence = {"routine_done": ("Routine work done", "{:.0%}"), "years_compared": ("Years", WHOLE)}
    named = {"role": ("Role", ""), "option": ("Option", "")}
    yield Section(
        "The choice, today and the nearest rivals",
        "All ran the study's own strategy, on the same weather and on faults that the screening "
        f"never saw. A margin is half the 95% confidence interval. {P90_MEANS}",
        grid=Grid(result.summary, named | cost | extra | availability, "summary.csv", "chosen"),
        is_wide=True,
        in_overview=True,
    )
    yield Section(
        "Cost against availability",
        "Each dot is an option that was tried. The pale ones rest on a few years of first come.",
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
        f"{currency} a year. The total also has a charge for any routine work left undone.",
        grid=Grid(result.summary, named | parts | evidence, "summary.csv", "chosen"),
        is_wide=True,
    )
    yield Section(
        "One boat, one team or one shift more or less",
        "Each row changes one thing of the choice, so a further boat brings no further technicians "
        "unless each boat has its own. A change that can't do the work is not listed.",
        grid=Grid(
            result.steps, {"change": ("Change", "")} | extra | availability | evidence, "steps.csv"
        ),
        is_wide=True,
    )
    yield Section(
        "Every option that was tried",
        f"The search tried {len(options):,} of {counted(run['options'], 'option')}, in "
        f"{counted(run['years_simulated'], 'simulated year')}. Each figure is the choice's, plus "
        "the difference between the two in the years that both ran. An option that leaves over a "
        "tenth more of the routine work undone than the best is never chosen.",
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
