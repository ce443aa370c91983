"""The `operations` example, whole: it keeps every rule, and does what its page says."""

import re
from pathlib import Path

import pytest

import wakeplan


def test_the_example_is_sound_and_gives_the_figures_of_its_page():
    study = wakeplan.load_study(example="operations")
    result = wakeplan.hindcast(study)
    assert wakeplan.audit(study, result).empty
    fixed, routed, learned = result.summary.itertuples()
    assert learned.lost_routine_mwh < 0.5 * routed.lost_routine_mwh
    assert learned.lost_fault_mwh < 1.02 * routed.lost_fault_mwh
    assert routed.lost_fault_mwh < 0.9 * fixed.lost_fault_mwh
    complete = result.years.pivot(index="year", columns="strategy", values="complete")
    assert (complete[routed.strategy] & ~complete[learned.strategy]).sum() <= 1

    page = (Path(__file__).parents[2] / "docs/operations.md").read_text()
    rows = re.findall(
        r"^\|[^|]+\| ([\d,]+) \| ([\d,]+) \| (\d+) \| ([\d.]+) \|", page, re.MULTILINE
    )
    for row, each in zip(rows, (fixed, routed, learned), strict=True):
        found = (
            each.lost_routine_mwh,
            each.lost_fault_mwh,
            each.time_to_repair_h,
            each.total_cost / 1e6,
        )
        assert [float(cell.replace(",", "")) for cell in row] == pytest.approx(found, rel=0.02)
