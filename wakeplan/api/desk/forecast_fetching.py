"""Fetching the desk's forecast from Open-Meteo, for as long as its user has turned that on."""

from datetime import datetime, timedelta

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.plan_process import as_input_error
from wakeplan.api.desk.uploads import UploadedFile
from wakeplan.api.fetch import queries_for
from wakeplan.errors import InputError
from wakeplan.fetching.downloads import downloaded
from wakeplan.notes import run_with_notes
from wakeplan.store.records import Changes, Records

#: The setting that lets the desk use the network.
FETCHES = "fetches"
#: ECMWF runs its models four times a day.
FETCH_EVERY = timedelta(hours=6)
RETRY_AFTER = timedelta(minutes=30)


class ForecastFetching:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        #: Whether a fetch has been asked for or is under way.
        self.is_busy = False
        #: The time and the reason, if the last fetch failed.
        self.failure: tuple[str, str] | None = None

    def turn(self, is_on: bool) -> int:
        """Turn fetching on, with a first fetch at once, or off. Returns the event's number."""
        if is_on:
            queries_for(self._desk.site().require_readable().inputs)  # refuses a site with no place
        with self._desk.writing() as records:
            summary = f"Fetching forecasts from Open-Meteo was turned {'on' if is_on else 'off'}."
            change: Changes = {("settings", FETCHES): {"value": is_on}}
            event = records.append(summary, change, can_be_undone=False)
        self.is_busy, self.failure = is_on, None
        return event

    def ask(self) -> None:
        with self._desk.reading() as records:
            if not records.setting(FETCHES):
                raise InputError("Fetching is turned off. Turn it on first")
        self.is_busy = True

    def fetch_if_due(self) -> None:
        now = self._desk.now()
        with self._desk.reading() as records:
            self.is_busy = bool(records.setting(FETCHES)) and self._is_due(records, now)
        if not self.is_busy:
            return
        try:
            queries = queries_for(self._desk.site().inputs)
            files = run_with_notes(lambda: [UploadedFile(*each) for each in downloaded(queries)])[0]
            add_forecast(self._desk, files, "fetch")
            self.failure = None
        except Exception as error:
            self.failure = now, str(as_input_error(error))
        finally:
            self.is_busy = False

    def _is_due(self, records: Records, now: str) -> bool:
        def has_passed(wait: timedelta, since: str) -> bool:
            return datetime.fromisoformat(now) - datetime.fromisoformat(since) >= wait

        if self.is_busy:
            return True
        if self.failure:
            return has_passed(RETRY_AFTER, self.failure[0])
        newest = records.latest("forecasts")
        return newest is None or has_passed(FETCH_EVERY, newest.value["added"])
