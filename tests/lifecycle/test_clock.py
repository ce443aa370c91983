from functools import partial

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from wakeplan.costs.solved import PLACES, SolvedHours
from wakeplan.lifecycle.clock import Clock, Countdown, Resource, Signal


@given(st.lists(st.integers(0, 5), max_size=20))
def test_what_falls_due_together_happens_in_the_order_that_it_was_set(hours):
    clock, happened = Clock(), []
    for at, each in enumerate(hours):
        clock.call(partial(happened.append, at), each)
    clock.run_until(5)
    assert happened == [at for at in np.argsort(hours, kind="stable") if hours[at] < 5]


def test_two_berths_serve_four_ships_in_their_order_and_the_last_ends_the_countdown():
    clock, ends = Clock(), {}
    berths, all_gone = Resource(clock, 2), Countdown(clock, 4)

    def ship(name, hours):
        if not (berth := berths.request()).has_fired:
            yield berth
        yield hours
        berths.release()
        ends[name] = clock.now
        all_gone.count_one()

    def watch(name, signal):
        yield signal
        ends[name] = clock.now

    for name, hours in {"a": 5, "b": 2, "c": 4, "d": 3}.items():
        clock.start(ship(name, hours))
    clock.start(watch("all", all_gone))
    clock.start(watch("patient", all_gone.or_after(50)))
    clock.start(watch("let down", Signal(clock).or_after(7)))
    clock.run_until(100)
    assert ends == {"a": 5, "b": 2, "c": 6, "d": 8, "all": 8, "patient": 8, "let down": 7}


def test_remembered_hours_are_their_own_values_even_when_they_share_a_place():
    random, solved, asked = np.random.default_rng(0), SolvedHours(), []
    hours, stopped = random.integers(9000, size=PLACES // 3), random.random((PLACES // 3, 9)) < 0.5
    stopped[:, 0] = True
    truth = hours + stopped @ 0.5 ** np.arange(1, 10)
    for _ in range(2):
        values = solved.get(hours, stopped, lambda new: asked.append(len(new)) or truth[new])
        assert (values == truth).all()
    assert asked[1] < asked[0] / 4
