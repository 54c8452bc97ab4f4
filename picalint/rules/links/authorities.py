"""This rule compares the relations that two authority records have for each other."""

from functools import cache, lru_cache
from typing import NamedTuple

from picalint.collection.collection import Collection
from picalint.collection.places import Place
from picalint.collection.summary import Summary
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.tables import read_table

_RELATION_CODE = "4"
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
