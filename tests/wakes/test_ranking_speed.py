"""Sets are ranked where wakes cost most: at the knee of the power curve."""

import pytest

import wakeplan

ROW = {"rows": 1, "columns": 3, "spacing_diameters": 7}
#: Shares of rated power from 4 m/s on, one per m/s.
RISE = [0.04, 0.08, 0.14, 0.23, 0.35, 0.5, 0.67, 0.83]


def rank(turbine, **wakes):
    study = {
        "farm": {"layout": ROW, "turbine": turbine},
        "strategies": [{"name": "a", "set_size": 1}],
    }
    return wakeplan.rank(study | {"wakes": {"direction_step_deg": 90} | wakes}).run


@pytest.mark.parametrize(
    ("top", "speed"),
    [
        ([1, 1, 1, 1, 1], 12),
        ([0.96, 1, 1, 1, 1], 13),
        ([1, 1, 1, 1, 1.004], 12),
        ([0.93, 0.98, 0.994, 0.998, 0.9995], 13),
    ],
    ids=["sharp", "rounded", "rippled", "creeping"],
)
def test_a_curve_is_ranked_at_its_knee(tmp_path, top, speed):
    rows = [
        f"{4 + at},{2000 * share},{min(0.8, 90 / (4 + at) ** 2)}\n"
        for at, share in enumerate(RISE + top + [1] * 9)
    ]
    (tmp_path / "c.csv").write_text("wind_speed,power_kw,thrust_coefficient\n" + "".join(rows))
    run = rank({"curves": tmp_path / "c.csv", "rotor_diameter_m": 80, "hub_height_m": 70})
    assert (run["rankings"][0]["wind_speed"], run["warnings"]) == (speed, [])


@pytest.mark.parametrize(("name", "rated"), [("iea_15MW", 10.59), ("nrel_5MW", 11.4)])
def test_a_reference_turbine_is_ranked_at_its_published_rated_speed(name, rated):
    assert rank(name)["rankings"][0]["wind_speed"] == rated


def test_a_speed_at_which_all_sets_tie_gets_a_warning():
    assert (
        "At 18 m/s the sets hardly differ" in rank("iea_15MW", ranking_wind_speed=18)["warnings"][0]
    )
