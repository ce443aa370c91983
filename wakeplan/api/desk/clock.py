"""The desk's clock, which reads the site's time, or runs on from a time that was set."""

import time
from datetime import datetime, timedelta

from wakeplan.site.tables.zones import zone_of


def time_as_text(when: datetime) -> str:
    """A time as the desk stores and shows it: 2027-06-14 11:45."""
    return when.isoformat(" ", "minutes")


class DeskClock:
    def __init__(self) -> None:
        #: The time that the clock was set to, and the computer's time then; None if never set.
        self._setting: tuple[datetime, float] | None = None

    @property
    def was_set(self) -> bool:
        return self._setting is not None

    def set_to(self, when: datetime) -> None:
        self._setting = when, time.time()

    def now(self, timezone: str | None) -> datetime:
        """The desk's time: run on from a set time, or else now in `timezone` (None for local)."""
        if self._setting:
            return self._setting[0] + timedelta(seconds=time.time() - self._setting[1])
        return datetime.now(zone_of(timezone) if timezone else None).replace(tzinfo=None)
