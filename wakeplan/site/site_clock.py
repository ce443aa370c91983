"""The site's clock: when it is put forward or back, and when the sun is up by it.

Times are minutes from 1970 as the clock reads them, and days are counted from 1970.
"""

from bisect import bisect_left
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache

from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.tables.zones import zone_of

_EPOCH, _MINUTE = datetime(1970, 1, 1), timedelta(minutes=1)


@dataclass(frozen=True)
class SiteClock:
    timezone: str | None = None
    latitude: float | None = None
    longitude: float | None = None

    def minutes_put_back(self, start: int, end: int) -> int:
        """The minutes that the clock is put back between `start` and `end`; below 0 in spring."""
        if self.timezone is None:
            return 0
        before, after = (
            (_EPOCH + each * _MINUTE).replace(tzinfo=zone_of(self.timezone)).utcoffset()
            for each in (start, end)
        )
        assert before is not None and after is not None
        return (before - after) // _MINUTE

    def skipped_hour(self, start: int, end: int) -> list[tuple[int, int]]:
        """The times between `start` and `end` that the clock skips in spring, if there are any."""
        if (skipped := -self.minutes_put_back(start, end)) <= 0:
            return []
        times = range(start, end)
        after = start + bisect_left(times, 1, key=lambda at: -self.minutes_put_back(start, at))
        return [(after - skipped, after)]

    def require_position(self, needed_by: str) -> None:
        """Refuse work by daylight at a site whose sunrise can't be known."""
        if self.latitude is None or self.longitude is None:
            raise InputError(
                f"{needed_by} needs daylight, but nothing says where the site is. Set "
                "site.latitude and site.longitude"
            )
        if self.timezone is None:
            warn(
                "site.timezone is not set, so sunrise and sunset are timed in "
                f"{self._zone_by_longitude}, which suits the site's longitude. Set site.timezone"
            )

    def daylight(self, day: int) -> tuple[int, int]:
        """The first and the last whole minute between sunrise and sunset on `day`."""
        zone = zone_of(self.timezone or self._zone_by_longitude)
        return _daylight(self.latitude, self.longitude, zone, day)

    @property
    def _zone_by_longitude(self) -> str:
        assert self.longitude is not None
        return f"UTC{round(((self.longitude + 180) % 360 - 180) / 15):+d}"


@lru_cache(maxsize=50_000)
def _daylight(latitude: float, longitude: float, zone: tzinfo, day: int) -> tuple[int, int]:
    """The span of daylight on one date.

    It searches outwards from noon, since a polar day or night has no sunrise to ask for.
    """
    from astral import Observer, sun

    observer = Observer(latitude, (longitude + 180) % 360 - 180)
    noon = sun.noon(observer, (_EPOCH + timedelta(days=day)).date(), zone)
    noon = noon.replace(second=0, microsecond=0).astimezone(UTC)

    def last_light(step: timedelta) -> int:
        def is_dark(minutes: int) -> bool:
            return sun.elevation(observer, noon + minutes * step) < -sun.SUN_APPARENT_RADIUS

        minutes = max(bisect_left(range(12 * 60 + 2), True, key=is_dark) - 1, 0)
        return ((noon + minutes * step).astimezone(zone).replace(tzinfo=None) - _EPOCH) // _MINUTE

    return last_light(-_MINUTE), last_light(_MINUTE)
