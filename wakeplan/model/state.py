"""How a site stands at one moment: all that a planner knows, apart from the forecast."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from wakeplan.model.event import Event, work_events
from wakeplan.model.open_jobs import OpenJobs
from wakeplan.model.past_trips import PastTrips
from wakeplan.model.plan import Pin
from wakeplan.model.voyage import NO_SHIFT, Stay, Voyage


@dataclass(frozen=True, slots=True)
class SiteState:
    """A site's jobs, vessels and pins at one moment. It never changes; `after` gives the next."""

    #: The moment that the state describes, in minutes from 1970.
    time: int = 0
    jobs: OpenJobs = field(default_factory=OpenJobs)
    #: The voyage of each vessel that is out, with its people, by berth. The others are in port.
    voyages: Mapping[int, Voyage] = field(default_factory=dict)
    #: The stays of teams that are known to be on a turbine but have no voyage, by turbine.
    stays: Mapping[int, Stay] = field(default_factory=dict)
    #: The voyages that are planned and have not yet begun.
    booked: tuple[Voyage, ...] = ()
    past: PastTrips = field(default_factory=PastTrips)
    #: The pins that still apply. A `must` pin is removed once a stay has met it.
    pins: tuple[Pin, ...] = ()

    def after(self, time: int, events: Sequence[Event]) -> "SiteState":
        """The state at `time`, once the `events` have happened in their order."""
        booked, past, pins = self.booked, self.past, self.pins
        if not events:
            return SiteState(time, self.jobs, self.voyages, self.stays, booked, past, pins)
        jobs, voyages, stays = self.jobs.copy(), dict(self.voyages), dict(self.stays)
        for when, kind, job, minutes, voyage, stay in events:
            if job and job.turn:  # an event of a queued job holds the job as it now stands
                jobs.requeue(job, kind != "closed")
            elif kind == "worked" and job and voyage and stay:
                jobs.book_work(job.job, minutes, voyage.day, when)
                pins = pins and tuple(p for p in pins if p.kind != "must" or not p.falls_in(stay))
            elif kind == "raised" and job:
                jobs.add(job)
            elif kind == "closed" and job:
                jobs.remove(job.job)
            elif kind == "drop-off" and stay:
                stays[stay.turbine] = stay
            elif kind == "pick-up" and stay:
                stays.pop(stay.turbine, None)
            elif kind == "departure" and voyage:
                voyages[voyage.berth] = voyage
            elif kind == "return" and voyage:
                voyages.pop(voyage.berth, None)
                past = past if voyage.shift == NO_SHIFT else past.after(voyage)
            elif kind == "booked" and voyage:
                booked += (voyage,)
            elif kind == "unbooked":
                booked = tuple(each for each in booked if each is not voyage)
        return SiteState(time, jobs, voyages, stays, booked, past, pins)


def after_work(jobs: OpenJobs, voyages: Iterable[Voyage]) -> OpenJobs:
    """The jobs that are left once those voyages' teams have done their work."""
    events = [e for voyage in voyages for stay in voyage.stays for e in work_events(voyage, stay)]
    return SiteState(jobs=jobs).after(0, sorted(events, key=lambda each: each.time)).jobs
