"""The days on which a site lost most compared with the planner, and why."""

import numpy as np
import pandas as pd

from wakeplan.model.minutes import DAY, day_number, minute_in_words
from wakeplan.notes import counted, some_of
from wakeplan.simulation.review.costing import ReviewedPlan

WORST_DAYS, MOST_JOBS_NAMED = 10, 3
#: A job is named only if its turbine was out at least this many hours longer than under the
#: planner.
LEAST_HOURS = 0.25
COLUMNS = ["date", "extra_cost", "extra_lost_mwh", "wind_speed_hub", "reason"]


def worst_days(as_done: ReviewedPlan, planner: ReviewedPlan) -> pd.DataFrame:
    """The dates on which the site's lost revenue and trip costs most exceeded the planner's."""
    extra = (as_done.by_day - planner.by_day).drop(columns="date")
    extra_cost = extra["lost_revenue"] + extra["added_trip_cost"]
    weather, rows = as_done.history.scenario.losses.weather, []
    for at, cost in extra_cost[extra_cost >= 0.5].nlargest(WORST_DAYS).items():
        date = as_done.dates[[at]]
        wind = pd.Series(weather.between(date[0], date[0]).wind_speed_hub).mean()
        reason = " ".join(_reasons(as_done, planner, day_number(date[0])))
        rows.append((pd.Timestamp(date[0]), cost, extra["lost_mwh"][at], wind, reason))
    return pd.DataFrame(rows, columns=COLUMNS)


def _reasons(as_done: ReviewedPlan, planner: ReviewedPlan, day: int) -> list[str]:
    more_hours, reasons = as_done.hours_out(day) - planner.hours_out(day), []
    longer = [at for at in np.argsort(-more_hours, kind="stable") if more_hours[at] >= LEAST_HOURS]
    places = as_done.history.logistics.places.names
    labels = [each.order.job.label(places) for each in as_done.jobs]
    if faults := [at for at in longer if as_done.is_fault[at]]:
        worst = faults[0]
        reasons.append(
            f"{counted(len(faults), 'fault')} stayed open for longer than under the planner: "
            f"{some_of([labels[at] for at in faults], MOST_JOBS_NAMED)}. The site "
            f"{_mended(as_done, worst, labels[worst])}, and the planner "
            f"{_mended(planner, worst, 'it')}."
        )
        reasons += _chance_missed(as_done, planner, worst)
    if work := [at for at in longer if not as_done.is_fault[at]]:
        own, planners = (each.hours_out(day)[~each.is_fault].sum() for each in (as_done, planner))
        reasons.append(
            f"Other work stopped turbines for {own:.1f} hours, against the planner's "
            f"{planners:.1f}: {some_of([labels[at] for at in work], MOST_JOBS_NAMED)}."
        )
    at = day - day_number(as_done.dates[0])
    own, planners = (each.by_day["trips"][at] for each in (as_done, planner))
    if own > planners or not reasons:
        reasons.append(f"The site made {counted(own, 'trip')}, and the planner {planners}.")
    if not longer and own <= planners:
        reasons.append(
            "The site stopped turbines in costlier hours than the planner, or its trips were "
            "longer or carried more technicians."
        )
    return reasons


def _mended(costed: ReviewedPlan, job: int, label: str) -> str:
    if (minute := costed.finished_at[job]) == np.inf:
        return f"had not mended {label} by the review's end"
    return f"mended {label} at {minute_in_words(int(minute))}"


def _chance_missed(as_done: ReviewedPlan, planner: ReviewedPlan, job: int) -> list[str]:
    """A sentence if no vessel of the site sailed on the day on which the planner mended the job."""
    day = planner.ledger.book.finished_on[0, job]
    if planner.finished_at[job] == np.inf or day in as_done.ledger.book.trips["day"]:
        return []
    return [f"No vessel of the site sailed on {minute_in_words(int(day) * DAY)[:10]}."]
