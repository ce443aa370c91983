"""Fetching the desk's forecast from Open-Meteo, for as long as its user has turned that on."""

from datetime import datetime, timedelta
from threading import Event

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.failures import as_input_error
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.uploads import UploadedFile
from wakeplan.api.fetch import position_of, queries_for
from wakeplan.errors import InputError
from wakeplan.fetching.downloads import downloaded
from wakeplan.notes import run_with_notes
from wakeplan.store.records import Changes, Records

#: The setting that lets the desk use the network.
FETCHES = "fetches"
#: The age at which a forecast is fetched again. ECMWF runs its models four times a day.
FETCH_EVERY = timedelta(hours=6)
RETRY_AFTER = timedelta(minutes=30)


class ForecastFetching:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._is_asked_for, self._is_under_way = Event(), False
        #: The time and the reason, if the last fetch failed.
        self.failure: tuple[str, str] | None = None

    @property
    def is_busy(self) -> bool:
        return self._is_asked_for.is_set() or self._is_under_way

    def turn(self, is_on: bool) -> int:
        """Turn fetching on, with a first fetch at once, or off. Returns the event's number."""
        if is_on:
            position_of(self._desk.site().require_readable().inputs)
        with self._desk.writing() as records:
            summary = f"Fetching forecasts from Open-Meteo was turned {'on' if is_on else 'off'}."
            change: Changes = {("settings", FETCHES): {"value": is_on}}
            event = records.append(summary, change, can_be_undone=False)
        self.failure = None
        if is_on:
            self._is_asked_for.set()
        return event

    def ask(self) -> None:
        with self._desk.reading() as records:
            if not records.setting(FETCHES):
                raise InputError("Fetching is turned off. Turn it on first")
        self._is_asked_for.set()

    def fetch_if_due(self) -> None:
        now, is_asked_for = self._desk.now(), self._is_asked_for.is_set()
        with self._desk.reading() as records:
            is_due = is_asked_for or self._is_time(records, now)
            self._is_under_way = is_due and bool(records.setting(FETCHES))
        if is_asked_for:
            self._is_asked_for.clear()
        if not self._is_under_way:
            return
        try:
            queries = queries_for(self._desk.site().inputs)
            files = run_with_notes(lambda: [UploadedFile(*each) for each in downloaded(queries)])[0]
            add_forecast(self._desk, files, "fetch")
            self.failure = None
        except Exception as error:
            self.failure = now, str(as_input_error(error))
        finally:
            self._is_under_way = False

    def _is_time(self, records: Records, now: str) -> bool:
        def has_passed(wait: timedelta, since: str) -> bool:
            return datetime.fromisoformat(now) - datetime.fromisoformat(since) >= wait

        if self.failure:
            return has_passed(RETRY_AFTER, self.failure[0])
        newest = records.latest("forecasts")
        return newest is None or has_passed(FETCH_EVERY, newest.value["added"])
