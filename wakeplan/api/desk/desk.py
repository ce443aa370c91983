"""One site's desk: its study, its database and its clock."""

import secrets
from contextlib import AbstractContextManager
from datetime import datetime
from pathlib import Path

from wakeplan.api.desk.clock import DeskClock, written
from wakeplan.api.desk.study_file import DeskSite, StudyFile
from wakeplan.api.inputs import Folder
from wakeplan.api.plan import time_on_site
from wakeplan.errors import InputError
from wakeplan.notes import mention
from wakeplan.store.database import Database
from wakeplan.store.records import Records, WritableRecords

#: The setting from which sign-in cookies and the skippers' links are derived.
SECRET = "secret"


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
            newest, has_secret = records.newest_events(1), records.setting(SECRET)
        if starts_at and newest and written(starts_at) < newest[0].site_time:
            mention(f"The clock goes on from {newest[0].site_time}, the time of the last event.")
            starts_at = datetime.fromisoformat(newest[0].site_time)
        if starts_at:
            self.clock.set_to(starts_at)
        if not has_secret:
            self.renew_secret("The desk was opened.")

    def site(self) -> DeskSite:
        return self._study_file.site()

    def now(self) -> str:
        return written(self.clock.now(self.site().study.site.timezone))

    def reading(self) -> AbstractContextManager[Records]:
        return self.database.reading()

    def writing(self) -> AbstractContextManager[WritableRecords]:
        return self.database.writing(self.now())

    def undo(self, event: int) -> int:
        with self.writing() as records:
            return records.undo(event)

    def renew_secret(self, summary: str) -> int:
        """Make a new secret, so that the links that were handed out stop working."""
        secret = {"value": secrets.token_urlsafe(32)}
        with self.writing() as records:
            return records.append(summary, {("settings", SECRET): secret}, can_be_undone=False)

    def put_clock_forward(self, typed: str) -> int:
        """Move a clock that was started with --now, for training. The site's own can't be moved."""
        if not self.clock.was_set:
            raise InputError("The desk keeps the site's time. To train, start it with --now")
        when = time_on_site(typed, self.site().study.site.timezone)
        if written(when) < self.now():
            raise InputError(f"It is {self.now()} already, and the clock only goes forward")
        with self.database.writing(written(when)) as records:
            summary = f"The clock was put forward to {written(when)}."
            number = records.append(summary, {}, can_be_undone=False)
        self.clock.set_to(when)
        return number
