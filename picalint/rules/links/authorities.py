"""These rules compare a link with what the authority record at its other end says."""

from functools import cache, lru_cache
from typing import NamedTuple

from picalint.collection.collection import Collection
from picalint.collection.places import Place, at_idn, at_link
from picalint.collection.summary import AnyLink, Summary
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.target_kinds import is_wrong_kind, kind_of
from picalint.records.dates import year_of

_RELATION_CODE = "4"
_YEARS_OF_LIFE = "datl"
_EXAMPLE = (
    "005 Tb1\n110 Hafenverein\n510 !300000022!$4nach\n797 300000014\n\n"
    "005 Tb1\n110 Hafenbund\n510 !300000014!$4{code}\n797 300000022"
)

LNK021 = Rule(
    "LNK021",
    "relation-in-both-directions",
    Severity.WARNING,
    summary=Text(
        "Two authority records each name the other as predecessor, successor or superior.",
        "Zwei Normdatensätze nennen einander als Vorgänger, Nachfolger oder übergeordnet.",
    ),
    reason=Text(
        "The code in `$4` says what the target is. Of two records only one can be the successor,"
        " the superior body or the broader term, so the field was copied without turning its code.",
        "Der Code in `$4` sagt, was das Ziel ist. Von zwei Datensätzen kann nur einer Nachfolger,"
        " übergeordnete Körperschaft oder Oberbegriff sein; das Feld wurde also kopiert, ohne den"
        " Code umzukehren.",
    ),
    wrong=_EXAMPLE.format(code="nach"),
    right=_EXAMPLE.format(code="vorg"),
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


class _OneWay(NamedTuple):
    way_back: str
    name: Text


@cache
def _one_way_relations() -> dict[str, _OneWay]:
    rows = read_table("gnd/one-way-relations.tsv")
    return {code: _OneWay(back, Text(english, german)) for code, back, german, english in rows}


@LNK021.on_links
def relation_in_both_directions(collection: Collection) -> Problems:
    if not collection.has_authorities:
        return
    for source, link in collection.own_links():
        target = collection.target_of(source, link) if source.is_authority else None
        if not target or target is source or source.idn not in _targets(target):
            continue
        here, there = _codes(source).get(link.target, {}), _codes(target).get(source.idn or "", {})
        for code in sorted(here.keys() & there.keys() & _one_way_relations().keys()):
            relation = _one_way_relations()[code]
            if here[code].field.index == link.place and relation.way_back not in {*here, *there}:
                message = Text(
                    "{source} and {target} each have the other as {name} (`{code}`)",
                    "{source} und {target} nennen einander als {name} (`{code}`)",
                ).format(source=source.name, target=target.name, name=relation.name, code=code)
                yield between((here[code], there[code]), message)._replace(is_mutual=True)


@lru_cache(maxsize=256)
def _targets(record: Summary) -> set[str]:
    return {link.target for link in record.field_links}


@lru_cache(maxsize=256)
def _codes(record: Summary) -> dict[str, dict[str, Place]]:
    """Return where a record's relation codes stand, by the target and then by the code."""
    whole = record.record
    found: dict[str, dict[str, Place]] = {}
    for link in record.field_links:
        field = whole.field(link.place)
        for subfield in field.subfields:
            if subfield.code == _RELATION_CODE:
                place = Place(record, field, subfield.value_span)
                found.setdefault(link.target, {}).setdefault(subfield.value, place)
    return found


_BOOK = (
    "0500 Aau\n1100 1958\n1500 ger\n"
    "3000 !{idn}!Muster, Rita *{born}-* ; ID: gnd/{idn}$BVerfasserIn$4aut\n"
    "4000 Knotenkunde$deine Einführung"
)

LNK023 = Rule(
    "LNK023",
    "creator-born-later",
    Severity.WARNING,
    summary=Text(
        "The creator was born after the title was published.",
        "Der geistige Schöpfer wurde erst nach dem Erscheinen des Titels geboren.",
    ),
    reason=Text(
        "The link most likely leads to a namesake. The year of birth comes from the authority"
        " record, or else from the link's expansion. Serials and multipart works are not judged.",
        "Wahrscheinlich führt die Verknüpfung zu einer gleichnamigen Person. Das Geburtsjahr stammt"
        " aus dem Normdatensatz, sonst aus der Expansion. Fortlaufende Ressourcen und mehrteilige"
        " Monografien werden nicht beurteilt.",
    ),
    wrong=_BOOK.format(idn="300000014", born="1969"),
    right=_BOOK.format(idn="300000022", born="1921"),
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)

_BORN_LATER = Text(
    "{source} was published in {year}, but its creator {target} was born in {born}",
    "{source} erschien {year}, aber der geistige Schöpfer {target} wurde {born} geboren",
)
_BORN_LATER_BY_EXPANSION = Text(
    "By the expansion, the creator was born in {born}, but the title was published in {year}",
    "Laut Expansion wurde der geistige Schöpfer {born} geboren, der Titel erschien aber {year}",
)


@LNK023.on_links
def creator_born_later(collection: Collection) -> Problems:
    if not collection.has_authorities:
        return
    for source, link in collection.own_links():
        target = collection.target_of(source, link) if source.first_year else None
        if not target or not _is_creator_of_one_year(source, link, target.record_type):
            continue
        born = _year_of_birth(target)
        if born and born > (source.first_year or 0) and not collection.redirect_of(source, link):
            message = _BORN_LATER.format(
                source=source.name, year=source.first_year, target=target.name, born=born
            )
            yield between((at_link(source, link), at_idn(target)), message)


@LNK023.on_links
def creator_born_later_by_expansion(collection: Collection) -> Problems:
    for source, link, expansion in collection.expanded_links:
        born, year = expansion.year_of_birth, source.first_year
        if born and year and born > year:
            if _is_creator_of_one_year(source, link, expansion.record_type):
                message = _BORN_LATER_BY_EXPANSION.format(born=born, year=year)
                yield between((at_link(source, link),), message)


def _is_creator_of_one_year(source: Summary, link: AnyLink, target_type: str) -> bool:
    """Tell whether a link names the creator of a title that appeared all at once."""
    definition = source.profile.fields[link.tag]
    if definition.role != "creator" or is_wrong_kind(target_type, definition):
        return False
    kind = kind_of(source.record_type)
    return kind is not None and kind.name in ("single", "article") and not source.last_year


def _year_of_birth(person: Summary) -> int | None:
    for field in person.record.fields_with("time"):
        if any(it.code == _RELATION_CODE and it.value == _YEARS_OF_LIFE for it in field.subfields):
            return year_of(field.subfield("first-year"))
    return None
