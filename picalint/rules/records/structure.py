"""These rules say which fields a record needs, may have, and may have only once."""

from collections.abc import Iterator

from picalint.engine.problems import Problem
from picalint.engine.requirements import checks_of, follow_requirements, repetitions
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition
from picalint.profiles.model import Profile
from picalint.records import damage
from picalint.records.field import Field
from picalint.records.field_group import FieldGroup
from picalint.records.holdings import Copy
from picalint.records.record import Record

REC001 = Rule(
    "REC001",
    "missing-field",
    Severity.ERROR,
    summary=Text(
        "A record lacks its type, or its title or name.",
        "Einem Datensatz fehlt die Satzart, der Titel oder der Name.",
    ),
    reason=Text(
        "The catalogue saves no record without 0500 and 4000, and the GND none without 005 and the"
        " preferred name. A dependent volume in K10plus needs no title. A stray blank line has the"
        " same effect, because it starts a new record.",
        "Der Katalog speichert keinen Datensatz ohne 0500 und 4000, die GND keinen ohne 005 und"
        " den bevorzugten Namen. Ein abhängiger Band in K10plus braucht keinen Titel. Eine verirrte"
        " Leerzeile wirkt ebenso, weil sie einen neuen Datensatz beginnt.",
    ),
    wrong="4000 Seewind",
    right="0500 Abxz\n4000 Seewind",
    basis=Basis.SCHEMA,
)
follow_requirements(REC001)

REC002 = Rule(
    "REC002",
    "missing-rda-field",
    Severity.WARNING,
    summary=Text(
        "A record with `$erda` lacks 0501, 0502, 0503, 1100 or 4030.",
        "Einem Datensatz mit `$erda` fehlt 0501, 0502, 0503, 1100 oder 4030.",
    ),
    reason=Text(
        "Content, media and carrier type, the date and the publication statement are core elements"
        " of RDA. An article in K10plus needs no publication statement, and the DNB's titles are"
        " only asked for the date.",
        "Inhalts-, Medien- und Datenträgertyp, das Datum und die Veröffentlichungsangabe sind"
        " Kernelemente von RDA. Ein Aufsatz in K10plus braucht keine Veröffentlichungsangabe, und"
        " bei Titeln der DNB wird nur das Datum verlangt.",
    ),
    wrong="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1100 2016\n1505 $erda",
    right="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1100 2016\n1505 $erda\n"
    "4030 Kiel : Fördeverlag",
    basis=Basis.INFERENCE,
)
follow_requirements(
    REC002,
    missing=Text(
        "An RDA record needs field {tag} ({name})", "Ein RDA-Datensatz braucht Feld {tag} ({name})"
    ),
)

REC003 = Rule(
    "REC003",
    "repeated-field",
    Severity.ERROR,
    summary=Text(
        "A field that doesn't repeat stands twice.", "Ein nicht wiederholbares Feld steht doppelt."
    ),
    reason=Text(
        "Only a script group may repeat such a field. A second 0500 usually means that the blank"
        " line between two records is missing.",
        "Nur eine Schriftgruppe darf ein solches Feld wiederholen. Ein zweites 0500 heißt meist,"
        " dass die Leerzeile zwischen zwei Datensätzen fehlt.",
    ),
    wrong="4025 Band 1-\n4025 Band 2-",
    right="4025 Band 1-",
    basis=Basis.SCHEMA,
    reports_damage=True,
)


@REC003.on_record(of_any_kind=True)
def second_name(record: Record, profile: Profile) -> Problems:
    """An authority record has one preferred name, whatever its tag."""
    if profile.is_authority and len(record.lines_by_tag.keys() & profile.tags_with("name")) > 1:
        names = {it.tag: it for it in record.fields_with("name") if not it.is_empty}
        checks = checks_of(REC001.code, profile)
        required = {tag for it in checks if it.applies_to(record) for tag in it.target.tags}
        message = Text(
            "A record has one preferred name: keep {kept} or {tag}",
            "Ein Datensatz hat nur einen bevorzugten Namen: {kept} oder {tag} behalten",
        )
        ranked = sorted(names.values(), key=lambda it: it.pica3_tag not in required)
        if damage.is_in_doubt(record):
            return
        for field in ranked[1:]:
            yield Problem(field, field.tag_span, message.format(kept=ranked[0].tag, tag=field.tag))


