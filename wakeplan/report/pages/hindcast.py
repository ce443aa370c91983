"""The report of a hindcast."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from wakeplan.notes import counted
from wakeplan.report.console_results import rules_of
from wakeplan.report.layout import Grid, Section
from wakeplan.report.plots import hindcast as plots
from wakeplan.report.plots import site
from wakeplan.results.schedule import Hindcast
from wakeplan.schedule.hindcast.summary import MEASURES
from wakeplan.schedule.policies.learned_tables import SHARES_LEFT_PCT
from wakeplan.wakes.ranking import nearest_direction

WHOLE = "{:,.0f}"


def answer(result: Hindcast) -> list[str]:
    facts, currency = result.headline, result.study.currency
    summary = result.summary.set_index("strategy")
    best, baseline = summary.loc[facts.best], summary.loc[facts.baseline]
    finishing = (
        f"It leaves work unfinished in {best.years_incomplete} of {counted(best.years, 'year')}"
    )
    if best.name == baseline.name:
        return [
            f"No strategy that can be followed beats \u201c{best.name}\u201d, which loses "
            f"{best.lost_with_backlog_mwh:,.0f} MWh a year.",
            f"{finishing}.",
        ]
    energy, money = facts.saving_mwh, facts.saving_money
    sentences = [
        f"The best strategy that can be followed is \u201c{best.name}\u201d. Against "
        f"\u201c{baseline.name}\u201d it saves "
        f"{energy.mean:,.0f} MWh and {money.mean:,.0f} {currency} a year.",
        f"In nine years out of ten the saving lies between {energy.low:,.0f} and "
        f"{energy.high:,.0f} MWh, "
        f"or {money.low:,.0f} and {money.high:,.0f} {currency} with the trips paid for. "
        f"{finishing} ({baseline.name}: {baseline.years_incomplete}).",
        f"Of the saving, {facts.from_timing_mwh:,.0f} MWh comes from timing, which is choosing "
        "the day, and "
        f"{facts.from_wakes_mwh:,.0f} MWh from wakes, which is choosing the turbines.",
    ]
    if best.ratio_to_foresight > 0:
        verb = "costs" if facts.foresight_objective == "cost" else "loses"
        sentences[-1] += (
            f" It {verb} {best.ratio_to_foresight:.2f} times as much as perfect foresight would."
        )
    return sentences


def sections(result: Hindcast) -> Iterator[Section]:
    yield Section(
        "Strategies compared",
        "Means per year. The loss includes a charge for work left undone. A saving is against the "
        "first "
        "strategy under the same crew assumption; a dash means that there is none to compare with. "
        "Foresight knows the whole season, so no one can follow it.",
        grid=_summary_grid(result),
        is_wide=True,
    )
    if len(apart := result.summary[result.summary["does_less_work"]]):
        columns = {
            "strategy": ("Strategy", ""),
            "shifts_done": ("Turbine-shifts done", WHOLE),
            "shifts_required": ("Of", WHOLE),
            "years_incomplete": ("Years unfinished", WHOLE),
        }
        text = "These do clearly less of the work than the first strategy, so they show no saving."
        yield Section("Not comparable", text, grid=Grid(apart, columns), is_wide=True)
    yield Section(
        "Loss of each strategy",
        "The line spans nine years in ten.",
        partial(plots.strategies, result),
    )
    yield Section(
        "Losses by year", "years.csv has every strategy.", partial(plots.losses_by_year, result)
    )
    yield Section("Each season, day by day", widget="calendar", data=_calendar_data(result))
    yield Section(
        "Progress through the season",
        "The median year, in a band of eight years in ten.",
        partial(plots.progress, result),
    )
    yield Section(
        "Workable days by month",
        "Inside each vessel's limits for the whole window.",
        partial(site.workable_days, result),
    )
    yield Section(
        "Wind rose",
        "The share of all hours, by where the wind comes from.",
        partial(site.wind_rose, result),
    )
    method = result.extremes.method
    how = f"from the {method} ranking" if method else "sets are picked by single-turbine losses"
    yield Section(
        "Loss against direction",
        f"At {result.extremes.speed:g} m/s at the hub; {how}.",
        partial(site.loss_by_direction, result),
    )
    yield Section(
        "The best set and the wakes",
        "Wakes are sketched; the losses are the wake model's.",
        widget="map",
        data=_map_data(result),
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
            "extra_pct": ("Extra", "{:.1f}%"),
        }
        text = (
            "The learned rule under other values of finish_probability, estimated from "
            "single-turbine losses. A chance costs what the cheapest rule for it or more does."
        )
        yield Section(
            "What certainty costs", text, grid=Grid(result.certainty, columns, "certainty.csv")
        )
        for name, limits in result.wind_limits.groupby("strategy", sort=False):
            shares = {key: (f"{share}% left", "{:.1f}") for key, share in SHARES_LEFT_PCT.items()}
            text = (
                "Sail on a workable day if its representative wind at 10 m, in m/s, is under the "
                "limit for the date and the work left."
            )
            yield Section(
                f"The rule of {name} on one page",
                text,
                grid=Grid(limits, {"from": ("From", "")} | shares),
                is_wide=True,
            )


def _summary_grid(result: Hindcast) -> Grid:
    study = result.study
    table = result.summary.assign(
        rules=[
            rules_of(each) + (f", crew {each.crew}" if each.has_crew_risk else "")
            for each in study.strategies
        ]
    )
    columns = {
        "strategy": ("Strategy", ""),
        "rules": ("Vessel, go, sets", ""),
        "lost_with_backlog_mwh": ("Loss, MWh", WHOLE),
        "saving_pct": ("Saving", "{:.1f}%"),
        "baseline": ("Against", ""),
        "ratio_to_foresight": ("Times foresight", "{:.2f}"),
        "years_incomplete": ("Years unfinished", WHOLE),
        "p_finish": ("Chance to finish", "{:.0%}"),
        "trips": ("Trips", "{:.1f}"),
        "total_cost": (f"Trips and loss, {study.currency}", WHOLE),
    }
    shown = {key: column for key, column in columns.items() if table[key].notna().any()}
    return Grid(
        table[~table["does_less_work"]].sort_values(MEASURES[study.objective]),
        shown,
        "summary.csv",
        result.headline.best,
    )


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
