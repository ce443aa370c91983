"""Planning one shift under a strategy's rule: the stays on offer, their routes and their crews."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wakeplan.access.risk import chance_enough_fit
from wakeplan.arrays import Floats
from wakeplan.ledger.cost_loss import smallest_crew
from wakeplan.model.job import Job
from wakeplan.model.minutes import NO_DAY
from wakeplan.model.open_jobs import OpenJob, OpenJobs
from wakeplan.model.plan import Plan, Steering
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Voyage, busiest_teams
from wakeplan.planner.crewing import CrewChoice
from wakeplan.planner.forecast_days import EVEN_CHANCE
from wakeplan.planner.history import SeasonContext
from wakeplan.planner.offers import Bid, Offer, Offers
from wakeplan.planner.people_on_hand import PeopleOnHand, ShiftPeople
from wakeplan.planner.review import review_times
from wakeplan.planner.route_problem import URGENCY, places_of, route_problem
from wakeplan.planner.routes.problem import RouteProblem
from wakeplan.planner.rules import ByDayRule, FirstCome, UnderWindLimit, WorkRule
from wakeplan.planner.shift_access import ShiftAccess
from wakeplan.planner.shift_forecast import ShiftForecast
from wakeplan.planner.situation import Situation
from wakeplan.planner.voyages import VoyageMaker

#: The route search is offered this many more jobs than the teams can do, so that it has a choice.
#: The second number is for a thorough search.
SPARE_OFFERS, THOROUGH_SPARE_OFFERS = 3, 15
#: The most stays that one team is assumed to make in a day, when counting how many jobs to offer.
MOST_STAYS_OF_A_TEAM = 4

NO_CREW_PASSES = (
    "A vessel stays in port under the cost-loss rule: whatever the size of its crew, the chance "
    "that its teams land fit to work is too low."
)


def work_rule(context: SeasonContext) -> WorkRule:
    """The rule that the strategy's `go` names."""
    go = context.logistics.strategy.go
    if go in ("learned", "foresight"):
        from wakeplan.planner.least_cost import (
            LeastCost,
            LeastCostWithForesight,
        )  # Numba is slow to import

        return LeastCost(context) if go == "learned" else LeastCostWithForesight(context)
    return {"binary": FirstCome, "non-binary": UnderWindLimit}.get(go, ByDayRule)(context)


class SearchResult(NamedTuple):
    """The voyages that the route search found for a shift, and their worth."""

    voyages: list[Voyage]
    #: The worth of the voyages; and the worth of the urgent work, if that was planned alone first.
    worth: float = 0
    urgent_worth: float = 0
    #: The search's `ROUTE` record for each berth; None on a fixed day.
    routes: np.ndarray | None = None