@REC003.on_record(of_any_kind=True)
def repeated_field(record: Record, profile: Profile) -> Problems:
    if not (profile.recipe.schema or _repeats_a_single_tag(record)):
        return
    if damage.conflict_markers(record):
        return
    if later := damage.later_records(record):
        message = Text(
            "A second {tag}: is the blank line between two records missing?",
            "Ein zweites {tag}: Fehlt die Leerzeile zwischen zwei Datensätzen?",
        )
        for field in map(record.field, later):
            yield Problem(field, field.tag_span, message.format(tag=field.tag))
        return
    message = Text(
        "Field {tag} doesn't repeat: keep one", "Feld {tag} ist nicht wiederholbar: eines behalten"
    )
    for group in _groups(record):
        for field in _repeated_in(group):
            yield Problem(field, field.tag_span, message.format(tag=field.tag))


def _repeats_a_single_tag(record: Record) -> bool:
    return not record.profile.single_tags.isdisjoint(record.repeated_tags)


def _groups(record: Record) -> list[FieldGroup]:
    """Return the record, and its libraries and copies if a project's schema describes those."""
    schema = record.profile.recipe.schema
    if schema and schema.has_holdings:
        return [record, *record.libraries, *record.holdings]
    return [record]


def _repeated_in(group: FieldGroup) -> Iterator[Field]:
    """Yield the fields that stand once too often. In a schema, a range of tags is one field."""
    profile = group.profile
    tags_by_field: dict[str | FieldDefinition, list[str]] = {}
    for tag in profile.single_tags.intersection(group.lines_by_tag):
        field = profile.fields[tag] if profile.recipe.schema else tag
        tags_by_field.setdefault(field, []).append(tag)
    # The same tag twice in a numbered copy of a title has a check of its own, in `holdings.py`.
    is_copy = isinstance(group, Copy) and group.number is not None and group.record.lines_by_tag
    for tags in tags_by_field.values():
        if is_copy:
            firsts = sorted(group.lines_by_tag[tag][0].index for tag in tags)
            yield from repetitions(map(group.field, firsts)) if len(firsts) > 1 else ()
        elif len(tags) > 1 or len(group.lines_by_tag[tags[0]]) > 1:
            yield from repetitions(group.fields(*tags))


REC005 = Rule(
    "REC005",
    "unknown-field",
    Severity.WARNING,
    summary=Text("The profile has no such field.", "Das Profil kennt dieses Feld nicht."),
    reason=Text(
        "Most unknown tags are typing errors. A field list may be out of date: name newer or local"
        " fields in `extra-fields`.",
        "Unbekannte Feldnummern sind meist Tippfehler. Eine Feldliste kann veraltet sein: Neuere"
        " oder lokale Felder gehören in `extra-fields`.",
    ),
    wrong="4052 Band 1-",
    right="4025 Band 1-",
    basis=Basis.SCHEMA,
)


@REC005.on_record(of_any_kind=True)
def unknown_field(record: Record, profile: Profile) -> Problems:
    for group in _groups(record):
        if group.lines_by_tag.keys() <= profile.fields.keys():
            continue
        unknown = [tag for tag in group.lines_by_tag if _is_unknown(tag, profile)]
        message = Text(
            "Unknown field {tag}: correct the tag, or list it in `extra-fields`",
            "Unbekanntes Feld {tag}: Feldnummer berichtigen oder in `extra-fields` eintragen",
        )
        for line in (line for tag in unknown for line in group.lines_by_tag[tag]):
            field = record.field(line.index)
            if not field.is_empty:
                yield Problem(field, field.tag_span, message.format(tag=field.tag))


def _is_unknown(tag: str, profile: Profile) -> bool:
    """Tell whether a tag is unknown. With open lists, a PICA+ field may have more occurrences."""
    family = tag.partition("/")[0] + "/"
    if profile.has_open_lists and not profile.recipe.schema and tag.startswith(family):
        return tag not in profile.fields and not any(
            it.startswith(family) for it in profile.pica3_tags
        )
    return tag not in profile.fields


REC006 = Rule(
    "REC006",
    "retired-field",
    Severity.WARNING,
    summary=Text(
        "A record with `$erda` has a retired field.",
        "Ein Datensatz mit `$erda` enthält ein nicht mehr verwendetes Feld.",
    ),
    reason=Text(
        "Old records may keep such fields. A record that is catalogued by RDA gives their content"
        " elsewhere. A field that the project's schema marks as deprecated is reported in any"
        " record.",
        "Alte Datensätze dürfen solche Felder behalten. Ein nach RDA erfasster Datensatz gibt"
        " ihren Inhalt an anderer Stelle an. Ein Feld, das im Schema des Projekts als veraltet"
        " gilt, wird in jedem Datensatz gemeldet.",
    ),
    wrong="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1100 2016\n1505 $erda\n"
    "3220 Seewind\n4030 Kiel : Fördeverlag",
    right="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1100 2016\n1505 $erda\n"
    "4030 Kiel : Fördeverlag",
    basis=Basis.SCHEMA,
)
follow_requirements(REC006)
