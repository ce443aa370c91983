"""Orders at the desk: typed, edited by two people, imported, and outgrown by the study."""

from dataclasses import astuple

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.desk.sites import LAYOUT, MONDAY, SiteDesk, as_file, write_site
from wakeplan import InputError
from wakeplan.api.desk import order_import, orders, pins
from wakeplan.api.desk.misfits import misfits
from wakeplan.api.desk.order_cells import cells_of, read_rows
from wakeplan.api.desk.undo import undo_event
from wakeplan.work.order_list import OrderSettings, read_orders

ORDER = {"order": "WO-1", "turbine": "T3", "hours": 4}
TIMES = st.sampled_from(["", "2027-06-13", "2027-06-15 14:30", "2027-06-16 00:00"])
ROWS = st.fixed_dictionaries(
    {
        "order": st.sampled_from(["WO-1", "007", "=1+1", "# 5, <b>", 'say "no"', "Reset", "NA"]),
        "turbine": st.sampled_from(["T1", "t2", "OSS"]),
        "hours": st.sampled_from(["4", "1:30", "90 min", "0.125"]),
    },
    optional={
        "work": st.sampled_from(["", "service", "reset", "derate"]),
        "technicians": st.sampled_from(["", "3"]),
        "stopped": st.sampled_from(["", "yes", "no"]),
        "since": TIMES,
        "not_before": TIMES,
        "due": TIMES,
        "needs": st.sampled_from(["", "hv"]),
        "remaining_hours": st.sampled_from(["", "0", "2.5"]),
        "diagnosis_hours": st.sampled_from(["", "1.5"]),
        "lead_days": st.sampled_from(["", "0.25"]),
        "setup_minutes": st.sampled_from(["", "0"]),
        "split": st.sampled_from(["", "no"]),
        "late_cost_per_day": st.sampled_from(["", "1500"]),
        "status": st.sampled_from(["REL", "WMATL"]),
    },
)


def meaning_of(order):
    return astuple(order.job), order.remaining_hours, order.kind, order.remote_share


@pytest.mark.long
@given(row=ROWS)
def test_an_exported_order_means_what_was_typed(tmp_path_factory, history, row):
    site = SiteDesk(write_site(tmp_path_factory.mktemp("desk"), history))
    inputs = site.desk.site().inputs
    orders.add_order(site.desk, row)
    (path := site.folder / "orders.csv").write_bytes(
        site.client().get("/export/orders.csv").content
    )
    typed = pd.DataFrame([{key: cell for key, cell in row.items() if cell}])
    (stored,), (meant,) = (
        read_orders(each, OrderSettings(), inputs.workload, inputs.conventions).unclosed
        for each in (path, typed)
    )
    assert meaning_of(stored) == meaning_of(meant)


def test_what_an_order_takes_from_its_kind_is_not_frozen_in_it(site):
    (order,) = read_rows(
        [{"order": "A", "turbine": "T1", "hours": "2", "work": "reset"}], site.desk.site()
    )[0].unclosed
    assert order.job.setup_minutes == 30
    assert "setup_minutes" not in cells_of(order, site.desk.site().inputs.workload)


@pytest.mark.parametrize(
    ("cells", "told"),
    [
        ({"turbine": "T9"}, '^the farm has no turbine "T9"'),
        ({"hours": -1}, "has -1 hours"),
        ({"hours": ""}, 'nothing under "hours"'),
        ({"due": "soon"}, "soon"),
        ({"needs": "diver"}, 'no one on the roster has the skill "diver"'),
        ({"status": "maybe"}, 'status "maybe" is not known'),
        ({"huors": 4}, 'Did you mean "hours"'),
        ({"order": "x" * 201}, "limit of 200"),
        ({"order": ["WO-2"]}, "Give text or a number"),
        ({"order": "wo-1"}, "has WO-1 on T3 already"),
        ({"order": "WO-0", "after": "WO-1"}, "in a circle"),
    ],
)
def test_a_bad_order_gets_the_readers_message_and_changes_nothing(site, cells, told):
    orders.add_order(site.desk, ORDER | {"order": "WO-0", "turbine": "T4"})
    orders.add_order(site.desk, ORDER | {"after": "WO-0"})
    before = site.last_event()
    with pytest.raises(InputError, match=told):
        orders.add_order(site.desk, ORDER | {"order": "WO-2"} | cells)
    assert site.last_event() == before


