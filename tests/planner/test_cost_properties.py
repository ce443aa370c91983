"""On random sites with wakes and work left over, more freedom never makes a plan dearer."""

import pytest

from tests.random_costs import TOLERANCE, excesses


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_more_freedom_costs_no_more_and_a_pin_costs_what_waiting_was_said_to(seed, tmp_path):
    assert max(excesses(seed, tmp_path).values()) <= TOLERANCE
