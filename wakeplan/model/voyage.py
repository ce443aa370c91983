"""A voyage: one vessel from one place and time to another. Times are minutes from 1970."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.people import Skills

#: A team with less time than this to spare does not open a further job.
LEAST_MINUTES = 15
#: The `shift` of a voyage that no strategy plans: a life's own boat, or one known only as busy.
NO_SHIFT = -1

#: Jobs in the order in which they are worked on, each with its minutes of work.
Work = tuple[tuple[OpenJob, int], ...]


class Stay(NamedTuple):
    """One team on one turbine, from the end of its drop-off to the start of its pick-up."""

    turbine: int
    drop_off: int
    pick_up: int
    work: Work
    #: The names of the team's technicians, if the site has a roster.
    people: tuple[str, ...] = ()

    @property
    def technicians(self) -> int:
        return max(order.job.technicians for order, _ in self.work)

    @property
    def skills(self) -> Skills:
        return skills_for(order for order, _ in self.work)

    @property
    def setup_minutes(self) -> int:
        return setup_for(order for order, _ in self.work)

    def ends(self) -> Iterator[int]:
        """The minute at which work ends on each job. Set-up and spare time come before the work."""
        time = self.pick_up - sum(minutes for _, minutes in self.work)
        for _, minutes in self.work:
            time += minutes
            yield time


class Call(NamedTuple):
    """A vessel's stop at a turbine, to drop a team off or to pick it up."""

    #: The minute at which the transfer begins.
    time: int
    is_drop_off: bool
    #: The stay's index in `Voyage.stays`.
    stay: int


class Voyage(NamedTuple):
    """A vessel's time at sea, as it is planned or as it went."""

    #: The vessel's place in its fleet, from 0.
    berth: int
    #: The day on which the voyage's shift begins.
    day: int
    departs: int
    returns: int
    km: float
    #: The number of technicians aboard.
    technicians: int
    #: The teams' stays on turbines, most urgent first.
    stays: tuple[Stay, ...]
    #: The index of the voyage's shift, and how many trips the vessel made earlier that day.
    shift: int = NO_SHIFT
    trip: int = 0
    #: The names of the technicians aboard, if the site has a roster.
    people: tuple[str, ...] = ()
    #: The turbines at which the voyage begins and ends; None for the port.
    starts_at: int | None = None
    ends_at: int | None = None
    #: The latest minute for the last pick-up to begin, given the weather, shift and duty limits.
    latest_pick_up: int = 0
    #: How many planned stays the weather or the crew's health ruled out.
    stays_lost: int = 0
    #: The chances that the crew can step across, and that a technician arrives seasick.
    p_transfer: float = 1.0
    p_seasick: float = 0.0
    #: Whether the skipper has had to depart from the plan, so that no planner can change the
    #: voyage.
    is_settled: bool = False
    #: Whether the vessel is on standby, and sails only if the sea at departure allows.
    is_standby: bool = False

    @property
    def key(self) -> tuple[int, int, int]:
        """The voyage's day, shift and berth, which no other unfinished voyage shares."""
        return self.day, self.shift, self.berth

    @property
    def is_stood_down(self) -> bool:
        """Whether the voyage was on standby, and the sea kept the vessel in port."""
        return self.is_standby and self.starts_at is None and not (self.stays or self.km)

    @property
    def work(self) -> Iterator[tuple[OpenJob, int]]:
        return (each for stay in self.stays for each in stay.work)

    @property
    def over_at(self) -> int:
        """The minute the voyage is over: its return, or its window's end if it stays out."""
        return self.returns if self.ends_at is None else max(self.returns, self.latest_pick_up)

    def calls(self, transfer_minutes: int) -> list[Call]:
        """The voyage's drop-offs and pick-ups, in the order of their times."""
        return sorted(
            call
            for at, stay in enumerate(self.stays)
            for call in (
                Call(stay.drop_off - transfer_minutes, True, at),
                Call(stay.pick_up, False, at),
            )
        )


def setup_for(orders: Iterable[OpenJob]) -> int:
    """A stay's set-up minutes: the longest among its jobs, as a team climbs and isolates once."""
    return max((order.job.setup_minutes for order in orders), default=0)


def skills_for(orders: Iterable[OpenJob]) -> Skills:
    """The skills that one team needs to do all those jobs in turn."""
    return tuple(dict(sorted(need for order in orders for need in order.job.skills)).items())


def work_within(offered: Work, minutes: int, to_open_job: int = LEAST_MINUTES) -> Work:
    """The part of the `offered` work that a team does in a stay of `minutes`, after its set-up."""
    work, left = list[tuple[OpenJob, int]](), minutes - setup_for(order for order, _ in offered)
    for order, most in offered:
        least = most if not order.job.may_split else min(most, to_open_job) if work else 1
        if left >= least:
            work.append((order, min(left, most)))
        left -= most
    return tuple(work)


def busiest_teams(stays: tuple[Stay, ...]) -> list[int]:
    """The size of each team on a turbine, at the moment when the most technicians are out."""
    at_each_drop_off = (
        [
            each.technicians
            for each in stays
            if each is stay or each.drop_off <= stay.drop_off < each.pick_up
        ]
        for stay in stays
    )
    return max(at_each_drop_off, key=sum, default=[])