def test_the_second_of_two_editors_is_told_and_keeps_both_edits(site):
    key, seen, value = orders.add_order(site.desk, ORDER)
    form = orders.editable_cells(value)
    orders.edit_order(site.desk, key, seen, form | {"hours": "6"})
    with pytest.raises(
        orders.OrderConflictError, match=r"hours from 4 to 6.*due from blank"
    ) as told:
        orders.edit_order(site.desk, key, seen, form | {"due": "2027-06-20"})
    assert "due" not in site.orders()["WO-1"].value
    orders.edit_order(site.desk, key, told.value.version, told.value.merged)
    assert (
        site.orders()["WO-1"].value | {"hours": "6", "due": "2027-06-20"}
        == site.orders()["WO-1"].value
    )


def test_a_fault_takes_the_time_and_its_kinds_hours_and_is_not_reported_twice(site):
    stop = orders.report_fault(site.at("11:40").desk, {"turbine": "t3", "work": "reset"}).value
    assert (stop["since"], stop["hours"], stop["stopped"]) == (f"{MONDAY} 11:40", "3", "yes")
    with pytest.raises(InputError, match="open already, as F-1 on T3"):
        orders.report_fault(site.at("11:45").desk, {"turbine": "t3", "work": "reset"})
    derated = orders.report_fault(site.desk, {"turbine": "T4", "work": "derate"}).value
    assert (derated["stopped"], derated["power_left"]) == ("no", "0.5")


EXPORT = """WO number;Location;Est. duration (min);System status;Planner group
0001;T1;360;REL;A
2;T2;240;TECO;A
3;T3;120;REL;A
5;T1;90;WMATL;B
6;T2;60;CLSD;B
"""
EXPORT_KEYS = {"columns": {"order": "WO number", "turbine": "Location", "hours": "Est. duration"}}


@pytest.fixture
def exporting_site(tmp_path, history):
    site = SiteDesk(write_site(tmp_path, history, orders=EXPORT_KEYS))
    for number, status in enumerate(["open", "open", "closed", "open"], 1):
        cells = {"order": number, "turbine": f"T{number}", "status": status, "stopped": True}
        orders.add_order(site.desk, ORDER | cells)
    return site


def test_an_import_shows_what_would_change_and_then_changes_just_that(exporting_site):
    site, before = exporting_site, exporting_site.last_event()
    digest = order_import.store_upload(site.desk, as_file(EXPORT))
    preview = order_import.preview_import(site.desk, digest, "sap.csv")
    assert site.last_event() == before and "Planner group" in " ".join(preview.remarks)
    assert [(each["order"], each["hours"], each["status"]) for each in preview.added] == [
        ("5", "1.5", "on-hold")
    ]
    assert preview.changes_in_words == [("1 on T1", "hours from 4 to 6")]
    groups = preview.closed, preview.stay_closed, preview.unlisted
    assert [[each.value["order"] for each in group] for group in groups] == [["2"], ["3"], ["4"]]

    event = order_import.import_orders(site.desk, digest, "sap.csv", preview.orders_version, False)
    statuses = {name: each.value["status"] for name, each in site.orders().items()}
    assert statuses == {"1": "open", "2": "closed", "3": "closed", "4": "open", "5": "on-hold"}
    assert site.orders()["1"].value["stopped"] == "yes"  # the file has no such column
    undo_event(site.desk, event)
    assert (len(site.orders()), site.orders()["1"].value["hours"]) == (4, "4")


def test_an_import_is_refused_if_the_orders_changed_after_its_preview(exporting_site):
    desk = exporting_site.desk
    digest = order_import.store_upload(desk, as_file(EXPORT))
    seen = order_import.preview_import(desk, digest, "sap.csv").orders_version
    orders.report_fault(desk, {"turbine": "T3", "work": "reset"})
    with pytest.raises(InputError, match="changed since you saw the preview"):
        order_import.import_orders(desk, digest, "sap.csv", seen, True)
    assert exporting_site.orders()["F-5"].value["status"] == "open"


