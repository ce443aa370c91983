"""A typed cache that threads can share."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Lock:
    """A re-entrant lock whose owner can still be sent to another process."""

    def __init__(self) -> None:
        self._lock = threading.RLock()

    def __enter__(self) -> None:
        self._lock.acquire()

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def __reduce__(self) -> tuple[Any, ...]:
        return Lock, ()


class Memo(Generic[Key, Value]):
    """A cache in which each value is made once, by the first thread that asks for it.

    If `most` is given, only that many of the most recently used values are kept.
    """

    def __init__(self, most: int | None = None) -> None:
        self._most, self._lock = most, Lock()
        self._values: dict[Key, Value] = {}

    def get(self, key: Key, make: Callable[[], Value]) -> Value:
        with self._lock:
            if self._most is None and key in self._values:
                return self._values[key]
            value = self._values[key] = self._values.pop(key) if key in self._values else make()
            if self._most is not None and len(self._values) > self._most:
                del self._values[next(iter(self._values))]
            return value

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return vars(self) | {"_values": dict(self._values)}
