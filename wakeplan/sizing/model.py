"""The mixed-integer program for sizing, with the equation and set numbers of Li, Ouelhadj et al.

The first stage holds X technicians and Y vessels of each type. In each scenario, the second stage
puts x technicians and y vessels on each category. It also has binaries b for the types that are
used, a binary for the mother ship, and short-notice hires. Variables exist only for compatible
pairs of type and category, which enforces constraint sets 8 and 9 (Eqs. 11 and 12).
"""

import math
from collections.abc import Hashable

from wakeplan.integer_program import IntegerProgram
from wakeplan.sizing.problem import Deployment, FailureScenario, SizingPlan, SizingProblem
from wakeplan.sizing.settings import Category


class _Year:
    """One scenario's variables, and its constraints by family."""

    def __init__(
        self,
        program: IntegerProgram,
        problem: SizingProblem,
        number: int,
        scenario: FailureScenario,
    ) -> None:
        self.program = program
        self.problem = problem
        self.w = number
        self.settings = problem.settings
        self.jobs, chance, crafts = problem.jobs(scenario), scenario.probability, problem.crafts
        self.staff_hours = {name: each.hours_per_year for name, each in self.settings.staff.items()}
        self.staff_pairs = [
            (i, k) for k in self.jobs for i in dict.fromkeys(k.staff) if self.staff_hours[i]
        ]
        self.vessel_pairs = [
            (j, k) for k in self.jobs for j in dict.fromkeys(k.vessels) if crafts[j].hours_on_site
        ]
        for i, k in self.staff_pairs:
            program.variable(("x", number, i, k.name), is_whole=False)
            program.variable(("bP", number, i, k.name), most=1)
        downtime_rate = {
            k: problem.downtime_cost_per_hour * problem.turbines_stopped(k) for k in self.jobs
        }
        for j, k in self.vessel_pairs:  # Eqs. 2c and 2f
            variable = crafts[j].cost_per_hour * (k.hours + 2 * crafts[j].travel_hours)
            variable /= crafts[j].teams_on(k)
            delay = downtime_rate[k] * (
                crafts[j].travel_hours + self.settings.vessels[j].preparation_hours
            )
            program.variable(("y", number, j, k.name), is_whole=False)
            program.variable(
                ("bV", number, j, k.name), chance * self.jobs[k] * (variable + delay), most=1
            )
        for k, jobs in self.jobs.items():
            program.constant += (
                chance * jobs * (downtime_rate[k] * (k.hours + k.logistics_hours) + k.spares_cost)
            )
        program.variable(("bM", number), chance * self.settings.mother_ship.fixed_cost, most=1)
        # A token cost keeps what is free from being hired at short notice for nothing.
        for i, each in self.settings.staff.items():
            program.variable(
                ("+X", number, i), chance * self.settings.spot_premium * max(each.salary, 1e-3)
            )
        for j, craft in crafts.items():
            program.variable(
                ("+Y", number, j), chance * self.settings.spot_premium * max(craft.fixed_cost, 1e-3)
            )

    def _at_hand(self, kind: str, name: str) -> dict[Hashable, float]:
        return {(kind, name): 1, (f"+{kind}", self.w, name): 1}

    def _vessels_filled(self, j: str, k: Category) -> float:
        """How many vessels of a type the category's work keeps busy, with all their teams out."""
        craft = self.problem.crafts[j]
        return k.hours * self.jobs[k] / (craft.hours_on_site * craft.teams_on(k))

    def technicians_cover_each_category(self) -> None:
        """Sets 1, 10 and 14: x = b max(team size, ceil(hours of work / a technician's hours))."""
        for i, k in self.staff_pairs:
            needed = max(
                k.technicians,
                math.ceil(k.technicians * k.hours * self.jobs[k] / self.staff_hours[i] - 1e-9),
            )
            self.program.require(
                {("x", self.w, i, k.name): 1, ("bP", self.w, i, k.name): -needed}, 0, 0
            )

    def technicians_cover_all_their_work(self) -> None:
        """Sets 2 and 6: X times one technician's hours >= the hours of the type's work; x <= X."""
        for i, hours in self.staff_hours.items():
            work = {
                ("bP", self.w, i, k.name): -k.technicians * k.hours * self.jobs[k] / hours
                for each, k in self.staff_pairs
                if each == i
            }
            self.program.require({**self._at_hand("X", i), **work}, 0)
        for i, k in self.staff_pairs:
            self.program.require({**self._at_hand("X", i), ("x", self.w, i, k.name): -1}, 0)

    def vessels_cover_each_category(self) -> None:
        """Sets 3 and 12: b ceil(hours of work / one vessel's team-hours on site) <= y <= M b."""
        for j, k in self.vessel_pairs:
            needed = max(math.ceil(self._vessels_filled(j, k) - 1e-9), 1)
            most_staff = sum(
                k.technicians * (1 + k.hours * self.jobs[k] / self.staff_hours[i]) + 1
                for i, each in self.staff_pairs
                if each is k
            )
            y, b = ("y", self.w, j, k.name), ("bV", self.w, j, k.name)
            self.program.require({y: 1, b: -needed}, 0)
            self.program.require(
                {y: -1, b: max(needed, math.ceil(most_staff / self.problem.crafts[j].seats))}, 0
            )

    def vessels_cover_all_their_work(self) -> None:
        """Sets 4 and 7: Y times one vessel's hours on site >= the hours of its work; y <= Y."""
        for j in self.problem.crafts:
            work = {
                ("bV", self.w, j, k.name): -self._vessels_filled(j, k)
                for each, k in self.vessel_pairs
                if each == j
            }
            self.program.require({**self._at_hand("Y", j), **work}, 0)
        for j, k in self.vessel_pairs:
            self.program.require({**self._at_hand("Y", j), ("y", self.w, j, k.name): -1}, 0)

    def vessels_seat_their_technicians(self) -> None:
        """Set 5: the sum of x <= the sum of y times seats."""
        for k in self.jobs:
            seats = {
                ("y", self.w, j, k.name): self.problem.crafts[j].seats
                for j, each in self.vessel_pairs
                if each is k
            }
            self.program.require(
                {
                    **seats,
                    **{("x", self.w, i, k.name): -1 for i, each in self.staff_pairs if each is k},
                },
                0,
            )

    def every_category_is_served(self) -> None:
        """Sets 11 and 13: each category gets at least one type of technician and one of vessel."""
        for k in self.jobs:
            self.program.require(
                {("bP", self.w, i, k.name): 1 for i, each in self.staff_pairs if each is k}, 1
            )
            self.program.require(
                {("bV", self.w, j, k.name): 1 for j, each in self.vessel_pairs if each is k}, 1
            )

    def daughter_ships_need_the_mother_ship(self) -> None:
        """Sets 15 to 17: daughter ships need the mother ship (bM >= b), and Y <= its berths.

        A category has offshore technicians exactly when it has daughter ships.
        """
        daughters = [j for j, use in self.settings.vessels.items() if use.daughter_ship]
        for k in self.jobs:
            used = [
                ("bV", self.w, j, k.name)
                for j, each in self.vessel_pairs
                if each is k and j in daughters
            ]
            offshore = [
                ("bP", self.w, i, k.name)
                for i, each in self.staff_pairs
                if each is k and self.settings.staff[i].offshore
            ]
            for b in used:
                self.program.require({("bM", self.w): 1, b: -1}, 0)
            self.program.require({**dict.fromkeys(used, 1), **dict.fromkeys(offshore, -1)}, 0, 0)
        self.program.require(
            {key: 1 for j in daughters for key in self._at_hand("Y", j)},
            most=self.settings.mother_ship.berths,
        )

    def no_more_than_the_study_allows(self) -> None:
        for kind, types in (("X", self.settings.staff), ("Y", self.settings.vessels)):
            for name, each in types.items():
                if each.most is not None:
                    self.program.require(self._at_hand(kind, name), most=each.most)

    def deployment(self, value: dict[Hashable, float]) -> Deployment:
        def whole(*key: Hashable) -> int:
            return math.ceil(value[key] - 1e-5)

        return Deployment(
            {
                (i, k.name): whole("x", self.w, i, k.name)
                for i, k in self.staff_pairs
                if value["bP", self.w, i, k.name] > 0.5
            },
            {
                (j, k.name): whole("y", self.w, j, k.name)
                for j, k in self.vessel_pairs
                if value["bV", self.w, j, k.name] > 0.5
            },
            {i: whole("+X", self.w, i) for i in self.settings.staff},
            {j: whole("+Y", self.w, j) for j in self.settings.vessels},
            any(
                self.settings.vessels[j].daughter_ship and value["bV", self.w, j, k.name] > 0.5
                for j, k in self.vessel_pairs
            ),
        )


