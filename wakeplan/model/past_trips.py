"""What a site remembers of the trips that are over: where they left each vessel and person."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from wakeplan.model.minutes import DAY
from wakeplan.model.people import Duty
from wakeplan.model.voyage import Voyage


@dataclass(frozen=True, slots=True)
class PastTrips:
    #: Each vessel's voyages on the last date on which it sailed, in order, by berth.
    latest: Mapping[int, tuple[Voyage, ...]] = field(default_factory=dict)
    #: Each technician's last duty, by name.
    duties: Mapping[str, Duty] = field(default_factory=dict)

    def after(self, voyage: Voyage) -> "PastTrips":
        """These past trips with one more voyage, which has just ended."""
        latest = {**self.latest, voyage.berth: (*self.on_day(voyage.berth, voyage.day), voyage)}
        duties = dict(self.duties) if voyage.people else {}
        for name in voyage.people:
            last, shift = duties.get(name), (voyage.day, voyage.shift)
            began = last.began if last and (last.day, last.shift) == shift else voyage.departs
            minutes = (last.minutes_so_far if last else 0) + voyage.returns - voyage.departs
            duties[name] = Duty(*shift, began, voyage.returns, voyage.berth, minutes)
        return PastTrips(latest, duties or self.duties)

    def on_day(self, berth: int, day: int) -> tuple[Voyage, ...]:
        return tuple(each for each in self.latest.get(berth, ()) if each.day == day)

    def moved(self, days: int) -> "PastTrips":
        """These past trips moved later by `days`, for a life whose next year has other dates."""
        by = DAY * days
        latest = {
            berth: tuple(
                each._replace(
                    day=each.day + days, departs=each.departs + by, returns=each.returns + by
                )
                for each in own
            )
            for berth, own in self.latest.items()
        }
        duties = {
            name: each._replace(day=each.day + days, began=each.began + by, ended=each.ended + by)
            for name, each in self.duties.items()
        }
        return PastTrips(latest, duties)
