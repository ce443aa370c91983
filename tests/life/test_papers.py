"""The examples, beside Li et al. 2024 and Dighe et al. 2024."""

import math

import pytest

import wakeplan
from tests.helpers import SMALL_FARM, steady_weather
from tests.life.lives import WEARS_OUT, life_of, spans


def test_drawn_weather_has_the_means_of_its_distributions_and_holds_each_draw():
    study = wakeplan.load_study(example="charter", changes={"weather.drawn.years": 5})
    weather = wakeplan.check(study).weather
    wind_at_21_m = 8.58 * math.gamma(1 + 1 / 2.43)
    assert weather.wind_speed_hub.mean() == pytest.approx(
        wind_at_21_m * (77.5 / 21) ** 0.1, rel=0.01
    )
    assert weather.wave_height.mean() == pytest.approx(1.1 * math.gamma(1 + 1 / 1.58), rel=0.015)
    assert weather.wave_height.autocorr(1) == pytest.approx(0.5, abs=0.02)
    assert weather.wave_height.corr(weather.wind_speed_10m) == pytest.approx(0, abs=0.02)


@pytest.mark.long
def test_in_the_floating_example_a_tighter_motion_limit_lengthens_the_waits():
    def waiting_hours(**changes):
        changes |= {"farm": SMALL_FARM, "lifetime.years": 12, "replications": 1}
        study = wakeplan.load_study(example="floating", changes=changes)
        towing = {"lifetime.replacements": [study.lifetime.replacements[0].model_dump()]}
        waits = wakeplan.lifetime(wakeplan.load_study(study, changes=towing), jobs=1).waits
        return (waits.wait_hours @ waits.times) / waits.times.sum()

    assert waiting_hours(**{"lifetime.motions.lead-tug.limits.roll": 2}) > 1.2 * waiting_hours()


@pytest.mark.parametrize(("waves_from", "is_done"), [(350, True), (80, False)])
def test_motions_replace_the_wave_limit_by_the_heading_that_the_weather_gives(waves_from, is_done):
    step = {
        "name": "sail",
        "hours": 5,
        "max_wave_height": 1,
        "motions": ["hull"],
        "motions_replace_waves": True,
    }
    result = life_of(
        [WEARS_OUT | {"corrective": {"hours": 1}}],
        weather=steady_weather(wave_height=3.0, peak_period=10, mwd=waves_from),
        replacements=[{"name": "tow", "steps": [step]}],
        motions={"hull": {"limits": {"roll": 1}, "bow_deg": 0}},
    )
    assert len(spans(result, "done")) == is_done
    assert result.access[["weather_pct", "motions_pct"]].to_numpy().tolist() == [[0, 100 * is_done]]
