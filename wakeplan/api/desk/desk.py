"""One site's desk: its study, its database and its clock."""

import secrets
from contextlib import AbstractContextManager
from datetime import datetime, timedelta
from pathlib import Path

from wakeplan.api.desk.clock import DeskClock, time_as_text
from wakeplan.api.desk.study_file import DeskSite, StudyFile
from wakeplan.api.inputs import Folder
from wakeplan.api.plan import time_on_site
from wakeplan.errors import InputError
from wakeplan.notes import mention
from wakeplan.store.database import Database
from wakeplan.store.records import Changes, Records, WritableRecords

#: The names of the settings that hold the secrets for the sign-in cookie and the shared links.
COOKIE_SECRET, LINK_SECRET = "cookie_secret", "link_secret"
#: The furthest that the clock may be put forward at once, since it can never be put back.
LONGEST_SKIP = timedelta(days=366)


class Desk:
    def __init__(
        self,
        study: Path,
        data: Path,
        *,
        strategy: str | None = None,
        now: str | None = None,
        cache: Folder | None = None,
        jobs: int | None = None,
    ) -> None:
        """Open the desk, or make its database. With `now`, its clock starts at that time."""
        self._study_file, self.clock = StudyFile(study, strategy, cache, jobs), DeskClock()
        starts_at = None if now is None else time_on_site(now, self.site().study.site.timezone)
        self.database = Database(data)
        self.database.create_or_migrate()
        with self.reading() as records:
            newest, has_secret = records.newest_events(1), records.setting(LINK_SECRET)
        if starts_at and newest and time_as_text(starts_at) < newest[0].site_time:
            mention(f"The clock goes on from {newest[0].site_time}, the time of the last event.")
            starts_at = datetime.fromisoformat(newest[0].site_time)
        if starts_at:
            self.clock.set_to(starts_at)
        if not has_secret:
            self._make_secrets("The desk was opened.", COOKIE_SECRET, LINK_SECRET)

    def site(self) -> DeskSite:
        return self._study_file.site()

    def now(self) -> str:
        return time_as_text(self.clock.now(self.site().study.site.timezone))

    def reading(self) -> AbstractContextManager[Records]:
        return self.database.reading()

    def writing(self) -> AbstractContextManager[WritableRecords]:
        return self.database.writing(self.now())

    def renew_links(self) -> int:
        """Make a new secret for the links that are handed out, which voids the old ones."""
        return self._make_secrets("The links were renewed, and the old ones are void.", LINK_SECRET)

    def _make_secrets(self, summary: str, *names: str) -> int:
        changes: Changes = {("settings", name): {"value": secrets.token_hex(32)} for name in names}
        with self.writing() as records:
            return records.append(summary, changes, can_be_undone=False)

    def put_clock_forward(self, typed: str) -> int:
        """Move a clock that was started with --now, for training. The site's own can't be moved."""
        if not self.clock.was_set:
            raise InputError(
                "The desk keeps the site's time, so its clock can't be moved. For a training "
                "clock, start the desk with --now"
            )
        when = time_on_site(typed, self.site().study.site.timezone)
        if time_as_text(when) < self.now():
            raise InputError(f"It is {self.now()} already, and the clock only goes forward")
        if when - datetime.fromisoformat(self.now()) > LONGEST_SKIP:
            raise InputError(f"{time_as_text(when)} is over a year ahead. Check the year")
        with self.database.writing(time_as_text(when)) as records:
            summary = f"The clock was put forward to {time_as_text(when)}."
            number = records.append(summary, {}, can_be_undone=False)
        self.clock.set_to(when)
        return number
