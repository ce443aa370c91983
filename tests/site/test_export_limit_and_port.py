import numpy as np
import pytest

import wakeplan
from tests.helpers import SMALL_FARM, steady_weather
from wakeplan import InputError
from wakeplan.api.inputs import Inputs


def limits_of(folder, text, **site):
    (folder / "limit.csv").write_text(text)
    farm = SMALL_FARM | {"export_limit_mw": str(folder / "limit.csv")}
    inputs = Inputs(wakeplan.load_study({"farm": farm, "site": site}), steady_weather())
    return inputs.export_limit.during(inputs.weather)[:6].tolist()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("time,max_mw\n2001-01-01 01:00,30\n2001-01-01 02:00,0\n", [np.inf, 30, 0] + [np.inf] * 3),
        (
            "time;Limit (kW)\n2001-01-01 01:00;500\n2001-01-01 02:00;\n",
            [np.inf, 0.5] + [np.inf] * 4,
        ),
        ("time,max_mw\n2001-01-01 02:30,10\n2001-03-01 00:00,\n", [np.inf] * 2 + [50] + [10] * 3),
    ],
    ids=["hourly", "kilowatts", "changes"],
)
def test_a_limit_holds_for_its_step_or_until_the_next_change(tmp_path, text, expected):
    assert limits_of(tmp_path, text) == expected


def test_times_with_a_zone_move_to_the_sites_clock(tmp_path):
    text = "time,max_mw\n2001-01-01T01:00Z,30\n2001-01-01T02:00Z,20\n"
    assert limits_of(tmp_path, text, timezone="UTC+2")[2:] == [np.inf, 30, 20, np.inf]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,power\n2001-01-01,3\n2001-01-02,3\n", r"export_limits\.columns\.max_mw"),
        ("time,limit\n2001-01-01,3\n2001-01-02,3\n", "one unit of power"),
        ("time,max_mw\n2001-01-01,3\n", "two rows or more"),
        ("time,max_mw\n2001-01-01,3\n2001-01-02,-3\n", "line 3.*-3 MW"),
    ],
)
def test_a_limit_that_is_unclear_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        limits_of(tmp_path, text)


def test_a_port_in_degrees_lies_at_its_true_distance():
    site = {"latitude": 40, "longitude": -72.5, "port": {"latitude": 40.5, "longitude": -72.5}}
    port = Inputs(wakeplan.load_study({"farm": SMALL_FARM, "site": site})).port
    # A degree of latitude is 111.04 km there, and the rows stand 720 m either side of the centre.
    assert port.km[2:4].tolist() == pytest.approx([55.52 + 0.72, 55.52 - 0.72], abs=0.01)
    with pytest.raises(InputError, match="it is in degrees, and the layout is in metres"):
        _ = Inputs(wakeplan.load_study({"site": {"port": site["port"]}})).port
