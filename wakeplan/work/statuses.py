"""What the status of an order or of a log row means: in plain words, or in SAP's or Maximo's codes.

The codes are those of SAP Plant Maintenance's system status and of Maximo's work order status.
"""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

OrderState = Literal["open", "on-hold", "closed"]

# The statuses of each meaning. A phrase has `_` between its words.
_OPEN_WORDS = (
    "open new created approved released planned scheduled assigned ready started active pending "
    "ongoing in_progress not_started to_do partial partly_done unfinished incomplete reopened "
    "waiting_on_approval waiting_for_approval waiting_to_be_scheduled"
)
_OPEN_CODES = (
    "wappr appr wsch inprg "  # Maximo
    "crtd rel prel pcnf "  # SAP
    # SAP lists these beside the state. They speak of costs, parts and papers, and end nothing.
    "prc setc nmat macm manc gmps estc ntup prt pprt cser ncmp budg mobi"
)
_ON_HOLD_WORDS = (
    "on_hold hold held paused blocked suspended deferred postponed awaiting_parts "
    "awaiting_spares awaiting_material waiting_for_parts waiting_for_spares waiting_for_material "
    "waiting_on_parts waiting_on_material waiting_on_plant_condition"
)
_ON_HOLD_CODES = (
    "wmatl wpcond "  # Maximo: waiting on material, and on the plant's condition
    "mspt lkd"  # SAP: material shortage, and locked
)
_DONE = (
    "closed done complete completed finished technically_completed "
    "comp close histedit "  # Maximo
    "cnf teco clsd"  # SAP: finally confirmed, technically completed, and closed
)
_CANCELLED = "cancelled canceled deleted can dlfl dlt"
#: Closing codes that are not ordinary words. They close an order even beside unknown codes.
_UNMISTAKABLE = {"teco", "clsd", "dlfl", "dlt"}
#: Words that stop a closing word beside them from closing the order, as in "pending close".
_UNFINISHED_WORDS = {*_OPEN_WORDS.split(), *_ON_HOLD_WORDS.split()}

_BY_STATE: dict[OrderState, str] = {
    "closed": f"{_DONE} {_CANCELLED}",
    "on-hold": f"{_ON_HOLD_WORDS} {_ON_HOLD_CODES}",
    "open": f"{_OPEN_WORDS} {_OPEN_CODES}",
}
_STATES = {word: state for state, words in _BY_STATE.items() for word in words.split()}


class Status(NamedTuple):
    """A status cell, and what it means."""

    written: str = ""
    #: The state that the cell means; None for a blank cell.
    state: OrderState | None = None
    #: False if some of the cell was not understood.
    is_known: bool = True
    #: Whether the order was closed without the work being done.
    is_cancelled: bool = False

    @property
    def is_done(self) -> bool:
        return self.state == "closed" and not self.is_cancelled


def read_statuses(cells: list[str], own: Mapping[str, OrderState]) -> list[Status]:
    """The meaning of each cell. `own` is `orders.statuses`, which overrules the built-in words."""
    states = _STATES | {_spelling(word): state for word, state in own.items()}
    meanings = {cell: _status_of(cell, states) for cell in set(cells)}
    return [meanings[cell] for cell in cells]


def _status_of(cell: str, states: Mapping[str, OrderState]) -> Status:
    """One cell's meaning. A partly unknown cell closes only by an `_UNMISTAKABLE` code."""
    if not _spelling(cell):
        return Status(cell)
    words = _statuses_in(cell, states)
    said = {states[word] for word in words if word in states}
    is_known = all(word in states for word in words)
    if "closed" in said:
        is_known &= all(states[word] == "closed" for word in _UNFINISHED_WORDS.intersection(words))
        if is_known or (_UNMISTAKABLE.intersection(words) and "not" not in words):
            return Status(cell, "closed", True, any(word in _CANCELLED.split() for word in words))
    return Status(cell, "on-hold" if "on-hold" in said else "open", is_known)


def _statuses_in(cell: str, states: Mapping[str, OrderState]) -> list[str]:
    """Split a cell into the longest known phrases, and any single words left over."""
    words, found = _spelling(cell[:500]).split("_"), []
    while words:
        lengths = range(len(words), 1, -1)
        length = next((each for each in lengths if "_".join(words[:each]) in states), 1)
        found.append("_".join(words[:length]))
        words = words[length:]
    return found


def _spelling(status: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", status.casefold()))
