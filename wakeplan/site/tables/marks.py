"""All that a file says of a column's unit: in its name, its brackets and the lines above."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from wakeplan.notes import warn
from wakeplan.site.tables.table import Column, Table, header_key, quoted, without_brackets
from wakeplan.site.tables.units import Unit, find_unit, is_a_unit, squeezed, usual_unit

LONGEST_UNIT_WORDS = 5
#: Topics that show a clause above the table to be about none of the columns that are read.
OTHER_TOPICS = re.compile(
    r"current|gust|depth|visib|tide|vessel|elevation|altitude|threshold|accura|resolution|limit of|"
    r"interval|time step|averag|temperature|pressure|spacing",
    re.IGNORECASE,
)
_ON_UNITS = re.compile(r"\bunits?\b|\ball values\b", re.IGNORECASE)
_ENDS_AS_A_UNIT = re.compile(r"(?:\bin |[Uu]nits?\W+|[(\[])([a-z][a-z/^-]+\d?)[)\].]?$")
_TOKEN = re.compile(r"(?:[^\s()\[\],;:=@\"]|(?<=\d),(?=\d))+|\S")
_OPENERS = ("in", "are", "is", "(", "[", ",", ";", ":", "=", '"', "")
_CLOSERS = (")", "]", ",", ";", "@", "at", '"', "")
#: Spellings that are also words, or parts of other units.
_EVERYDAY = ("second", "foot", "degree", "grad", "hour", "min", "number", "count", "share")
_HARMLESS = re.compile(
    r"\b(\d+[- ]?(min(ute)?|h(our|r)?)s?|in|at|the|of|mean|avg|average|hourly|undefined|decimal|"
    r"est(imated)?|planned|total|net|wgs ?84|1)\b|[^\w€$£%]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Marks:
    #: The units that the file gives the column, the surest first. More than one is a contradiction.
    units: list[Unit]
    #: The column's remarks that are not understood, in whole or in part.
    unknown: list[str]

    @property
    def foreign(self) -> list[str]:
        """The column's units of another dimension; empty if it also has a unit that fits."""
        return [] if self.units else [each for each in self.unknown if is_a_unit(each)]


def marks_of(
    table: Table, column: Column, dimension: str, topic: str, known: str = "", name: str = ""
) -> Marks:
    """Collect what a file says about a column's unit.

    The pattern `topic` finds the clauses about the column, and `known` matches the remarks that the
    caller understands. `name` is the part of the header that may end in a unit, if that is not the
    whole header.
    """
    units, unknown = [], []
    for remark in column.remarks:
        found, left = _read_remark(remark, dimension, known)
        units += found
        unknown += [remark] * bool(left)
    units += filter(None, [unit_ending(name or column.header, dimension)[1]])
    if not units:  # as in ws_knots_avg
        words = header_key(name or column.header).split("_")
        units += [unit for word in words if len(word) > 1 and (unit := find_unit(dimension, word))]
        units *= len(words) > 1
    described = [unit for unit, _ in units_in(column.legend, dimension)]
    described = described or _units_above(table, dimension, topic)
    sizes = {unit.size for unit in units}
    if units and described and not sizes & {unit.size for unit in described}:
        if dimension != "price" or described[0].size != 1:
            warn(
                f'{table.source}: column "{column.header}" is read in {units[0].name}, as its '
                f"header says, though the file also speaks of {described[0].name}"
            )
    elif not units and not described:
        _warn_of_loose_units(table, column, dimension, topic, known)
    by_size: dict[float, Unit] = {}
    for unit in sorted(units or described, key=lambda each: not each.currency):
        by_size.setdefault(unit.size, unit)
    return Marks(list(by_size.values()), unknown)


def warn_of_unknown(table: Table, column: Column, marks: Marks, unit: Unit, remedy: str) -> None:
    if unused := marks.unknown + [each.name for each in marks.units if each.size != unit.size]:
        warn(
            f'{table.source}: column "{column.header}" is read in {unit.name}; its mark '
            f"{quoted(unused)} is not used. {remedy}"
        )


