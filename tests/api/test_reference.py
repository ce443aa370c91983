"""The reference and the dictionary of columns say what the code does."""

from dataclasses import fields

import pytest

import wakeplan
from tests.api.pages import DOCS, PAGES
from tests.api.results import every_table
from tests.helpers import long_but_for
from wakeplan.results.columns import dictionary, meaning_of, unit_of


@pytest.mark.parametrize("page", long_but_for(PAGES, quick=["reference.md"]))
def test_the_page_is_up_to_date(page):
    remedy = "Run: python -m tests.api.pages"
    assert (DOCS / page).read_text(encoding="utf-8") == PAGES[page](), remedy


@pytest.mark.long
def test_the_dictionary_has_every_table_and_column_and_no_other():
    declared = {
        f"{name.removesuffix('Result').lower().replace('options', 'size')}.{field.name}"
        for name in wakeplan.__all__
        if name.endswith("Result")
        for field in fields(getattr(wakeplan, name))
        if "DataFrame" in str(field.type)
    }
    assert set(dictionary()["tables"]) == set(every_table()) == declared | {"audit"}
    written = {name for names in every_table().values() for name in names}
    assert {key.rpartition(".")[2] for key in dictionary()["columns"]} == written


@pytest.mark.long
def test_a_name_that_ends_in_a_unit_has_that_unit():
    endings = {"_mwh": "MWh", "_cost": "money", "_hours": "h", "_days": "days", "_deg": "degree"}
    for table, names in every_table().items():
        for name in names:
            assert meaning_of(name, table)
            for ending in filter(name.endswith, endings):
                assert unit_of(name, table) == endings[ending], name


def test_a_day_says_what_each_of_its_fields_is():
    assert [
        each.name for each in fields(wakeplan.Day) if f"`{each.name}`" not in wakeplan.Day.__doc__
    ] == []
