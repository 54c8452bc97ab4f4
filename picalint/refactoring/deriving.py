"""This module derives a related record, such as an online edition, from an old one."""

import datetime
import re
from typing import NamedTuple

from picalint.collection.summary import Summary
from picalint.engine.findings import Edit
from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.profiles.derivations import AS_TEXT, ENDED, RUNNING, Derivation, derivations_of
from picalint.records import dates
from picalint.records.identifiers import is_idn
from picalint.refactoring import carrying, closing
from picalint.refactoring.carrying import Carried, Targets
from picalint.refactoring.copying import new_fields
from picalint.refactoring.drafts import Draft, gap, write_field, write_roles

_EARLIEST_YEAR = 1500
_NO_YEAR = Text(
    "The successor can start in {earliest} at the earliest and in {latest} at the latest",
    "Der Nachfolger kann frühestens {earliest} und spätestens {latest} beginnen",
)
_NO_LAST_YEAR = Text(
    "The old title can't end in {last_year} if its successor starts in {year}",
    "Der alte Titel kann nicht {last_year} enden, wenn sein Nachfolger {year} beginnt",
)
_LINK_BACK_WAITS = Text(
    "The new record has no IDN yet, so {idn} doesn't link back to it. Once you have entered its"
    " IDN in {tag}, the actions on that line offer the link back.",
    "Der neue Datensatz hat noch keine IDN, deshalb ist {idn} nicht mit ihm zurückverknüpft. Sobald"
    " seine IDN in {tag} steht, bieten die Aktionen in dieser Zeile die Gegenverknüpfung an.",
)
_NO_OLD_IDN = Text(
    "The old record has no valid IDN in {tag}, so the new one names it in text, and there is no"
    " link back.",
    "Der alte Datensatz hat keine gültige IDN in {tag}. Der neue nennt ihn deshalb in Textform, und"
    " es gibt keine Gegenverknüpfung.",
)
_HAS_ONE = Text(
    "The old record already has `{field}`: make sure that the new one is no duplicate.",
    "Der alte Datensatz hat schon `{field}`: Prüfen Sie, ob der neue eine Dublette ist.",
)
_CLOSED = Text(
    "The old title now ends in {year}: add its last issue to {tag}.",
    "Der alte Titel endet nun {year}: Ergänzen Sie in {tag} seine letzte Ausgabe.",
)
_HOLDINGS_CLOSED = Text(
    "Its open holdings now end in {year}, and the successor has none yet.",
    "Seine offenen Bestände enden nun {year}, und der Nachfolger hat noch keine.",
)
_LEFT_OUT = Text(
    "Not carried over, for lack of a sure label, target or years: {fields}.",
    "Nicht übernommen, weil Kennzeichnung, Ziel oder Jahre unklar sind: {fields}.",
)
_LINE = Text("{tag} in line {line}", "{tag} in Zeile {line}")


class Derived(NamedTuple):
    """This is a new record, with all that changes around it."""

    draft: Draft
    edits: list[Edit]
    """These change the old record and the records that it links to."""
    remarks: list[Text]
    """These sentences tell the cataloguer what has happened, and what is left to do."""


class SuccessorYears(NamedTuple):
    """These are the years in which a title's successor may start."""

    earliest: int
    latest: int
    likely: int
    old_title_has_ended: bool


def derivations_for(old: Summary) -> list[Derivation]:
    """Return the related records that can be derived from this one."""
    if old.is_foreign or old.is_authority:
        return []
    derivations = derivations_of(old.profile.name)
    return [it for it in derivations if re.match(it.old_types, old.record_type)]


def successor_years(old: Summary) -> SuccessorYears:
    """Return the years that fit the old title's dates. They may overlap by a late last issue."""
    this_year = datetime.date.today().year
    last, named = closing.stated_last_year(old.record), closing.latest_named_year(old.record)
    earliest = max(last - 1, old.first_year or 0) if last else named or _EARLIEST_YEAR
    latest = max(this_year + 1, earliest)
    likely = min(last + 1, latest) if last else max(this_year, earliest)
    return SuccessorYears(earliest, latest, likely, old_title_has_ended=last is not None)