def test_a_bad_export_is_refused_under_its_own_name_and_line(exporting_site):
    file = as_file(EXPORT.replace("5;T1", "5;T9"), "../../up/sap.csv")
    with pytest.raises(InputError, match=r'^sap\.csv, line 5: the farm has no turbine "T9"'):
        order_import.store_upload(exporting_site.desk, file)


def test_the_desk_says_which_orders_and_pins_no_longer_fit_the_study(site):
    for number in range(1, 5):
        orders.add_order(site.desk, {"order": f"WO-{number}", "turbine": f"T{number}", "hours": 2})
    pins.add_pin(site.desk, {"pin": "not", "subject": "T3"})
    (site.folder / "layout.csv").write_text(LAYOUT.replace("T3", "T33"))

    def found():
        return site.read(misfits, site.desk.site(), site.desk.now())

    order, pin = found()
    assert (order.label, pin.collection) == ("WO-3 on T3", "pins") and '"T33"?' in order.reason
    assert "WO-3 on T3" in site.client().get("/history").text.split('id="misfits"')[1][:600]
    orders.edit_order(site.desk, order.key, site.orders()["WO-3"].version, {"status": "closed"})
    pins.remove_pin(site.desk, pin.key)
    assert found() == []


def test_a_study_that_cannot_be_read_stops_changes_but_no_page(site):
    good = site.study.read_text()
    site.study.write_text(good + "vesels: {}\n")
    assert "vesels: unknown key" in site.client().get("/orders").text
    with pytest.raises(InputError, match="The study can't be read"):
        orders.add_order(site.desk, ORDER)
    site.study.write_text(good)
    assert orders.add_order(site.desk, ORDER).key == 1


def test_a_study_is_read_again_once_the_file_that_it_lacked_is_there(site):
    site.study.write_text(site.study.read_text().replace("layout.csv", "new-layout.csv"))
    assert "no such file" in site.desk.site().read_error
    (site.folder / "new-layout.csv").write_text(LAYOUT)
    assert site.desk.site().read_error == ""


def test_an_undo_does_not_bring_back_a_number_that_is_taken(site):
    key, version, _ = orders.add_order(site.desk, ORDER)
    renaming = orders.edit_order(site.desk, key, version, {"order": "WO-2"})
    orders.add_order(site.desk, ORDER)
    with pytest.raises(InputError, match="has WO-1 on T3 already"):
        undo_event(site.desk, renaming)
    assert set(site.orders()) == {"WO-1", "WO-2"}


def test_the_waits_for_an_order_and_its_pins_follow_its_new_number(site):
    key, version, _ = orders.add_order(site.desk, ORDER)
    orders.add_order(site.desk, ORDER | {"order": "B", "after": "WO-1"})
    pins.add_pin(site.desk, {"pin": "must", "subject": "WO-1"})
    orders.edit_order(site.desk, key, version, {"order": "WO-77", "person_hours": 12})
    assert site.orders()["B"].value["after"] == "WO-77"
    assert site.exported("pins.csv")["subject"].tolist() == ["WO-77"]
    assert site.orders()["WO-77"].value["hours"] == "6"  # for the usual team of two


@pytest.mark.parametrize(
    ("at_the_desk", "in_the_file"),
    [
        ({"stopped": "yes"}, {"since": ""}),
        ({"power_left": "0.6"}, {"stopped": "no"}),
        ({"status": "on-hold"}, {"status": "ZZ9"}),
        ({"status": "on-hold"}, {"status": ""}),
        ({"after": "WO-0"}, {"after": "WO-0"}),
    ],
)
def test_an_import_keeps_what_its_file_says_nothing_of(site, at_the_desk, in_the_file):
    orders.add_order(site.desk, ORDER | {"order": "WO-0"})
    orders.add_order(site.desk, ORDER | at_the_desk)
    digest = order_import.store_upload(site.desk, as_file([ORDER | in_the_file]))
    preview = order_import.preview_import(site.desk, digest, "")
    assert (preview.changes_in_words, preview.unchanged_count) == ([], 1)
