"""Asking Open-Meteo for hourly weather: its addresses, its limits on calls, and its refusals."""

import os
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import httpx
from tenacity import RetryCallState, Retrying, retry_if_exception_type

from wakeplan.errors import InputError
from wakeplan.notes import log, printable
from wakeplan.site.weather.formats.json_replies import parsed_reply

URL_VARIABLE, KEY_VARIABLE = "WAKEPLAN_OPEN_METEO_URL", "WAKEPLAN_OPEN_METEO_KEY"
TIMEOUT = httpx.Timeout(90, connect=10)
#: The free service's limit per minute. One download never reaches its hourly or daily limit.
CALLS_PER_MINUTE = 600
#: The seconds to wait before each retry. Together they last longer than that limit's minute.
WAITS_S = (1, 2, 4, 8, 16, 32)
#: The tries made when the service does not answer at all. A busy service gets more.
TRIES_WITHOUT_ANSWER = 3
LONGEST_WAIT_S = 120
BUSY_STATUSES = (429, 502, 503, 504)
LONGEST_REASON = 300
_REMEDIES = {
    400: f"Check the study's position, the years, and {KEY_VARIABLE} if it is set",
    401: f"Set {KEY_VARIABLE} to your commercial key",
    403: "Ensembles and past weather need the service's Professional plan",
}
_TRY_LATER = "Try again later; the files that were finished are kept, and are not fetched again"


@dataclass(frozen=True)
class WeatherQuery:
    """One request for hourly weather at a position."""

    #: The first label of the service's host name, as in marine-api; and the path on that host.
    host: str
    path: str
    variables: tuple[str, ...]
    parameters: Mapping[str, Any]
    days: int
    members: int = 1

    @property
    def calls(self) -> float:
        """How many calls the service counts this request as: one for 10 series of 14 days."""
        return max(1, len(self.variables) * self.members / 10 * max(1, self.days / 14))


class _ServiceBusyError(Exception):
    """Open-Meteo gave no answer, or one that may be different a little later."""

    def __init__(self, message: str, tries: int, wait_asked_s: float = 0) -> None:
        super().__init__(message)
        self.tries, self.wait_asked_s = tries, wait_asked_s


class OpenMeteo:
    """A connection to Open-Meteo, or to the one server that WAKEPLAN_OPEN_METEO_URL names."""

    def __init__(self, client: httpx.Client) -> None:
        self._client = client
        self._own_server = os.environ.get(URL_VARIABLE, "").strip().rstrip("/")
        self.key = os.environ.get(KEY_VARIABLE, "").strip()
        #: When each request of the last minute was sent, and how many calls it counts as.
        self._recent: deque[tuple[float, float]] = deque()

    def address_of(self, query: WeatherQuery) -> str:
        host = f"customer-{query.host}" if self.key else query.host
        return (self._own_server or f"https://{host}.open-meteo.com") + query.path

    def reply_to(self, query: WeatherQuery) -> dict[str, Any]:
        """The service's JSON reply. A busy service is asked again, after ever longer waits."""
        retrying = Retrying(
            retry=retry_if_exception_type(_ServiceBusyError),
            stop=lambda state: state.attempt_number >= _busy_error(state).tries,
            wait=_seconds_to_wait,
            sleep=time.sleep,
            before_sleep=_tell_of_wait,
            reraise=True,
        )
        try:
            return retrying(self._ask_once, query)
        except _ServiceBusyError as error:
            raise InputError(f"{error}. {_TRY_LATER}") from None

    def _ask_once(self, query: WeatherQuery) -> dict[str, Any]:
        self._keep_within_limit(query.calls)
        parameters = {**query.parameters, "hourly": ",".join(query.variables)}
        address = self.address_of(query)
        try:
            response = self._client.get(
                address, params=parameters | ({"apikey": self.key} if self.key else {})
            )
        except (httpx.InvalidURL, httpx.UnsupportedProtocol):
            raise InputError(
                f'{URL_VARIABLE} is "{self._own_server}", which is no address. Write it as '
                "http://host:port, or unset it"
            ) from None
        except httpx.RequestError as error:
            raise _ServiceBusyError(
                f"{address} did not answer ({type(error).__name__}: {error})", TRIES_WITHOUT_ANSWER
            ) from None
        if not response.is_success:
            raise self._refusal(response)
        with suppress(InputError):
            if isinstance(reply := parsed_reply(response.text, address), dict):
                return reply
        raise InputError(
            f"{address} answered with something other than Open-Meteo's JSON. Check whether a "
            f"proxy or a sign-in page stands in the way, and {URL_VARIABLE} if it is set"
        )

    def _refusal(self, response: httpx.Response) -> Exception:
        """The error for a refused request, in the service's own words, and without the key."""
        status, reason = response.status_code, response.reason_phrase
        with suppress(ValueError, LookupError, TypeError):
            reason = str(response.json()["reason"])
        reason = (reason.replace(self.key, "<key>") if self.key else reason)[:LONGEST_REASON]
        message = f'Open-Meteo refused the request ({status}): "{reason}"'
        if status not in BUSY_STATUSES:
            return InputError(f"{message}. {_REMEDIES.get(status, _TRY_LATER)}")
        asked = response.headers.get("Retry-After", "")
        wait_s = int(asked) if asked.isdecimal() else 0
        # Refused requests count as calls too, so a limit that outlasts the waits gets no more.
        lasts = wait_s > LONGEST_WAIT_S or reason.startswith(("Hourly", "Daily"))
        return _ServiceBusyError(message, 1 if lasts else len(WAITS_S) + 1, wait_s)

    def _keep_within_limit(self, calls: float) -> None:
        """Wait until `calls` more calls fit within the limit per minute, and count them."""
        while self._recent and sum(each for _, each in self._recent) + calls > CALLS_PER_MINUTE:
            sent_at, _ = self._recent.popleft()
            if (wait_s := sent_at + 60 - time.monotonic()) > 0:
                log.info(
                    f"Waiting {wait_s:.0f} s, to keep within Open-Meteo's limit of calls per "
                    "minute."
                )
                time.sleep(wait_s)
        self._recent.append((time.monotonic(), calls))


def _busy_error(state: RetryCallState) -> _ServiceBusyError:
    error = state.outcome.exception() if state.outcome else None
    assert isinstance(error, _ServiceBusyError)
    return error


def _seconds_to_wait(state: RetryCallState) -> float:
    usual_s = WAITS_S[min(state.attempt_number, len(WAITS_S)) - 1]
    return max(usual_s, _busy_error(state).wait_asked_s)


def _tell_of_wait(state: RetryCallState) -> None:
    log.info(printable(f"{_busy_error(state)}. Trying again in {_seconds_to_wait(state):g} s."))
