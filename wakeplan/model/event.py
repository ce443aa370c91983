"""An event: something that happened at the site, or is planned to."""

from typing import Literal, NamedTuple

from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.voyage import Stay, Voyage

#: A job is `raised`: a fault comes, an order is placed or a season's work opens. It is `assigned` a
#: team, `worked` on, or `closed` with no more work: its season ends, or others finish it.
JobEventKind = Literal["raised", "assigned", "worked", "closed"]
#: A voyage is `booked` when it is planned, and `unbooked` when it begins or is called off.
VesselEventKind = Literal["booked", "unbooked", "departure", "drop-off", "pick-up", "return"]


class Event(NamedTuple):
    #: When the event happens, in minutes from 1970.
    time: int
    kind: JobEventKind | VesselEventKind
    #: The job that the event concerns, if any, and the minutes of work done on it.
    job: OpenJob | None = None
    minutes: int = 0
    #: `voyage` is set for vessel events and work; `stay` for work, drop-offs and pick-ups.
    voyage: Voyage | None = None
    stay: Stay | None = None


def events_of(voyage: Voyage) -> list[Event]:
    """All that happens on a voyage, stay by stay."""
    events = [Event(voyage.departs, "departure", None, 0, voyage)]
    for stay in voyage.stays:
        events.append(Event(stay.drop_off, "drop-off", None, 0, voyage, stay))
        events += work_events(voyage, stay)
        events.append(Event(stay.pick_up, "pick-up", None, 0, voyage, stay))
    return [*events, Event(voyage.over_at, "return", None, 0, voyage)]


def work_events(voyage: Voyage, stay: Stay) -> list[Event]:
    """The `worked` events of one stay, one for each of its jobs.

    A team reports its work when it is fetched. Until then its stay may still be changed.
    """
    return [Event(stay.pick_up, "worked", job, minutes, voyage, stay) for job, minutes in stay.work]
