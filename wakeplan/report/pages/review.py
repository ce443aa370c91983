"""The report of a review."""

from collections.abc import Iterator
from functools import partial

from wakeplan.notes import counted, some_of
from wakeplan.report.layout import WHOLE, Grid, Section
from wakeplan.report.plots.trips import cost_over_planner
from wakeplan.results.schedule import Review

#: The report names faults that were never repaired if they cause over this share of the loss.
UNCLOSED_SHARE = 0.05
WHAT_THE_PLANNER_LACKS = (
    "The planner knew of no wait for parts, permits or people beyond those in the study and the "
    "orders. Any other waits that the site had count as the site's own loss."
)


def answer(result: Review) -> list[str]:
    run, currency = result.run, result.run["study"]["currency"]
    done, planner, hindsight = (row for _, row in result.summary.iterrows())
    knowing = (
        "the site's own past forecasts"
        if run["forecasts"] == "archive"
        else "forecasts with made-up errors"
    )

    def beside_done(total_cost: float) -> str:
        saved = done.total_cost - total_cost
        share = f" ({abs(saved) / done.total_cost:.1%})" if done.total_cost > 0 else ""
        words = f"{abs(saved):,.0f} {currency}{share} {'less' if saved > 0 else 'more'}"
        return words if abs(saved) >= 0.5 else "no less"

    sentences = [
        f"From {run['start']} to {run['end']}, what was done lost {done.lost_mwh:,.0f} MWh, and "
        f"cost {done.total_cost:,.0f} {currency} including that loss.",
        f"The planner ({run['strategy']}), on {knowing}, would have lost "
        f"{planner.lost_mwh:,.0f} MWh, and cost {beside_done(planner.total_cost)}.",
        f"The best plan found with hindsight costs {beside_done(hindsight.total_cost)} than what "
        "was done.",
    ]
    if abs(more := done.work_left_cost - planner.work_left_cost) >= 0.5:
        sentences.append(
            f"The {'site' if more > 0 else 'planner'} leaves more work undone, and is charged "
            f"{abs(more):,.0f} {currency} more for it."
        )
    jobs = result.jobs[result.jobs["strategy"] == done.strategy]
    unclosed = jobs[jobs["is_fault"] & jobs["finished_at"].isna()]
    if unclosed["lost_mwh"].sum() > UNCLOSED_SHARE * done.lost_mwh:
        sentences.append(
            f"Of the site's loss, {unclosed['lost_mwh'].sum():,.0f} MWh is from "
            f"{counted(len(unclosed), 'fault')} that the log does not close in these dates "
            f"({some_of(list(unclosed['work'].unique()), 3)}). Check that before you trust the "
            "difference."
        )
    if days := result.breaches["date"].nunique():
        sentences.append(
            f"The log breaks the study's limits on {counted(days, 'day')}. The planner keeps to "
            "them, so what was done may look cheaper than it should."
        )
    return [*sentences, WHAT_THE_PLANNER_LACKS]


def sections(result: Review) -> Iterator[Section]:
    currency = result.run["study"]["currency"]
    totals = {
        "strategy": ("Plan", ""),
        "lost_mwh": ("Lost, MWh", WHOLE),
        "lost_revenue": ("Lost revenue", WHOLE),
        "cost": ("Trips", WHOLE),
        "standing_cost": ("Waiting", WHOLE),
        "spares_cost": ("Spares", WHOLE),
        "work_left_cost": ("Work left", WHOLE),
        "total_cost": (f"Total, {currency}", WHOLE),
    }
    yield Section(
        "What was done, the planner and hindsight",
        "All three plans have the same jobs, weather and prices, and each is charged for the work "
        f"that it leaves undone. Hindsight's plan is {result.run['hindsight']}.",
        grid=Grid(result.summary, totals, "summary.csv"),
        is_wide=True,
        in_overview=True,
    )
    worst = {
        "date": ("Date", ""),
        "extra_cost": (f"{currency} over the planner", WHOLE),
        "extra_lost_mwh": ("MWh over the planner", WHOLE),
        "wind_speed_hub": ("Mean hub wind, m/s", "{:.1f}"),
        "reason": ("Why", ""),
    }
    yield Section(
        "The days on which most was lost",
        "Days are ranked by how far the site's lost revenue and cost of trips exceed the planner's "
        "on the same day. The planner pays for some of the same work on other days, so the rows do "
        "not add up to the difference in total cost."
        if len(result.worst_days)
        else "On no day did the site lose more than the planner.",
        grid=Grid(result.worst_days, worst, "worst_days.csv") if len(result.worst_days) else None,
        is_wide=True,
    )
    yield Section(
        "How the difference grew",
        "Each line is a plan's cumulative lost revenue and cost of trips, less the planner's. Work "
        "left undone is not counted.",
        plot=partial(cost_over_planner, result),
    )
    work = {
        "strategy": ("Plan", ""),
        "time_availability": ("Time availability", "{:.2%}"),
        "trips": ("Trips", WHOLE),
        "hours_left": ("Hours of work left", WHOLE),
        "jobs_late": ("Jobs late", WHOLE),
    }
    yield Section("The work", grid=Grid(result.summary, work, "summary.csv"), is_wide=True)
    if len(result.breaches):
        broken = {"date": ("Date", ""), "subject": ("Trip or visit", ""), "message": ("Limit", "")}
        yield Section(
            "Days on which the log breaks the study's limits",
            "If the site can really work like this, widen the study's limits, and review again.",
            grid=Grid(result.breaches, broken, "breaches.csv"),
            is_wide=True,
        )
