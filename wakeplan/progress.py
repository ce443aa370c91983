"""Progress of long steps. Computation reports it here; a front end may choose to show it."""

from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

#: Called with a step's label, the items done, and the items in all if those are known.
listener: ContextVar[Callable[[str, int, int | None], None]] = ContextVar(
    "listener", default=lambda label, done, total: None
)


def tell_count(label: str, done: int) -> None:
    """Tell the listener how far a step has come whose length is not known."""
    listener.get()(label, done, None)


def track(items: Iterable[Item], label: str, total: int) -> Iterator[Item]:
    """Pass `items` through, telling the listener of each."""
    tell = listener.get()
    tell(label, 0, total)
    for done, item in enumerate(items, start=1):
        yield item
        tell(label, done, total)
