"""The search for the cheapest option, which simulates most years where the choice is close.

1. A spread of options is screened for a year or so, and then the neighbours of the best, until the
   best have no neighbour left untried.
2. Fewer and fewer go on to rounds with more years. The finalists run the study's own strategy.
3. The last three are judged on fresh faults, in every year of the record.
4. Any other option that still looks better than the winner goes on too, until none does.

Costs are only ever compared on the same years and faults.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.ledger.availability import Warranty
from wakeplan.ledger.summary import COMPARABLE_WORK
from wakeplan.sizing.search.options import Option
from wakeplan.sizing.search.rounds import JUDGED_AT_ONCE, Round, rounds_of
from wakeplan.sizing.search.simulator import OptionSimulator, SimulatedYears, margin_by_year

#: The number of options that the search begins with, spread over all of them. If there are fewer,
#: it tries every one.
FIRST_OPTIONS = 30
#: How many of the best options are tried with other crews, and how many with other fleets.
CREWS_TRIED_FOR, FLEETS_TRIED_FOR = 4, 2
LABELS = {
    "screened": "Screening options",
    "finalist": "Running the finalists",
    "judged": "Judging on fresh faults",
}


class Merit(NamedTuple):
    """An option's score in a round, compared field by field. The lowest is the best."""

    #: How far the option's share of routine work done falls below what counts as doing the work.
    work_lacking: float
    #: How far the option's availability falls below the warranty's.
    availability_lacking: float
    total_cost: float

    @property
    def is_sound(self) -> bool:
        """Whether the option does the work, and meets any warranty."""
        return not (self.work_lacking or self.availability_lacking)


