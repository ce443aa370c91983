"""The stored orders and pins that no longer fit the study, as after a turbine was renamed."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from wakeplan.api.desk.order_cells import label_of, read_rows
from wakeplan.api.desk.pins import pin_in_words, pins_in_force, read_pin_rows
from wakeplan.api.desk.study_file import DeskSite
from wakeplan.errors import InputError
from wakeplan.memo import Memo
from wakeplan.store.records import Record, RecordCollection, Records, Value

#: The most misfits that are listed at once. Further ones appear as these are corrected.
MOST_NAMED = 50


class Misfit(NamedTuple):
    """A stored order or pin that no longer fits the study."""

    collection: RecordCollection
    key: int
    label: str
    #: The error message from reading the order or pin with the present study.
    reason: str


_last_found: Memo[tuple[DeskSite, int, str], list[Misfit]] = Memo(1)


def misfits(records: Records, site: DeskSite, now: str) -> list[Misfit]:
    """The unclosed orders and the pins in force that `plan` would refuse with this study."""

    def find() -> Iterator[Misfit]:
        orders = records.unclosed_orders()
        for order, reason in _refused(orders, lambda rows: read_rows(rows, site)):
            yield Misfit("orders", order.key, label_of(order.value), reason)
        pins = pins_in_force(records, now, orders)
        for pin, reason in _refused(pins, lambda rows: read_pin_rows(rows, site, orders, now)):
            yield Misfit("pins", pin.key, pin_in_words(pin.value), reason)

    key = site, records.last_change_in("orders", "pins"), now[:13]
    return _last_found.get(key, lambda: list(islice(find(), MOST_NAMED)))


def _refused(
    stored: Sequence[Record], read: Callable[[list[Value]], object]
) -> Iterator[tuple[Record, str]]:
    """Yield each record that `read` refuses, with the reason. They are found by bisection."""
    try:
        if stored:
            read([each.value for each in stored])
    except InputError as refusal:
        if len(stored) == 1:
            yield stored[0], str(refusal)
        else:
            yield from _refused(stored[: len(stored) // 2], read)
            yield from _refused(stored[len(stored) // 2 :], read)
