"""The clock of a life. A process is a generator that yields hours to wait, or a signal to wait for.

Things that fall due together happen in the order in which they were set. SimPy has the same rule,
but its objects for each event take longer than all the rest of a life.
"""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from functools import partial
from heapq import heappop, heappush
from itertools import count
from typing import Any

Process = Generator["float | Signal", None, Any]


class Clock:
    def __init__(self) -> None:
        self.now = 0.0
        #: A heap of the time, the turn, and a process to go on with or else something to call.
        self._due: list[tuple[float, int, Process | None, Any]] = []
        self._turns, self._early_turns = count(), count(-(2**29))

    def start(self, process: Process) -> None:
        """Before anything else that is due now."""
        heappush(self._due, (self.now, next(self._early_turns), process, None))

    def call(self, action: Callable[[], object], in_h: float = 0) -> None:
        heappush(self._due, (self.now + in_h, next(self._turns), None, action))

    def run_until(self, end_h: float) -> None:
        due = self._due
        while due and due[0][0] < end_h:
            self.now, _, process, action = heappop(due)
            if process:
                self._go_on(process)
            else:
                action()
        self.now = end_h

    def _go_on(self, process: Process) -> None:
        for wait in process:  # to its next wait, if it has one
            if isinstance(wait, Signal):
                wait.listeners.append(partial(self._go_on, process))
            else:
                heappush(self._due, (self.now + wait, next(self._turns), process, None))
            return


class Signal:
    """Something that happens once."""

    __slots__ = ("clock", "has_fired", "listeners")

    def __init__(self, clock: Clock) -> None:
        self.clock, self.has_fired = clock, False
        self.listeners: list[Callable[[], None]] = []

    def fire(self) -> None:
        if not self.has_fired:
            self.has_fired = True
            self.clock.call(self._tell)

    def or_after(self, hours: float) -> "Signal":
        either = Signal(self.clock)
        self.listeners.append(either.fire)
        self.clock.call(either.fire, hours)
        return either

    def _tell(self) -> None:
        while self.listeners:
            self.listeners.pop(0)()


def all_of(clock: Clock, processes: Sequence[Process]) -> Signal:
    """Start them, and give the signal that the last has ended."""
    ended, left = Signal(clock), len(processes)

    def counted(process: Process) -> Process:
        nonlocal left
        yield from process
        if not (left := left - 1):
            clock.call(ended.fire)

    for each in processes:
        clock.start(counted(each))
    if not processes:
        ended.fire()
    return ended


class Resource:
    """So many of a thing, given out first come, first served."""

    def __init__(self, clock: Clock, number: int) -> None:
        self.clock, self.free = clock, number
        self._queue: deque[Signal] = deque()

    def request(self) -> Signal:
        """It fires when the thing is given, which may be at once."""
        self._queue.append(given := Signal(self.clock))
        self._give_out()
        return given

    def release(self) -> None:
        self.free += 1
        self.clock.call(self._give_out)

    def _give_out(self) -> None:
        while self.free and self._queue:
            self.free -= 1
            self._queue.popleft().fire()
