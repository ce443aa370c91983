"""Searching for the cheapest tasks-per-vessel thresholds, with sensitivities (Li et al. 2024)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.vessel import Vessel
from wakeplan.ledger.life_ledger import LifeLedger
from wakeplan.notes import has_warned, run_with_notes, warn
from wakeplan.progress import track
from wakeplan.simulation.life.simulate import Case
from wakeplan.simulation.life.tables import lives, margin
from wakeplan.site.weather.scaling import harsher

Thresholds = dict[str, int]
#: A life's `LifeLog.workloads` and its totals.
LifeSummary = tuple[dict[str, set[int]], dict[str, float]]
HIGHEST = 200
#: The annealing schedule. The paper has five temperatures, each half the one before, starting at
#: 100 k on a yearly cost of 6,354 k. Here the first is the same share of the starting cost.
FIRST_TEMPERATURE, COOLING, TEMPERATURES = 100 / 6354, 0.5, 5
#: A threshold that costs more than this share above the winner is off the plateau, even if there
#: are too few lives to be sure of the difference.
WIDEST_PLATEAU = 0.01
#: The thresholds tried to find the ends of a plateau: the range that is as cheap as the winner.
RUNGS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 100, 150, HIGHEST)
FACTORS = {"a third": 1 / 3, "half": 1 / 2, "double": 2, "triple": 3}


def thresholds_of(case: Case) -> Thresholds:
    return {
        name: each.tasks_per_vessel
        for name, each in case.settings.fleet.items()
        if each.tasks_per_vessel
    }


def with_thresholds(case: Case, thresholds: Thresholds) -> Case:
    fleet = case.settings.fleet | {
        name: case.settings.fleet[name].model_copy(update={"tasks_per_vessel": each})
        for name, each in thresholds.items()
    }
    return replace(case, settings=case.settings.model_copy(update={"fleet": fleet}))


def _summary(ledger: LifeLedger, case: Case, life: int) -> LifeSummary:
    workloads = {name: tasks for each in ledger.logs for name, tasks in each.workloads.items()}
    return workloads, ledger.totals


class Judge:
    """Simulates any set of thresholds on the same lives, and gives each life's totals.

    A life is not simulated again for thresholds that would make the same charter decisions as
    thresholds already tried.
    """

    def __init__(self, case: Case, seed: int, replications: range) -> None:
        self.case, self.seed = case, seed
        self._seen: dict[int, list[tuple[Thresholds, dict[str, set[int]], dict[str, float]]]] = {
            each: [] for each in replications
        }

    def totals(self, thresholds: Thresholds) -> pd.DataFrame:
        new = [each for each in self._seen if self._known(each, thresholds) is None]
        lived = lives([with_thresholds(self.case, thresholds)], self.seed, new, _summary)
        for each, ((workloads, totals),) in zip(new, lived, strict=True):
            self._seen[each].append((thresholds, workloads, totals))
        return pd.DataFrame([self._known(each, thresholds) for each in self._seen])

    def _known(self, replication: int, thresholds: Thresholds) -> dict[str, float] | None:
        for tried, workloads, totals in self._seen[replication]:
            if all(
                -tasks // tried[name] == -tasks // each
                for name, each in thresholds.items()
                for tasks in workloads[name]
            ):
                return totals
        return None


def anneal(
    cost_of: Callable[[Thresholds], float], start: Thresholds, steps: int, seed: int
) -> pd.DataFrame:
    """Search the thresholds by simulated annealing, and return a table with one row per step.

    A move multiplies one threshold, since going from 2 to 4 matters as much as from 100 to 200.
    """
    random = np.random.default_rng([seed, 2**31])
    current, cost = start, cost_of(start)
    rows = [start | {"total_cost": cost, "accepted": True}]
    first_temperature = FIRST_TEMPERATURE * abs(cost)
    for step in track(range(steps), "Searching thresholds", steps):
        name, stretch = list(start)[random.integers(len(start))], random.normal(0, 0.6)
        moved = (math.ceil if stretch > 0 else math.floor)(current[name] * math.exp(stretch))
        tried = current | {name: min(max(moved, 1), max(HIGHEST, start[name]))}
        tried_cost = cost_of(tried)
        temperature = first_temperature * COOLING ** (step * TEMPERATURES // steps)
        is_accepted = tried_cost - cost <= -temperature * math.log(1 - random.random())
        rows.append(tried | {"total_cost": tried_cost, "accepted": is_accepted})
        if is_accepted:
            current, cost = tried, tried_cost
    return pd.DataFrame(rows).rename_axis("step").reset_index()


def charter_tables(case: Case, seed: int, replications: int) -> dict[str, pd.DataFrame]:
    """The tables of `wakeplan charter`.

    The winning thresholds are found on one set of lives, and their costs are reported from a fresh
    set.
    """
    start, label = thresholds_of(case), case.settings.compare_at
    judge = Judge(case, seed, range(replications))
    search, winner = _search(judge, start)
    plateau = pd.DataFrame([_plateau(judge, winner, name) for name in winner])
    fresh, centre = range(replications, 2 * replications), winner if label == "winner" else start
    judge = Judge(case, seed, fresh)
    best, at_centre = judge.totals(winner), judge.totals(centre)
    row = partial(_policy_row, judge, best["total_cost"], at_centre["total_cost"].mean())
    summary = pd.DataFrame([row("winner", winner), row("study", start)])
    others = [(label, centre), *_policies(centre)]
    policies = [row(*each) for each in track(others, "Other policies", len(others))]
    unchanged = {"parameter": "none", "factor": 1.0} | at_centre.mean().to_dict()
    return {
        "summary": summary,
        "policies": pd.DataFrame(policies),
        "sensitivity": pd.DataFrame([unchanged, *_sensitivities(case, seed, fresh, centre)]),
        "search": search,
        "plateau": plateau,
    }


def _search(judge: Judge, start: Thresholds) -> tuple[pd.DataFrame, Thresholds]:
    """Run the annealing search, and return the table of its steps and the cheapest thresholds."""

    def cost_of(thresholds: Thresholds) -> float:
        return judge.totals(thresholds)["total_cost"].mean()

    search = anneal(cost_of, start, judge.case.settings.search_steps, judge.seed)
    winner = {name: int(search[name][search["total_cost"].idxmin()]) for name in start}
    for name in start:  # where it makes no difference at all, the study's own stands
        if cost_of(winner | {name: start[name]}) == search["total_cost"].min():
            winner[name] = start[name]
    return search, winner


def _policy_row(
    judge: Judge, best_costs: pd.Series, centre_cost: float, label: str, thresholds: Thresholds
) -> dict[str, Any]:
    totals = judge.totals(thresholds)
    extra = totals["total_cost"] - best_costs
    margins = {
        "extra_cost": extra.mean(),
        "extra_cost_margin": margin(extra),
        "total_cost_margin": margin(totals["total_cost"]),
    }
    share = {"cost_pct": 100 * totals["total_cost"].mean() / (centre_cost or np.nan)}
    return {"policy": label} | thresholds | margins | totals.mean().to_dict() | share


def _sensitivities(
    case: Case, seed: int, replications: range, thresholds: Thresholds
) -> Iterator[dict[str, Any]]:
    def totals_of(changed: Case) -> pd.DataFrame:
        return Judge(changed, seed, replications).totals(thresholds)

    changes = [
        (name, factor, changed)
        for factor in (0.5, 1.5)
        for name, changed in _changed_cases(case, factor).items()
    ]
    for name, factor, changed in track(changes, "Sensitivities", len(changes)):
        totals, notes = run_with_notes(totals_of, changed)
        if own := [each for each in notes.warnings if not has_warned(each)]:
            more = f" (and {len(own) - 1} more)" * (len(own) > 1)
            warn(f'In the sensitivity case with "{name}" times {factor:g}: {own[0]}{more}')
        yield {"parameter": name, "factor": factor} | totals.mean().to_dict()


def _plateau(judge: Judge, winner: Thresholds, name: str) -> dict[str, Any]:
    """The range over which one threshold is not clearly dearer than the winner's.

    The costs are those of the lives that the search used.
    """
    best = judge.totals(winner)["total_cost"]

    def is_as_good(threshold: int) -> bool:
        extra = judge.totals(winner | {name: threshold})["total_cost"] - best
        return extra.mean() <= np.fmin(margin(extra), WIDEST_PLATEAU * abs(best.mean()))

    lower = [each for each in reversed(RUNGS) if each < winner[name]]
    higher = [each for each in RUNGS if each > winner[name]]
    least, most = ([winner[name], *takewhile(is_as_good, side)][-1] for side in (lower, higher))
    return {"vessel": name, "winner": winner[name], "least": least, "most": most}


def _policies(centre: Thresholds) -> Iterator[tuple[str, Thresholds]]:
    for label, names in {**{name: [name] for name in centre}, "all": list(centre)}.items():
        for word, factor in FACTORS.items():
            yield (
                f"{label}: {word}",
                centre | {name: max(round(centre[name] * factor), 1) for name in names},
            )


def _changed_cases(case: Case, factor: float) -> dict[str, Case]:
    """The case with each of the paper's five parameters scaled by `factor`."""
    site, cycles = case.site, case.settings.cycles

    def with_vessels(change: Callable[[Vessel], dict[str, Any]]) -> Case:
        return replace(
            case,
            vessels={
                name: each.model_copy(update=change(each)) for name, each in case.vessels.items()
            },
        )

    def more_teams(vessel: Vessel) -> dict[str, Any]:
        return (
            {"teams": round(vessel.teams * factor), "seats": round(vessel.seats * max(factor, 1))}
            if vessel.teams > 1
            else {}
        )

    weather = replace(
        harsher(site.weather, 100 * (factor - 1)), peak_period_s=site.weather.peak_period_s
    )
    losses = site.losses.in_weather(weather)
    cases = {
        "wind and waves": replace(case, site=replace(site, losses=losses)),
        "charter length": with_vessels(
            lambda vessel: {"charter_days": vessel.charter_days * factor}
        ),
        "teams": with_vessels(more_teams),
    }
    if cycles:
        zones = {
            key: max(1 - factor * (1 - getattr(cycles, key)), 0.01)
            for key in ("minor_from", "major_from", "preventive_from")
        }
        for name, keys in {
            "width of the zones": zones,
            "penalty": {"penalty_per_day": cycles.penalty_per_day * factor},
        }.items():
            cases[name] = replace(
                case,
                settings=case.settings.model_copy(
                    update={"cycles": cycles.model_copy(update=keys)}
                ),
            )
    return cases
