"""The report of a hindcast."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from wakeplan.campaign.rules.learned_tables import SHARES_LEFT_PCT
from wakeplan.ledger.summary import COMPARABLE_WORK, MEASURES, TOTAL_BY_TERM
from wakeplan.notes import counted
from wakeplan.report.hindcast_answer import opening
from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.pages import operations
from wakeplan.report.plots import hindcast as plots
from wakeplan.report.plots import site
from wakeplan.report.strategy_words import in_quotes, strategy_in_words
from wakeplan.results.schedule import Hindcast
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study
from wakeplan.wakes.ranking import nearest_direction

BY_CAUSE = ["lost_fault_mwh", "lost_routine_mwh"]


def answer(result: Hindcast) -> list[str]:
    facts, currency = result.headline, result.study.currency
    if facts.best == facts.baseline:
        return opening(result)
    energy, money = facts.saving_mwh, facts.saving_money
    detail = (
        f"In nine years out of ten, the saving lies between {energy.low:,.0f} and "
        f"{energy.high:,.0f} MWh, or {money.low:,.0f} and {money.high:,.0f} {currency}."
    )
    if (years := len(result.run["years"])) < 10:
        detail += f" That range is rough, since it rests on {counted(years, 'year')}."
    if facts.is_split:
        detail += (
            f" Of the mean saving, choosing the day gives {facts.from_timing_mwh:,.0f} MWh, and "
            f"choosing the turbines {facts.from_wakes_mwh:,.0f} MWh."
        )
    elif (by_name := result.summary.set_index("strategy"))["faults"].any():
        saved = by_name.loc[facts.baseline, BY_CAUSE] - by_name.loc[facts.best, BY_CAUSE]
        detail += (
            " Faults give {:,.0f} MWh of the mean saving, and routine work {:,.0f} MWh.".format(
                *saved
            )
        )
    if (ratio := result.summary.set_index("strategy")["ratio_to_foresight"][facts.best]) > 0:
        verb = "costs" if facts.foresight_objective == "cost" else "loses"
        detail += (
            f" {in_quotes(facts.best)} {verb} {ratio:.2f} times as much as a planner who knew the "
            "whole season's weather beforehand."
        )
    return [*opening(result), detail]


def sections(result: Hindcast) -> Iterator[Section]:
    yield Section(
        "Strategies compared",
        "Means per year. The energy lost includes a charge for work left undone, and the total "
        "cost includes that energy. A saving is against the first strategy, with the same "
        "assumption on crew risk. No one can follow go: foresight, which knows the whole season.",
        grid=_summary_grid(result),
        is_wide=True,
        in_overview=True,
    )
    yield from operations.sections(result)
    yield Section(
        "What the terms of hire change",
        "The total cost of the same trips, if vessels and technicians were all paid only on the "
        "days that they sail, from the start until the work is done, all season, or all year. A "
        "rule that is told its terms (hire, with objective: cost) can choose other days.",
        grid=_hire_grid(result),
        is_wide=True,
        in_overview=True,
    )
    if len(apart := result.summary[result.summary["does_less_work"]]):
        columns = {
            "strategy": ("Strategy", ""),
            "shifts_done": ("Turbine-shifts done", WHOLE),
            "shifts_required": ("Turbine-shifts needed", WHOLE),
            "years_incomplete": ("Years unfinished", WHOLE),
        }
        text = (
            f"These strategies do under {COMPARABLE_WORK:.0%} of the first one's work, so they "
            "show no saving."
        )
        yield Section("Not comparable", text, grid=Grid(apart, columns), is_wide=True)
    yield Section("What each strategy does", grid=_descriptions_grid(result.study), is_wide=True)
    yield Section(
        "Energy lost under each strategy",
        "Each bar is a mean per year. Nine years in ten lie on its line.",
        partial(plots.strategies, result),
    )
    yield Section(
        "Energy lost by year",
        "years.csv has the figures of every strategy.",
        partial(plots.losses_by_year, result),
    )
    yield Section(
        "Each season, day by day",
        "Each row is one year, and each mark shows what became of that day's "
        + ("work." if result.work is None else "routine work."),
        widget="calendar",
        data=partial(_calendar_data, result),
    )
    yield Section(
        "Progress through the season",
        "Each line is the share of the work done in the median year. "
        "Eight years in ten lie in its band.",
        partial(plots.progress, result),
    )
    yield Section(
        "Workable days by month",
        "The mean number of days whose wind and waves stay inside each vessel's limits for the "
        "whole working day.",
        partial(site.workable_days, result),
    )
    yield Section(
        "Wind rose",
        "The share of all hours, by where the wind comes from.",
        partial(site.wind_rose, result),
    )
    method = result.extremes.method
    how = f"from the {method} ranking" if method else "by what each turbine loses alone"
    yield Section(
        "Power lost by wind direction",
        f"The share of the farm's power that is lost with the best and the worst set of turbines "
        f"stopped, at {result.extremes.speed:g} m/s at the hub. The sets are picked {how}.",
        partial(site.loss_by_direction, result),
    )
    yield Section(
        "The best set and the wakes",
        "Wakes are sketched; the losses are the wake model's.",
        widget="map",
        data=partial(_map_data, result),
    )
    yield Section(
        "Crew size against success",
        "Seasickness thins a crew, and spare technicians make up for it.",
        partial(site.crew_success, result),
    )
    if result.certainty is not None and result.wind_limits is not None:
        columns = {
            "strategy": ("Strategy", ""),
            "finish_probability": ("Chance asked for", "{:.1%}"),
            "years_incomplete": ("Years unfinished", WHOLE),
            "extra_pct": ("Extra loss or cost", "{:.1f}%"),
        }
        text = (
            "A learned rule that must be surer to finish has to sail on more windy days. This "
            "shows how much more it loses at each finish_probability than at the cheapest. The "
            "figures are estimates from what each turbine loses alone."
        )
        yield Section(
            "What certainty costs", text, grid=Grid(result.certainty, columns, "certainty.csv")
        )
        for name, limits in result.wind_limits.groupby("strategy", sort=False):
            shares = {key: (f"{share}% left", "{:.1f}") for key, share in SHARES_LEFT_PCT.items()}
            text = (
                "Find today's row by its month and day, and the column for the share of the work "
                "that is left. Sail on a workable day if its representative wind at 10 m (the "
                "cube mean over the working day) is under that many m/s."
            )
            yield Section(
                f"The rule of {name} on one page",
                text,
                grid=Grid(limits, {"from": ("From", "")} | shares),
                is_wide=True,
            )


def _descriptions_grid(study: Study) -> Grid:
    columns = {"strategy": ("Strategy", ""), "does": ("What it does", "")}
    rows = [(each.name, _strategy_in_full(each, study)) for each in study.strategies]
    return Grid(pd.DataFrame(rows, columns=list(columns)), columns)


def _strategy_in_full(strategy: Strategy, study: Study) -> str:
    return (
        f"It {strategy_in_words(strategy, study)}"
        + " It decides on forecasts." * strategy.has_forecast
        + f" Its crews can be seasick or fail to step across (crew: {strategy.crew})."
        * strategy.has_crew_risk
    )


def _summary_grid(result: Hindcast) -> Grid:
    study, money = result.study, f"{result.study.currency} a year"
    table = result.summary
    saving = "cost_saving_pct" if study.objective == "cost" else "saving_pct"
    columns = {
        "strategy": ("Strategy", ""),
        "lost_with_backlog_mwh": ("Energy lost, MWh a year", WHOLE),
        "standing_cost": (f"Paid while waiting, {money}", WHOLE),
        "total_cost": (f"Total cost, {money}", WHOLE),
        saving: (f"Saving in {study.objective}", "{:.1f}%"),
        "baseline": ("Saving is against", ""),
        "ratio_to_foresight": ("Times foresight", "{:.2f}"),
        "years_incomplete": ("Years unfinished", WHOLE),
        "p_finish": ("Chance to finish", "{:.0%}"),
        "trips": ("Trips a year", "{:.1f}"),
    }
    shown = {key: column for key, column in columns.items() if table[key].notna().any()}
    return Grid(
        _in_order(result, table),
        shown,
        "summary.csv",
        result.headline.best,
        MEASURES[study.objective],
    )


def _hire_grid(result: Hindcast) -> Grid:
    currency = result.study.currency
    columns = {"strategy": ("Strategy", "")}
    columns |= {
        name: (f"Hired by the {term}, {currency} a year", WHOLE)
        for term, name in TOTAL_BY_TERM.items()
    }
    columns |= {
        "waiting_days": ("Days of the campaign with no trip", WHOLE),
        "break_even_per_day": (f"Cost of a waiting day that ends the saving, {currency}", WHOLE),
    }
    return Grid(
        _in_order(result, result.summary.merge(result.hire)),
        columns,
        highlight=result.headline.best,
    )


def _in_order(result: Hindcast, table: pd.DataFrame) -> pd.DataFrame:
    """The rows of the strategies that do the work, with the best first."""
    return table[~table["does_less_work"]].sort_values(MEASURES[result.study.objective])


def _calendar_data(result: Hindcast) -> dict[str, Any]:
    calendars = result.calendars
    return {
        "years": result.run["years"],
        "months": plots.month_starts(result),
        "statuses": list(plots.STATUS_COLOURS.items()),
        "strategies": [
            (name, ["".join(map(str, year)) for year in each.status.tolist()])
            for name, each in calendars.items()
        ],
        "first": list(calendars).index(result.headline.best),
    }


def _map_data(result: Hindcast) -> dict[str, Any]:
    farm, sets = result.run["farm"], result.extremes.sets
    return {
        "names": farm["name"],
        "x": farm["x"],
        "y": farm["y"],
        "diameter": max(farm["rotor_diameter_m"]),
        "directions": sets["direction_deg"].tolist(),
        "best": sets["best"].tolist(),
        "best_loss": sets["best_loss_pct"].tolist(),
        "worst_loss": sets["worst_loss_pct"].tolist(),
        "first": nearest_direction(result.site.rose.sum(axis=1).idxmax(), len(sets)),
    }
