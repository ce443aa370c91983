"""What vessels and technicians cost while they wait, by the terms that they are hired on."""

from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np
from pydantic import model_validator

from wakeplan.access.roster import Roster
from wakeplan.access.vessel import Crew, Term, Vessel
from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.ledger.rates import charter_cost, wages
from wakeplan.model.campaign import Campaign
from wakeplan.settings import Settings
from wakeplan.site.calendar import is_on

TERMS: tuple[Term, ...] = get_args(Term)


class HireSettings(Settings):
    """The `hire` section of a study. A single term applies to both vessels and crew."""

    vessels: Term = "day"
    crew: Term = "day"

    @model_validator(mode="before")
    @classmethod
    def _one_for_both(cls, given: Any) -> Any:
        return {"vessels": given, "crew": given} if isinstance(given, str) else given

    def term_of(self, vessel: Vessel) -> Term:
        """The vessel's own hire term if it has one, or else the study's."""
        return vessel.hire or self.vessels


@dataclass(frozen=True, eq=False)
class Hire:
    """One fleet's hire terms.

    Vessels and crew hired by the day cost nothing in port. On any longer term they are *held*: paid
    whether they sail or not.
    """

    campaign: Campaign
    #: The fleet's vessels and their hire terms, by berth.
    vessels: tuple[Vessel, ...]
    vessel_terms: tuple[Term, ...]
    crew: Crew
    crew_term: Term
    #: The number of technicians in all shifts, or the roster of those who work the fleet's shifts.
    payroll: int | Roster

    @property
    def terms(self) -> set[Term]:
        return {*self.vessel_terms, self.crew_term}

    def all_by(self, term: Term) -> "Hire":
        return replace(self, vessel_terms=(term,) * len(self.vessels), crew_term=term)

    def on_payroll(self, dates: Dates) -> Ints:
        """How many technicians are paid if the crew is held; 0 on a day off. Shape: (day,)."""
        payroll = self.payroll
        people = payroll.is_on_rota(dates).sum(axis=0) if isinstance(payroll, Roster) else payroll
        return people * ~is_on(dates, self.campaign.days_off)

    def day_in_port(self, term: Term, dates: Dates) -> Floats:
        """The cost of the vessels and crew hired on `term`, if nothing sails. Shape: (day,)."""
        if term not in self.terms:
            return np.zeros(len(dates))
        held = (
            each for each, own in zip(self.vessels, self.vessel_terms, strict=True) if own == term
        )
        ashore = self.on_payroll(dates) * (self.crew_term == term)
        return sum(charter_cost(each, 1) for each in held) + wages(
            self.crew, ashore, self.campaign.shift_hours
        )

    def paid_anyway(self, days_sailed: Ints, technician_days: Ints) -> Floats:
        """The part of some trips' cost that would have been paid even if they had not sailed.

        The first axis of `days_sailed` is the berth. `technician_days` counts only technicians on
        the payroll.
        """
        rates = [
            charter_cost(each, term != "day")
            for each, term in zip(self.vessels, self.vessel_terms, strict=True)
        ]
        held = technician_days * (self.crew_term != "day")
        return np.array(rates, float) @ days_sailed + wages(
            self.crew, held, self.campaign.shift_hours
        )

    @property
    def mobilisation_cost(self) -> float:
        """The yearly cost of mobilising each vessel that is not hired by the day."""
        terms = zip(self.vessels, self.vessel_terms, strict=True)
        return sum(vessel.mobilisation_cost for vessel, term in terms if term != "day")

    def standing_cost(
        self, dates: Dates, held: dict[Term, Bools], aboard: Ints, at_farm: Bools
    ) -> Floats:
        """What is paid for vessels and people that stay in port on `dates`. Shape: (replication,).

        `held` marks the days that each term pays for. `aboard` is the (replication, day, berth)
        number of technicians at sea. `at_farm` is (berth, day), and marks a vessel that waits at
        the farm, which is paid on any term.
        """
        cost = np.zeros(len(aboard))
        for berth, (vessel, term) in enumerate(zip(self.vessels, self.vessel_terms, strict=True)):
            waits = (held[term] | at_farm[berth]) & (aboard[..., berth] == 0)
            cost += charter_cost(vessel, 1) * waits.sum(axis=1)
        ashore = np.maximum(self.on_payroll(dates) - aboard.sum(axis=2), 0) * held[self.crew_term]
        return cost + wages(self.crew, ashore.sum(axis=1), self.campaign.shift_hours)
