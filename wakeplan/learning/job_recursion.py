"""The compiled loops of `job_table`: one job's optimal stopping, from the last shift back.

In each shift the job either waits or gets a team for as long as the weather allows, whichever has
the lower expected cost from then on. Storms and calms come in spells, so each shift's weather
samples are weighted by whether the previous shift was workable.
"""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.jit import compiled

#: The measures of a job's prospect: the cost of its lost energy and of its trips, its chance of
#: missing its due date, and the days by which it is expected to be late.
ENERGY, TRIPS, P_MISS, DAYS_LATE = range(4)
#: The columns of a sampled shift. The first three are whether its weather allows the job, the
#: minutes for which a team can be on the turbine, and the chance that the team lands fit. The rest
#: are a stopped turbine's loss: until the first landing, over the whole shift, per minute on site,
#: and per minute in the cheapest hours on site.
IS_WORKABLE, MINUTES, SUCCESS, LOSS_BEFORE, LOSS_IN_ALL, MEAN_RATE, BEST_RATE = range(7)
#: The index, on a table's axis of work left, of a job that is not yet begun.
NOT_BEGUN = -1
#: A chance of a miss above the allowed risk is priced as at least this, so that it always counts.
LEAST_PRICED_RISK = 0.01


class LatePrice(NamedTuple):
    """What lateness costs, in the objective's unit."""

    per_day: float
    #: The cost of missing the due date at all; and the chance of a miss that is accepted at no
    #: cost.
    per_miss: float
    risk_allowed: float


class JobTerms(NamedTuple):
    """What the recursion needs to know of a job. Its fields are floats, so it compiles once."""

    minutes: float
    setup_minutes: float
    #: The fewest minutes for which a team lands, unless they finish the job.
    least_minutes: float
    teams: float
    #: The share of the turbine's power that is lost before the first visit, between two visits,
    #: and while a team works.
    lost_before: float
    lost_between: float
    lost_working: float
    #: The share of each trip's cost that the job is taken to bear, in choosing its days.
    trip_share: float
    late: LatePrice


@compiled
def late_cost(price: LatePrice, p_miss: float, days_late: float) -> float:
    """The cost of a chance of missing a due date, and of the days expected to pass after it."""
    if p_miss <= 1e-9:  # any days late are then those of a job that is overdue already
        return price.per_day * days_late
    if p_miss <= price.risk_allowed:
        return 0.0
    return price.per_day * days_late + price.per_miss * max(p_miss, LEAST_PRICED_RISK)


@compiled
def _priced(prospect: Floats, job: JobTerms) -> float:
    lateness = late_cost(job.late, prospect[P_MISS], prospect[DAYS_LATE])
    return float(prospect[ENERGY] + job.trip_share * prospect[TRIPS] + lateness)


@compiled
def _fill_visit(
    visit: Floats, later: Floats, job: JobTerms, left: float, lost: float, shift: Floats
) -> bool:
    """Write to `visit` the prospect if a team goes with `left` minutes to do; False if none can.

    `lost` is the share of its power that the turbine is losing before the visit. `later` is the
    next shift's prospect, as (work left, measure).
    """
    minutes = min(left, (shift[MINUTES] - job.setup_minutes) * job.teams)
    if shift[MINUTES] <= job.setup_minutes or minutes < min(job.least_minutes, left):
        return False
    stay = job.setup_minutes + minutes / job.teams
    on_site = stay * shift[MEAN_RATE if lost else BEST_RATE]
    for measure in range(4):
        visit[measure] = 0
    visit[ENERGY] = lost * shift[LOSS_BEFORE] + job.lost_working * on_site
    if minutes < left:
        after_stay = max(shift[LOSS_IN_ALL] - shift[LOSS_BEFORE] - on_site, 0)
        visit[ENERGY] += job.lost_between * after_stay
        place = (left - minutes) / job.minutes * (len(later) - 2)
        below, above = int(place), place % 1
        for measure in range(4):
            visit[measure] += (1 - above) * later[below, measure]
            visit[measure] += above * later[below + 1, measure]
    return True


@compiled
def fill_job_prospects(
    values: Floats,
    job: JobTerms,
    shifts: Floats,
    weights: Floats,
    trip_costs: Floats,
    lateness: Floats,
) -> None:
    """Fill `values[shift, was workable, work left]` from its last row, which is given.

    `shifts` is (shift, sample, column), and `weights` (shift, was workable, sample). `lateness` is
    (shift, 2): whether a job that is open before that shift has just missed its date, and the
    days late that it has just added.
    """
    states, wait, visit = values.shape[2], np.zeros(4), np.zeros(4)
    for at in range(len(shifts) - 1, -1, -1):
        values[at] = 0
        for sample in range(shifts.shape[1]):
            after_storm, after_calm = weights[at, 0, sample], weights[at, 1, sample]
            if after_storm + after_calm == 0:
                continue
            shift = shifts[at, sample]
            later = values[at + 1, int(shift[IS_WORKABLE])]
            for state in range(states):
                is_begun = state < states - 1
                left = job.minutes * min(state / (states - 2), 1.0)
                lost = job.lost_between if is_begun else job.lost_before
                for measure in range(4):
                    wait[measure] = later[state, measure]
                wait[ENERGY] += lost * shift[LOSS_IN_ALL]
                share = 0.0
                if _fill_visit(visit, later, job, left, lost, shift):
                    gain = shift[SUCCESS] * (_priced(wait, job) - _priced(visit, job))
                    if gain >= job.trip_share * trip_costs[at] - 1e-9:
                        share = shift[SUCCESS]
                for measure in range(4):
                    own = wait[measure] + share * (visit[measure] - wait[measure])
                    own += trip_costs[at] * (share > 0 and measure == TRIPS)
                    values[at, 0, state, measure] += after_storm * own
                    values[at, 1, state, measure] += after_calm * own
        values[at, :, :, P_MISS] += lateness[at, 0]
        values[at, :, :, DAYS_LATE] += lateness[at, 1]
