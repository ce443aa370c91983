"""Undoing an event, as far as that leaves the desk's orders valid."""

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.orders import refuse_namesake


def undo_event(desk: Desk, number: int) -> int:
    """Put back what an event changed, and return the number of the event that does so."""
    site = desk.site()
    with desk.writing() as records:
        undoing = records.undo(number)
        for key in records.keys_changed_since("orders", undoing - 1):
            if order := records.get("orders", key):
                refuse_namesake(records, order.value, key, site)
        return undoing