CONSTRAINTS = (
    _Year.technicians_cover_each_category,
    _Year.technicians_cover_all_their_work,
    _Year.vessels_cover_each_category,
    _Year.vessels_cover_all_their_work,
    _Year.vessels_seat_their_technicians,
    _Year.every_category_is_served,
    _Year.daughter_ships_need_the_mother_ship,
    _Year.no_more_than_the_study_allows,
)


def solve(
    problem: SizingProblem,
    held: SizingPlan | None = None,
    gap: float = 0,
    time_limit_s: float = math.inf,
) -> SizingPlan | None:
    """The cheapest plan, with the first stage of `held` if given. None if none was found."""
    program, settings = IntegerProgram(), problem.settings
    for i, each in settings.staff.items():  # Eq. 2a
        program.variable(
            ("X", i),
            max(each.salary, 1e-3),
            held.staff[i] if held else 0,
            held.staff[i] if held else math.inf,
        )
    for j, use in settings.vessels.items():  # Eq. 2b
        cost = max(problem.crafts[j].fixed_cost, 1e-3)
        program.variable(
            ("Y", j),
            cost,
            held.vessels[j] if held else use.owned,
            held.vessels[j] if held else math.inf,
        )
        program.constant -= cost * use.owned
    years = [
        _Year(program, problem, number, scenario)
        for number, scenario in enumerate(problem.scenarios)
    ]
    for year in years:
        for add in CONSTRAINTS:
            add(year)
    if (answer := program.solve(gap, time_limit_s)) is None:
        return None
    value, cost, bound = answer
    staff, vessels = (
        {name: round(value[kind, name]) for name in types}
        for kind, types in (("X", settings.staff), ("Y", settings.vessels))
    )
    return SizingPlan(staff, vessels, tuple(year.deployment(value) for year in years), cost, bound)