class DayPlanner:
    """Plans the rest of the current shift under one strategy. This is a strategy's `Planner`."""

    def __init__(self, context: SeasonContext, is_morning_plan: bool = False) -> None:
        """Set up the strategy's rule.

        With `is_morning_plan`, voyages also get their chances of transfer and of seasickness, and
        overdue work may be done outside the season.
        """
        self.context, self.logistics, self.is_morning_plan = (
            context,
            context.logistics,
            is_morning_plan,
        )
        self.rule = work_rule(context)
        self.first_day, self.last_day = self.rule.first_day, self.rule.last_day
        #: The day of the season on which routine work starts.
        self.start = self.rule.start
        #: Whether the rule minimises one expected cost. If not, it takes jobs in a queue's order.
        self.weighs_cost = self.rule.weighs_cost
        effort = self.logistics.strategy.effort
        self.is_thorough = effort == "thorough" if effort else is_morning_plan
        self._open_so_far = context.is_open.any(axis=0).cumsum().tolist()

    def decide(
        self, state: SiteState, today: ShiftForecast, steering: Steering | None = None
    ) -> Plan:
        steering = steering or Steering(routes_thoroughly=self.is_thorough)
        if not (any(today.windows.values()) or state.voyages):
            return Plan()
        situation = Situation(self.logistics, state, today, steering)
        people = ShiftPeople(situation)
        found, access = self._best_with(situation, people)
        can_sail = sum(map(bool, access.spells.values()))
        if people.freed_at and len(found.voyages) == can_sail and not access.people.crew_back_by:
            # No vessel would be left for those who come later, so waiting for them may be better.
            waiting = self._best_with(situation, ShiftPeople(situation, min(people.freed_at)))
            found, access = max((found, access), waiting, key=_by_worth)
        voyages, review_at = found.voyages, None
        if self.is_morning_plan and self.logistics.strategy.has_crew_risk:
            for at in (at for at, each in enumerate(voyages) if each.stays):
                p_transfer, p_seasick = today.chances(voyages[at])
                voyages[at] = voyages[at]._replace(p_transfer=p_transfer, p_seasick=p_seasick)
        if self.logistics.is_routed:
            times = [*people.freed_at, *access.first_window_ends, access.people.back_by]
            times += review_times(situation, voyages)
            review_at = min(
                (each for each in times if state.time < each < today.closes), default=None
            )
        reasons = (NO_CREW_PASSES,) if len(access.windows) < len(situation.starts) else ()
        return Plan(tuple(voyages), reasons, review_at=review_at)

    def _best_with(
        self, situation: Situation, people: ShiftPeople
    ) -> tuple[SearchResult, ShiftAccess]:
        tried = (self._plan_with(situation, each, people.most_on_duty) for each in people.choices())
        return max(tried, key=_by_worth)

    def _plan_with(
        self, situation: Situation, people: PeopleOnHand, most_on_duty: int
    ) -> tuple[SearchResult, ShiftAccess]:
        """Plan the shift with these technicians, dropping the trips and teams they can't staff."""
        in_port, team_caps = set[int](), dict[Job, int]()
        while True:
            access = ShiftAccess(situation, people, most_on_duty, in_port)
            found = self._lay_out_work(access, team_caps)
            voyages = self._with_spare_hands(access, found.voyages)
            if refused := {voyage.berth for voyage in voyages if not voyage.technicians}:
                in_port |= refused
                continue
            if people.named is None or not voyages:
                return found._replace(voyages=voyages), access
            crewing = CrewChoice(access, voyages)
            if (named := crewing.named()) is not None:
                return found._replace(voyages=named), access
            jobs = [order.job for order, _ in crewing.stay_to_give_up().work]
            job = max(reversed(jobs), key=lambda each: (len(each.skills), each.technicians))
            teams = sum(order.job is job for voyage in voyages for order, _ in voyage.work)
            team_caps[job] = min(teams, team_caps.get(job, teams)) - 1

    def has_work(self, today: ShiftForecast, open_jobs: OpenJobs) -> bool:
        return bool(open_jobs.faults or list(self._in_season(today, open_jobs)))

    def chances(self, day: int, open_jobs: OpenJobs) -> dict[Job, float]:
        """Each routine job's chance of being finished in time, as of the evening of `day`."""
        orders = [
            order
            for order in open_jobs.routine.values()
            if order.job.keeps_season or (self.first_day <= day and order.due <= self.last_day)
        ]
        if not orders:
            return {}
        found = self.rule.prices.chances(max(day, self.first_day + self.start - 1), orders)
        return {order.job: found.get(order.job, 0.0) for order in orders}

    def _lay_out_work(self, access: ShiftAccess, team_caps: dict[Job, int]) -> SearchResult:
        """Offer stays for the teams that are out, urgent work and routine work; then route them."""
        situation, rule, pressing = access.situation, self.rule, self._pressing(access)
        offers = Offers(access, rule.weights, rule.must_prize, team_caps)
        costs = {berth: rule.trip_costs(situation, berth) for berth in access.starts}

        def may_get_team(order: OpenJob) -> bool:
            is_barred = (order.job, access.today.day) in situation.steering.barred
            return team_caps.get(order.job, 1) > 0 and not is_barred

        for berth, start in access.starts.items():
            for stay in start.out:
                kept = (rule.urgent(situation, [order])[0] for order, _ in stay.work)
                is_urgent = any(
                    o.power_left < 1 or o.job.is_fault or o.job in pressing for o, _ in stay.work
                )
                offers.add_begun(berth, stay, [bid._replace(is_urgent=is_urgent) for bid in kept])
        orders = list(filter(may_get_team, self._urgent(access, pressing)))
        pinned = {pin.job for pin in situation.pins}
        bids = sorted(rule.urgent(situation, orders), key=lambda b: b.order.job not in pinned)
        urgent = _bids_by_turbine(bids, is_urgent=True)
        for turbine, own in urgent.items():
            offers.add(turbine, own)
        first, urgent_stays = SearchResult([]), list(offers.stays)

        orders = [o for o in self.routine(access) if o.job not in pressing and may_get_team(o)]
        queue = rule.routine(situation, orders) if orders else []
        routine = _bids_by_turbine(self._shortlist(situation, queue), is_urgent=False)
        for turbine, own in routine.items():
            offers.add(turbine, [*urgent.get(turbine, []), *own], len(urgent.get(turbine, [])))
            if turbine in urgent and rule.weighs_cost:
                offers.add_dearer_first(turbine, own, urgent[turbine])
        if not offers.stays:
            return self._with_nothing_to_do(access)

        def routed(stays: list[Offer], urgency: float, urgent_boats: int | None) -> SearchResult:
            places = places_of(access, stays)
            only_routine = [each for each in routine if each in places and each not in urgent]
            loss = rule.loss(situation, places, only_routine)
            problem = route_problem(access, stays, costs, loss, urgency, urgent_boats)
            return self._search(access, stays, problem, first.routes)

        if rule.weighs_cost:
            return routed(offers.stays, 1, None)
        if urgent_stays:
            first = routed(urgent_stays, URGENCY, None)
            first = first._replace(worth=0, urgent_worth=first.worth)
        if len(offers.stays) == len(urgent_stays):
            return first
        both = routed(offers.stays, URGENCY, sum(1 << each.berth for each in first.voyages))
        return both._replace(urgent_worth=first.urgent_worth)

    def _with_nothing_to_do(self, access: ShiftAccess) -> SearchResult:
        maker = VoyageMaker(access, [])
        return SearchResult(
            [v for start in access.starts.values() for v in maker.with_no_more_calls(start)]
        )

    def _search(
        self,
        access: ShiftAccess,
        offers: list[Offer],
        problem: RouteProblem,
        start: np.ndarray | None,
    ) -> SearchResult:
        # Numba is slow to import.
        from wakeplan.planner.routes.fixed_day import fixed_day_stays
        from wakeplan.planner.routes.search import best_routes

        logistics, maker = self.logistics, VoyageMaker(access, offers)
        if logistics.is_routed:
            routes = best_routes(problem, start, access.situation.steering.routes_thoroughly)
            return SearchResult(list(maker.routed(routes)), routes["value"].sum(), routes=routes)
        begins = logistics.fixed_start - 60 * access.today.hours.start
        chosen, worth = fixed_day_stays(
            problem, begins, logistics.fixed_minutes, self.rule.keeps_turns
        )
        return SearchResult(list(maker.fixed(chosen)), worth)

    def is_in_campaign(self, today: ShiftForecast) -> bool:
        return self.rule.is_in_campaign(today.day)

    def _pressing(self, access: ShiftAccess) -> set[Job]:
        """The jobs that a `must` pin names, and the orders that faults or dated orders wait for."""
        today, jobs = access.today, access.situation.state.jobs
        is_in_season = self.first_day <= today.day <= self.last_day
        pressing = {
            pin.job
            for pin in access.situation.pins
            if pin.job and pin.start < today.closes and (is_in_season or not pin.job.keeps_season)
        }
        if not (
            followers := [o for o in (*jobs.oldest_faults(), *jobs.routine.values()) if o.job.after]
        ):
            return pressing
        is_dated = (o.job for o in followers if o.job.is_fault or o.deadline < NO_DAY)
        awaited = {job.after for job in (*is_dated, *pressing)}
        while firsts := {each.job for each in jobs if each.job.name in awaited} - pressing:
            pressing |= firsts
            awaited |= {job.after for job in firsts}
        return pressing

    def _urgent(self, access: ShiftAccess, pressing: set[Job]) -> list[OpenJob]:
        """The urgent jobs to offer: faults, jobs that keep a turbine off, and `pressing` jobs.

        A long list is cut, but still holds more than a shift can do.
        """
        open_jobs = access.situation.jobs
        orders = list(open_jobs.oldest_faults())
        in_season = self._in_season(access.today, open_jobs)
        orders += (o for o in in_season if not o.power_left and o.job not in pressing)
        orders += (open_jobs.routine[job] for job in pressing if job in open_jobs.routine)
        orders = list(filter(access.is_open, orders))
        orders.sort(
            key=lambda each: (not each.job.is_fault, each.since, each.job.turbine, each.job.name)
        )
        turbines = list(dict.fromkeys(order.job.turbine for order in orders))
        offered = set(turbines[: MOST_STAYS_OF_A_TEAM * self.logistics.most_teams + SPARE_OFFERS])
        return [order for order in orders if order.job.turbine in offered or order.job in pressing]

    def routine(self, access: ShiftAccess) -> list[OpenJob]:
        """The routine jobs that the shift could work on, among those whose turbines are running."""
        return [
            order
            for order in self._in_season(access.today, access.situation.jobs)
            if order.power_left
            and access.is_open(order)
            and (order.job.stops != "until-done" or self._can_finish(access.today, order))
        ]

    def _in_season(self, today: ShiftForecast, open_jobs: OpenJobs) -> Iterable[OpenJob]:
        orders = open_jobs.routine.values()
        if self.is_in_campaign(today):
            return orders
        return [order for order in orders if self.may_work_on(today, order)]

    def may_work_on(self, today: ShiftForecast, order: OpenJob) -> bool:
        """Whether the season allows work on that order today."""
        return self.is_in_campaign(today) or self._is_free_of_season(today, order)

    def _is_free_of_season(self, today: ShiftForecast, order: OpenJob) -> bool:
        is_overdue = self.is_morning_plan and order.due < today.day
        return is_overdue or not order.job.keeps_season

    def _can_finish(self, today: ShiftForecast, order: OpenJob) -> bool:
        """Whether the job can be finished in the rest of the season, if the weather holds."""
        if self._is_free_of_season(today, order):
            return True
        days = self._open_so_far[-1] - self._open_so_far[today.day - self.first_day] + 1
        return order.minutes_left <= days * self.logistics.team_day(order.job)

    def _shortlist(self, situation: Situation, queue: list[Bid]) -> list[Bid]:
        """Keep enough bids of each kind to fill the teams, and the other bids on their turbines.

        A job that must be seen through once begun is kept only if a team is free to finish it.
        """
        logistics, turbines, allowed = self.logistics, set[int](), []
        open_ends = (each for each in situation.jobs.routine.values() if each.started is not None)
        begun = Counter(each.job.requirements for each in open_ends if _binds_once_begun(each))
        filled, spare = defaultdict[object, float](float), Counter[object]()
        most_spare = THOROUGH_SPARE_OFFERS if situation.steering.routes_thoroughly else SPARE_OFFERS
        for bid in queue:
            order, job = bid.order, bid.order.job
            *_, teams, stay = logistics.resources_for(job)
            if order.started is None and _binds_once_begun(order) and order.minutes_left > stay:
                if begun[job.requirements] >= teams:
                    continue
                begun[job.requirements] += 1
            allowed.append(bid)
            if spare[job.requirements] < most_spare:
                turbines.add(job.turbine)
                spare[job.requirements] += filled[job.requirements] >= teams
                share = min(order.minutes_left / stay, 1) if logistics.is_routed else 1
                filled[job.requirements] += max(share, 1 / MOST_STAYS_OF_A_TEAM)
        return [bid for bid in allowed if bid.order.job.turbine in turbines]

    def _with_spare_hands(self, access: ShiftAccess, voyages: list[Voyage]) -> list[Voyage]:
        """Size each voyage's crew by the cost-loss rule. A refused voyage gets 0 technicians."""
        if self.logistics.strategy.crew != "cost-loss":
            return voyages
        ashore, crewed = access.people.ashore, []
        for voyage in voyages:
            under_way = access.starts[voyage.berth].voyage
            ashore -= voyage.technicians - (under_way.technicians if under_way else 0)
        for voyage in voyages:
            crew = voyage.technicians
            if not access.starts[voyage.berth].voyage:
                seats = min(self.logistics.seats[voyage.berth], crew + ashore)
                chances = success_by_crew(voyage, seats, *access.today.chances(voyage))
                crew = int(smallest_crew(chances, np.full(seats + 1, EVEN_CHANCE), crew))
            ashore -= max(crew - voyage.technicians, 0)
            crewed.append(voyage._replace(technicians=crew))
        return crewed


def success_by_crew(voyage: Voyage, seats: int, p_transfer: float, p_seasick: float) -> Floats:
    """The expected share of the voyage's teams that can work, by size of crew.

    Shape: (seats + 1,).
    """
    needed = np.cumsum(busiest_teams(voyage.stays))
    return p_transfer * chance_enough_fit(seats, np.array(p_seasick))[:, needed].mean(axis=1)


def _by_worth(tried: tuple[SearchResult, ShiftAccess]) -> tuple[float, float]:
    return tried[0].urgent_worth, tried[0].worth


def _binds_once_begun(order: OpenJob) -> bool:
    return order.job.stops == "until-done" or order.job.within_days is not None


def _bids_by_turbine(queue: list[Bid], is_urgent: bool) -> dict[int, list[Bid]]:
    """Group the bids by turbine. Ranked bids are scaled: the first by 2, the last by about 1."""
    grouped: dict[int, list[Bid]] = {}
    for rank, bid in enumerate(queue):
        factor = 2 - rank / len(queue) if bid.is_ranked else 1
        ranked = bid._replace(
            price=bid.price * factor, bonus=bid.bonus * factor, is_urgent=is_urgent
        )
        grouped.setdefault(bid.order.job.turbine, []).append(ranked)
    return grouped