def warn_of_overruled_unit(
    table: Table, column: Column, said: list[str], unit: Unit, key: str
) -> None:
    """Warn that the study's `key` overrules the units that the file `said` for a column, if any."""
    if said:
        warn(
            f'{table.source}: column "{column.header}" says {said[0]}, but is read in '
            f"{unit.name} because of {key}"
        )


def unit_ending(header: str, dimension: str) -> tuple[str, Unit | None]:
    """Split a header such as wind_speed_kn into its key without the unit, and the unit, if any."""
    for words in (re.findall(r"[^\s_]+", without_brackets(header)), header_key(header).split("_")):
        for count in range(min(len(words) - 1, LONGEST_UNIT_WORDS), 0, -1):
            if unit := find_unit(dimension, " ".join(words[-count:])):
                return header_key(" ".join(words[:-count])), unit
    return header_key(header), None


def units_in(text: str, dimension: str, is_remark: bool = False) -> Iterator[tuple[Unit, str]]:
    """Find each unit that `text` states, with its spelling.

    A unit that follows a number, as in "at 4 m", is part of a measurement and does not count.
    """
    tokens = ["", *_TOKEN.findall(text.rstrip(". ")), ""]
    at = 1
    while at < len(tokens) - 1:
        for end in range(min(at + LONGEST_UNIT_WORDS, len(tokens) - 1), at, -1):
            phrase, before = " ".join(tokens[at:end]), tokens[at - 1].lower()
            if any(each in '()[],;:=@"' for each in tokens[at:end]):
                continue
            if not (unit := find_unit(dimension, phrase)) or before[-1:].isdigit():
                continue
            is_set_off = before in _OPENERS and (before == "in" or tokens[end].lower() in _CLOSERS)
            is_plain = len(squeezed(phrase)) > 2 or not phrase.isalpha()
            is_plain &= phrase.lower() not in _EVERYDAY and not phrase[0].isdigit()
            if is_remark or is_set_off or is_plain:
                yield unit, phrase
                at = end - 1
                break
        at += 1


def clauses_on(table: Table, topic: str) -> list[str]:
    return [
        clause
        for clause in table.clauses
        if re.search(topic, clause, re.IGNORECASE) and not OTHER_TOPICS.search(clause)
    ]


def _read_remark(remark: str, dimension: str, known: str) -> tuple[list[Unit], str]:
    if unit := find_unit(dimension, remark):
        return [unit], ""
    if is_a_unit(remark) and not (known and re.fullmatch(known, remark, re.IGNORECASE)):
        return [], remark
    left = re.sub(known, " ", remark, flags=re.IGNORECASE) if known else remark
    left = " ".join(_TOKEN.findall(re.sub(r"\d+[- ]?min\w*|\bfrom\b", " ", left)))
    units = []
    for unit, phrase in list(units_in(left, dimension, is_remark=True)):
        units.append(unit)
        left = left.replace(phrase, " ", 1)
    return units, _HARMLESS.sub("", left)


def _units_above(table: Table, dimension: str, topic: str) -> list[Unit]:
    for about in (topic, _ON_UNITS.pattern):
        clauses = clauses_on(table, about)
        if units := [unit for clause in clauses for unit, _ in units_in(clause, dimension)]:
            return units
    return []


def _warn_of_loose_units(
    table: Table, column: Column, dimension: str, topic: str, known: str
) -> None:
    """Warn if a column has no unit, but the text above it may give one that was not applied.

    That is a unit that wakeplan does not know, or one in a clause that names no column.
    """
    usual = usual_unit(dimension)
    for text in (column.legend, *clauses_on(table, topic)):
        found = _ENDS_AS_A_UNIT.search(text)
        if found and _read_remark(found[1], dimension, known)[1] and not is_a_unit(found[1]):
            warn(
                f'{table.source}: "{found[1]}" in "{text[:60]}" is not a unit that wakeplan '
                f'knows, so "{column.header}" is read in {usual.name}. If that is wrong, convert '
                "the column"
            )
    for clause in clauses_on(table, ""):
        if any(unit.size != usual.size for unit, _ in units_in(clause, dimension)):
            warn(
                f'{table.source}: "{clause[:60]}" above the table names no column, so '
                f'"{column.header}" is read in {usual.name}. Put its unit in its header'
            )