def derive(
    old: Summary,
    derivation: Derivation,
    targets: Targets,
    year: int | None = None,
    last_year: int | None = None,
) -> Derived:
    """Derive a record in the old one's format.

    A successor needs the `year` in which it starts. The old title ends in the year before, unless
    `last_year` is that same year. Other years raise `PicalintError`.
    """
    record, new_type = old.record, derivation.new_type(old.record_type)
    known = {
        "old-title": carrying.title_as_typed(old),
        "old-language": next(iter(old.languages), ""),
        "this-year": str(datetime.date.today().year),
    }
    carried, remarks = Carried(), _remarks_on_link(old, derivation)
    if derivation.ends_old_title:
        first, last = _years_of_change(old, year, last_year)
        known["year"] = str(first)
        carried = carrying.moved(old, last, first, targets)
        remarks += _close(old, last, carried.edits)
    elif derivation.relationships == AS_TEXT:
        tag = old.profile.labels[derivation.label].tag
        is_copy = old.profile.relationships[tag].is_for_reproductions
        carried = carrying.as_text(old, new_type[0], targets, keeps_years=is_copy)
    if carried.left_out:
        named = [_LINE.format(tag=it.tag, line=old.line + it.index) for it in carried.left_out]
        remarks.append(_LEFT_OUT.format(fields=Text(*map(", ".join, zip(*named, strict=True)))))
    state = ENDED if _has_ended(old) and not derivation.ends_old_title else RUNNING
    parts = [
        part
        for part in derivation.parts
        if re.match(part.if_type, new_type) and part.if_title in ("", state)
    ]
    lines = [
        write_field(old.profile.tag_of["type"], [("0", new_type)], record),
        *new_fields(record, parts, known),
        _link_to(old, derivation),
        *carried.lines,
    ]
    lines.sort(key=lambda line: record.format.read_field(line, old.profile).tag)
    return Derived(Draft("\n".join(lines)), carried.edits, remarks)


def _years_of_change(old: Summary, year: int | None, last_year: int | None) -> tuple[int, int]:
    """Return the successor's first year and the old title's last."""
    possible = successor_years(old)
    if year is None or not possible.earliest <= year <= possible.latest:
        raise PicalintError(_NO_YEAR.format(earliest=possible.earliest, latest=possible.latest))
    if stated := closing.stated_last_year(old.record):
        return year, stated
    if last_year not in (None, year - 1, year):
        raise PicalintError(_NO_LAST_YEAR.format(last_year=last_year, year=year))
    return year, max(last_year or year - 1, possible.earliest)


def _close(old: Summary, last_year: int, edits: list[Edit]) -> list[Text]:
    """Add the edits that end the old title, and return what there is to say about them."""
    of_title = list(closing.closing_title(old, last_year))
    if not of_title:
        return []
    tag = old.record.own_tag(old.profile.tag_of["numbering"])
    remarks = [_CLOSED.format(year=last_year, tag=tag)]
    if of_holdings := list(closing.closing_holdings(old, last_year)):
        remarks.append(_HOLDINGS_CLOSED.format(year=last_year))
    edits += of_title + of_holdings
    return remarks


def _has_ended(old: Summary) -> bool:
    if old.life.ending is dates.Ending.OPEN:
        return False
    relationships, _ = carrying.read_relationships(old)
    has_successor = any(it.label.ends for it in relationships)
    return has_successor or closing.stated_last_year(old.record) is not None


def _link_to(old: Summary, derivation: Derivation) -> str:
    """Return the new record's relationship to the old one, in text if that has no IDN."""
    label = old.profile.labels[derivation.label]
    values = {"direction": label.direction, "label": label.name}
    if label.note == "carrier":
        carrier = old.profile.usual_carrier(old.physical_form)
        values["note"] = carrier.name if carrier else gap("carrier")
    if old.idn and is_idn(old.idn):
        values["link"] = old.idn
    else:
        values["title"] = carrying.title_as_typed(old) or gap("old-title")
    return write_roles(label.tag, values, old.record)


def _remarks_on_link(old: Summary, derivation: Derivation) -> list[Text]:
    tag = old.record.own_tag(old.profile.tag_of["idn"])
    wording = _LINK_BACK_WAITS if is_idn(old.idn or "") else _NO_OLD_IDN
    remarks = [wording.format(idn=old.idn, tag=tag)]
    for it in carrying.read_relationships(old)[0]:
        is_successor = derivation.ends_old_title and it.label.ends
        if is_successor or carrying.names_form(it, derivation.form):
            named = " ".join(filter(None, (it.typed.field.tag, it.label.name, it.leads)))
            return [_HAS_ONE.format(field=named), *remarks]
    return remarks
