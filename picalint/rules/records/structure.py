"""Which fields a record has."""

from collections import Counter
from functools import lru_cache

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import damage
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.similar import nearest


def _has_irregular_tags(record: Record) -> bool:
    """Quick: if not, none of the rules here has anything to say."""
    profile, tags = record.profile, record.lines_by_tag
    return (
        profile.is_authority
        or not profile.current_tags.issuperset(tags)
        or bool(_due_tags(profile, record.type, record.claims_rda).difference(tags))
        or _repeats_a_single_tag(record)
    )


@lru_cache(maxsize=256)
def _due_tags(profile: Profile, record_type: str, claims_rda: bool) -> set[str]:
    return {*profile.required_for(record_type), *(profile.required_by_rda if claims_rda else ())}


def _repeats_a_single_tag(record: Record) -> bool:
    repeated = [tag for tag, lines in record.lines_by_tag.items() if len(lines) > 1]
    return not record.profile.single_tags.isdisjoint(repeated)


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


@REC001.on_record(_has_irregular_tags, of_any_kind=True)
def missing_field(record: Record, profile: Profile) -> Problems:
    for tag in profile.required_for(record.type) if record.lines_by_tag else ():
        if tag not in record.lines_by_tag and not _is_mistyped(record.own_tag(tag), record):
            first = next(record.fields())
            message = Text(
                "The record lacks field {tag} ({name})", "Dem Datensatz fehlt Feld {tag} ({name})"
            ).format(tag=record.own_tag(tag), name=profile.fields[tag].name)
            yield Problem(first, first.tag_span, message, about=tag)


def _is_mistyped(tag: str, record: Record) -> bool:
    """Whether a line that is no field starts with nearly this tag."""
    malformed = (it for it in record.unusual if record.lines[it.index].kind is Kind.MALFORMED)
    words = (it.text.strip().partition(" ")[0].upper().replace("O", "0") for it in malformed)
    return nearest(tag, words, within=1) is not None


REC002 = Rule(
    "REC002",
    "missing-rda-field",
    Severity.WARNING,
    summary=Text(
        "A record with `$erda` lacks 0501, 0502, 0503 or 4030.",
        "Einem Datensatz mit `$erda` fehlt 0501, 0502, 0503 oder 4030.",
    ),
    reason=Text(
        "Content, media and carrier type and the publication statement are core elements of RDA.",
        "Inhalts-, Medien- und Datenträgertyp und die Veröffentlichungsangabe sind Kernelemente"
        " von RDA.",
    ),
    wrong="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1505 $erda",
    right="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1505 $erda\n"
    "4030 Kiel : Fördeverlag",
    basis=Basis.INFERENCE,
)


@REC002.on_record(_has_irregular_tags)
def missing_rda_field(record: Record, profile: Profile) -> Problems:
    for tag in profile.required_by_rda if record.claims_rda else ():
        if tag not in record.lines_by_tag and not _is_mistyped(record.own_tag(tag), record):
            source = next(record.fields_with("conventions"))
            message = Text(
                "An RDA record needs field {tag} ({name})",
                "Ein RDA-Datensatz braucht Feld {tag} ({name})",
            ).format(tag=record.own_tag(tag), name=profile.fields[tag].name)
            yield Problem(source, source.span, message, about=tag)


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


@REC003.on_record(_has_irregular_tags, of_any_kind=True)
def second_name(record: Record, profile: Profile) -> Problems:
    """An authority record has one preferred name, whatever its tag."""
    if profile.is_authority and len(record.lines_by_tag.keys() & profile.tags_with("name")) > 1:
        names = {it.tag: it for it in record.fields_with("name") if not it.is_empty}
        required = profile.required_for(record.type)
        message = Text(
            "A record has one preferred name: keep {kept} or {tag}",
            "Ein Datensatz hat nur einen bevorzugten Namen: {kept} oder {tag} behalten",
        )
        ranked = sorted(names.values(), key=lambda it: it.pica3_tag not in required)
        for field in () if damage.is_in_doubt(record) else ranked[1:]:
            yield Problem(field, field.tag_span, message.format(kept=ranked[0].tag, tag=field.tag))


@REC003.on_record(_has_irregular_tags, of_any_kind=True)
def repeated_field(record: Record, profile: Profile) -> Problems:
    if not _repeats_a_single_tag(record) or damage.conflict_markers(record):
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
    tags = profile.single_tags.intersection(record.lines_by_tag)
    repeated_tags = [tag for tag in tags if len(record.lines_by_tag[tag]) > 1]
    repeated = record.fields(*repeated_tags) if repeated_tags else ()
    fields = [(field, field.prefix) for field in repeated if not field.is_empty]
    # A script group counts as one field. A lone member of it is a fault of its own.
    in_groups = Counter(field.tag for field, prefix in fields if prefix)
    seen = {tag for tag, count in in_groups.items() if count > 1}
    for field in (field for field, prefix in fields if not prefix):
        if field.tag in seen:
            yield Problem(field, field.tag_span, message.format(tag=field.tag))
        seen.add(field.tag)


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


@REC005.on_record(_has_irregular_tags, of_any_kind=True)
def unknown_field(record: Record, profile: Profile) -> Problems:
    if not record.lines_by_tag.keys() <= profile.fields.keys():
        unknown = [tag for tag in record.lines_by_tag if _is_unknown(tag, profile)]
        message = Text(
            "Unknown field {tag}: correct the tag, or list it in `extra-fields`",
            "Unbekanntes Feld {tag}: Feldnummer berichtigen oder in `extra-fields` eintragen",
        )
        for field in record.fields(*unknown) if unknown else ():
            if not field.is_empty:
                yield Problem(field, field.tag_span, message.format(tag=field.tag))


def _is_unknown(tag: str, profile: Profile) -> bool:
    """Where lists are open, a PICA+ field that has some occurrences may have more."""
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
        " elsewhere.",
        "Alte Datensätze dürfen solche Felder behalten. Ein nach RDA erfasster Datensatz gibt"
        " ihren Inhalt an anderer Stelle an.",
    ),
    wrong="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1505 $erda\n"
    "3220 Seewind\n4030 Kiel : Fördeverlag",
    right="0501 Text$btxt\n0502 Mikroform$bh\n0503 Mikrofiche$bhe\n1505 $erda\n"
    "4030 Kiel : Fördeverlag",
    basis=Basis.SCHEMA,
)


@REC006.on_record(_has_irregular_tags)
def retired_field(record: Record, profile: Profile) -> Problems:
    if record.claims_rda and (retired := profile.retired_tags.intersection(record.lines_by_tag)):
        message = Text(
            "Field {tag} ({name}) is no longer used in RDA records",
            "Feld {tag} ({name}) wird in RDA-Datensätzen nicht mehr verwendet",
        )
        for field in record.fields(*retired):
            if not field.is_empty:
                name = profile.fields[field.pica3_tag].name
                yield Problem(field, field.tag_span, message.format(tag=field.tag, name=name))