class OptionSearch:
    def __init__(self, simulator: OptionSimulator, warranty: Warranty | None) -> None:
        self.simulator, self.space, self.warranty = simulator, simulator.space, warranty
        causes = {each: simulator.why_unable(each) for each in self.space.options}
        #: The options that can't do the work, each with the reason.
        self.skipped = {option: cause for option, cause in causes.items() if cause}
        self.able = dict.fromkeys(option for option, cause in causes.items() if not cause)
        if not self.able:
            largest = self.space.largest
            raise InputError(
                f"sizing.options: no option can do the work. Even with {largest.in_words}, "
                f"{causes[largest]}. Allow more vessels or technicians, or other types of vessel"
            )
        self.simulated = SimulatedYears(simulator)
        self.rounds = rounds_of(simulator.scenario, self.space.study_strategy)
        self.screening = [each for each in self.rounds if each.stage == "screened"]
        #: The index in `rounds` of the last round that each tried option was in.
        self.reached: dict[Option, int] = {}
        #: The judged option whose years show how availability varies from year to year: first the
        #: study's own option, then the winner.
        self.yardstick: Option | None = None
        #: The largest share of the routine work that any option did in each round.
        self._most_work_done = defaultdict[Round, float](float)
        self._minds_warranty = True
        self._known_means: dict[tuple[Option, Round], pd.Series] = {}

    def run(self) -> Option:
        """The cheapest option that does the work and, if any can, meets the warranty."""
        today = [] if self.simulator.why_unable(self.space.today) else [self.space.today]
        if self.warranty and today:  # the screening then needs a yardstick
            self._take_through_every_round(self.space.today)
            self.yardstick = self.space.today
        self._enter(_spread_over(list(self.able), self.simulator.scenario.seed), 0)
        winner = self._best(today)
        if not self.merit(winner, self.rounds[-1]).is_sound:
            self._minds_warranty = False  # coming nearer to it is not worth any price
            winner = self._best(today)
        self._screen_fully(o for o in self.steps_from(winner).values() if o not in self.able)
        return winner

    def _best(self, also_judged: list[Option]) -> Option:
        self._explore()
        self._race()
        self._enter(also_judged, len(self.rounds) - 1)
        while True:
            self.yardstick = winner = self._winner()
            self._explore()
            self._screen_fully(o for o in self.steps_from(winner).values() if o in self.able)
            if not (challengers := self._challengers(winner)):
                return winner
            self._advance(challengers[:JUDGED_AT_ONCE])

    def steps_from(self, option: Option) -> dict[str, Option]:
        """The options one step from `option` that can do the work, by the step's description."""
        steps = self.space.one_step_from(option)
        return {words: each for words, each in steps if not self.simulator.why_unable(each)}

    @property
    def tried(self) -> list[Option]:
        """The options of `sizing.options` that have been simulated."""
        return [each for each in self.reached if each in self.able]

    def last_round(self, option: Option) -> Round:
        return self.rounds[self.reached[option]]

    def years_in(self, option: Option, round_: Round) -> pd.DataFrame:
        self.simulated.simulate([option], round_.batches, LABELS[round_.stage])
        return self.simulated.of(option, round_.batches)

    def _means(self, option: Option, round_: Round) -> pd.Series:
        if (option, round_) not in self._known_means:
            self._known_means[option, round_] = self.years_in(option, round_).mean()
        return self._known_means[option, round_]

    def yearly_availability(self, option: Option, round_: Round) -> Floats:
        """The option's availability in each year of the judging, as estimated from `round_`.

        A round of a few years tells only how its downtime compares with the yardstick's. The
        yardstick's downtime in every year is then scaled by that.
        """
        if self.yardstick is None or round_ == self.rounds[-1]:
            return self.years_in(option, round_)["time_availability"].to_numpy()
        own, yardsticks = (
            1 - self._means(each, round_)["time_availability"] for each in (option, self.yardstick)
        )
        in_every_year = 1 - self.yearly_availability(self.yardstick, self.rounds[-1])
        scaled = in_every_year * own / yardsticks if yardsticks else in_every_year + own
        return (1 - scaled).clip(0)

    def merit(self, option: Option, round_: Round) -> Merit:
        means, lacking = self._means(option, round_), 0.0
        if self.warranty and self._minds_warranty:
            lacking = self.warranty.shortfall(self.yearly_availability(option, round_))
        work_lacking = max(
            COMPARABLE_WORK * self._most_work_done[round_] - means["routine_done"], 0
        )
        return Merit(work_lacking, lacking, means["total_cost"])

    def _enter(self, options: Iterable[Option], at: int) -> None:
        """Simulate the options in the round with index `at`."""
        options, round_ = list(options), self.rounds[at]
        self.simulated.simulate(options, round_.batches, LABELS[round_.stage])
        self.reached |= {each: max(at, self.reached.get(each, 0)) for each in options}
        for each in filter(self.able.__contains__, options):
            done = self._means(each, round_)["routine_done"]
            self._most_work_done[round_] = max(self._most_work_done[round_], done)

    def _screen_fully(self, options: Iterable[Option]) -> None:
        """Take the options through all the rounds of screening."""
        self._enter(options, len(self.screening) - 1)

    def _take_through_every_round(self, option: Option) -> None:
        batches = dict.fromkeys(batch for each in self.rounds for batch in each.batches)
        self.simulated.simulate([option], list(batches), "Simulating what the study holds")
        self.reached[option] = len(self.rounds) - 1

    def _ranked(self, options: Iterable[Option], round_: Round) -> list[Option]:
        """The options sorted from best to worst. In a tie, the study's own option comes first."""
        return sorted(options, key=lambda o: (self.merit(o, round_), o != self.space.today))

    def _explore(self) -> None:
        """Screen the neighbours of the best options, until those have none that is untried."""
        while True:
            leaders = _shortlist(self._ranked(self.tried, self.rounds[0]), CREWS_TRIED_FOR, 1)
            crews = [o for each in leaders for _, o in self.space.with_a_team_more_or_less(each)]
            fleets = [
                other
                for each in leaders[:FLEETS_TRIED_FOR]
                for other in self.space.with_another_fleet_or_shifts(each)
            ]
            if not (untried := self._untried(crews) or self._untried(fleets)):
                return
            self._enter(untried, 0)

    def _untried(self, options: list[Option]) -> list[Option]:
        return [each for each in options if each in self.able and each not in self.reached]

    def _race(self) -> None:
        """Take the best options of each round on to the next, dropping those clearly dearer."""
        field = self.tried
        for at, (before, round_) in enumerate(zip(self.rounds, self.rounds[1:], strict=False), 1):
            ranked = self._ranked(field, before)
            field = _shortlist(ranked, round_.places, math.ceil(round_.places / 2))
            least = 1 if before.stage == "judged" else JUDGED_AT_ONCE
            while len(field) > least and self._is_clearly_behind(field[-1], field[0], before):
                field.pop()
            self._enter(field, at)

    def _is_clearly_behind(self, option: Option, leader: Option, round_: Round) -> bool:
        extra = self.extra_costs(option, leader, round_)
        return self.merit(leader, round_).is_sound and bool(extra.mean() > margin_by_year(extra))

    def extra_costs(self, option: Option, other: Option, round_: Round) -> pd.Series:
        """How much more `option` costs than `other` in each year of the round."""
        own, others = (self.years_in(each, round_)["total_cost"] for each in (option, other))
        return own - others

    def _winner(self) -> Option:
        judged = (each for each in self.tried if self.last_round(each) == self.rounds[-1])
        return self._ranked(judged, self.rounds[-1])[0]

    def _challengers(self, winner: Option) -> list[Option]:
        """The options that beat the winner in their own last round, the most promising first."""
        leads = {}
        for option in self.tried:
            round_ = self.last_round(option)
            own = self.merit(option, round_)
            # The winner's work and availability are best known from the judging.
            cost = self._means(winner, round_)["total_cost"]
            if own < self.merit(winner, self.rounds[-1])._replace(total_cost=cost):
                leads[option] = own._replace(total_cost=own.total_cost - cost)
        return sorted(leads, key=leads.__getitem__)

    def _advance(self, options: list[Option]) -> None:
        """Take each option on to its next round."""
        next_rounds = {each: self.reached[each] + 1 for each in options}
        for at in set(next_rounds.values()):
            self._enter([each for each in options if next_rounds[each] == at], at)


def _shortlist(ranked: list[Option], places: int, most_alike: int) -> list[Option]:
    """The best `places` options, with at most `most_alike` that differ only in their crew."""
    seen, kept = Counter[Option](), []
    for option in ranked:
        seen[alike := option._replace(technicians=None)] += 1
        if seen[alike] <= most_alike:
            kept.append(option)
    return kept[:places]


def _spread_over(options: list[Option], seed: int) -> list[Option]:
    """Pick at most `FIRST_OPTIONS` options, each as unlike those already picked as possible."""
    names = list(dict.fromkeys(name for each in options for name, _ in each.fleet))
    shifts = list(dict.fromkeys(name for each in options for name in each.shifts))
    points = np.array(
        [
            [
                *(dict(each.fleet).get(name, 0) for name in names),
                *(name in each.shifts for name in shifts),
                each.technicians or 0,
            ]
            for each in options
        ],
        float,
    )
    points /= np.ptp(points, axis=0).clip(1)
    chosen = [int(np.random.default_rng(seed).integers(len(options)))]
    distance = np.full(len(options), np.inf)
    while len(chosen) < min(FIRST_OPTIONS, len(options)):
        distance = np.minimum(distance, np.linalg.norm(points - points[chosen[-1]], axis=1))
        chosen.append(int(distance.argmax()))
    return [options[at] for at in chosen]
