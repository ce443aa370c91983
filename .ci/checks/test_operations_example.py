"""The `operations` and `service-vessel` examples keep every rule, and their pages hold."""

import re
from pathlib import Path

import numpy as np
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

    found = [
        (each.lost_routine_mwh, each.lost_fault_mwh, each.time_to_repair_h, each.total_cost / 1e6)
        for each in (fixed, routed, learned)
    ]
    assert figures_of("operations.md") == pytest.approx(np.array(found), rel=0.02)


def test_reacting_nights_and_staying_out_cut_the_loss_to_faults_as_their_page_says():
    study = wakeplan.load_study(example="service-vessel")
    result = wakeplan.hindcast(study)
    assert wakeplan.audit(study, result).empty
    summary = result.summary.assign(total_cost=result.summary.total_cost / 1e6)
    cut = 1 - summary.lost_fault_mwh / summary.lost_fault_mwh[0]
    assert (cut[1:] >= [0.04, 0.27, 0.58]).all()
    found = summary[["lost_routine_mwh", "lost_fault_mwh", "time_to_repair_h", "total_cost"]]
    # The three boats are the routed first come of operations.md, which has their figures.
    shown = np.vstack([figures_of("operations.md")[1], figures_of("site.md")])
    assert shown == pytest.approx(found.to_numpy(), rel=0.02, abs=0.5)


def figures_of(page):
    """The first four figures in each row of the page's table of results."""
    text = (Path(__file__).parents[2] / "docs" / page).read_text()
    rows = re.findall(
        r"^\|[^|]+\| ([\d,]+) \| ([\d,]+) \| (\d+) \| ([\d.]+) \|", text, re.MULTILINE
    )
    return np.array([[float(cell.replace(",", "")) for cell in row] for row in rows])
