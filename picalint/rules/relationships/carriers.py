"""These rules check the carrier that `Erscheint auch als` names."""

import re

from picalint.engine.problems import Problem, guess, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records.record import Record
from picalint.records.relationships.notes import carrier_meant
from picalint.records.relationships.relationship import Relationship, read_relationship
from picalint.records.remarks import is_reproduction, issns_in, remarks_of
from picalint.rules.records.physical_forms import is_form_in_doubt
from picalint.rules.syntax.lines import continues_below
from picalint.similar import nearest

REL011 = Rule(
    "REL011",
    "missing-carrier",
    Severity.ERROR,
    summary=Text(
        "`Erscheint auch als` names no carrier.", "`Erscheint auch als` nennt keinen Datenträger."
    ),
    reason=Text(
        "The label is completed by the other edition's carrier in `$n`. It is left out only in"
        " text form with `$X`, when 4201 says that this ISSN is faulty or the carrier unknown.",
        "Die Kennzeichnung wird durch den Datenträger der anderen Ausgabe in `$n` ergänzt. Er"
        " entfällt nur in Textform mit `$X`, wenn 4201 diese ISSN als fehlerhaft oder den"
        " Datenträger als unbekannt ausweist.",
    ),
    wrong="4243 Erscheint auch als!300000014!",
    right="4243 Erscheint auch als$nOnline-Ausgabe!300000014!",
    basis=Basis.PAGES,
)


@REL011.on_relationship(shortcuts=True)
def missing_carrier(relationship: Relationship) -> Problems:
    if span := relationship.missing_lead("carrier"):
        message = Text(
            "`$n` must start with the other edition's carrier, such as `$nOnline-Ausgabe`",
            "`$n` muss mit dem Datenträger der anderen Ausgabe beginnen, etwa `$nOnline-Ausgabe`",
        )
        yield Problem(relationship.field, span, message)


@REL011.excused_when
def is_explained(record: Record, index: int, problem: Problem) -> bool:
    issn = problem.field.subfield("issn")
    if problem.field.subfield("link") or not issn or not issn.value:
        return continues_below(record, index, problem)
    remarks = remarks_of(record)
    is_faulty = not remarks.faulty_parallel_issns.isdisjoint(issns_in(issn.value))
    return is_faulty or remarks.has_unknown_carrier


REL012 = Rule(
    "REL012",
    "unknown-carrier",
    Severity.ERROR,
    summary=Text(
        "The carrier is not in the format's list.", "Der Datenträger steht nicht in der Liste."
    ),
    reason=Text(
        "The format has a fixed term for each carrier; name further ones in `extra-carriers`. A"
        " reprint or digitised copy is no parallel edition and belongs in 4255 or 4256. K10plus has"
        " a longer list, and its imported records are not judged.",
        "Das Format hat für jeden Datenträger einen festen Begriff; weitere gehören in"
        " `extra-carriers`. Ein Nachdruck oder Digitalisat ist keine parallele Ausgabe und gehört"
        " in 4255 oder 4256. Das K10plus hat eine längere Liste; seine eingespielten Datensätze"
        " werden nicht beurteilt.",
    ),
    fix=Text(
        "Safe for other spellings, `Band` and `Online-Ressource`; else unsafe.",
        "Sicher bei anderen Schreibweisen, `Band` und `Online-Ressource`; sonst unsicher.",
    ),
    wrong="4243 Erscheint auch als$nOnlineausgabe!300000014!",
    right="4243 Erscheint auch als$nOnline-Ausgabe!300000014!",
    basis=Basis.PAGES,
)
REL012.excused_when(continues_below)


@REL011.excused_when
@REL012.excused_when
def is_imported(record: Record, index: int, problem: Problem) -> bool:
    """Tell whether a machine loaded the record, so that it has its source's wording."""
    return _is_imported(record)


def _is_imported(record: Record) -> bool:
    return re.match(record.profile.record_types.imported, record.type) is not None


@REL012.on_relationship(shortcuts=True)
def unknown_carrier(relationship: Relationship) -> Problems:
    for typed, span in relationship.leads("carrier"):
        carriers = relationship.profile.carriers
        if typed in carriers or any(typed in it.tolerated for it in carriers.values()):
            continue
        if re.search("(?i)reprodu|reprint|nachdruck|faksimile|digitalis|sekundär", typed):
            message = Text(
                "`{typed}` is no carrier: a reproduction belongs in {first} or {last}",
                "`{typed}` ist kein Datenträger: Eine Reproduktion gehört in {first} oder {last}",
            )
            field, profile = relationship.field, relationship.profile
            first, *_, last = (
                field.format.own_tag(tag, profile)
                for tag, label_list in profile.relationships.items()
                if label_list.is_for_reproductions
            )
            yield Problem(field, span, message.format(typed=typed, first=first, last=last))
            continue
        carrier, is_sure = carrier_meant(typed, relationship.profile)
        starts = (name for name in carriers if typed.startswith(name))
        meant = carrier.name if carrier else nearest(typed, carriers, 1) or next(starts, None)
        if meant:
            message = Text(
                "The format calls this carrier `{meant}`, not `{typed}`",
                "Das Format nennt diesen Datenträger `{meant}`, nicht `{typed}`",
            )
            if not is_sure:
                message = Text(
                    "`{typed}` is no carrier of the format; did you mean `{meant}`?",
                    "`{typed}` ist kein Datenträger des Formats; ist `{meant}` gemeint?",
                )
            repair = replace(span, meant, safe=is_sure) if carrier else guess(span, typed, meant)
            yield Problem(
                relationship.field, span, message.format(typed=typed, meant=meant), repair
            )
        elif not (relationship.profile.has_open_lists and typed.endswith("-Ausgabe")):
            message = Text(
                "`{typed}` is no carrier of the format, such as `Druck-Ausgabe` or"
                " `Online-Ausgabe`",
                "`{typed}` ist kein Datenträger des Formats wie `Druck-Ausgabe` oder"
                " `Online-Ausgabe`",
            )
            yield Problem(relationship.field, span, message.format(typed=typed))


REL020 = Rule(
    "REL020",
    "same-carrier",
    Severity.WARNING,
    summary=Text(
        "The other edition is said to have this record's own carrier.",
        "Die andere Ausgabe soll denselben Datenträger haben wie dieser Datensatz.",
    ),
    reason=Text(
        "`$n` names the carrier of the other edition. The record's own usually comes of copying"
        " the field from the other record.",
        "`$n` nennt den Datenträger der anderen Ausgabe. Der eigene steht dort meist, weil das"
        " Feld aus dem anderen Datensatz kopiert wurde.",
    ),
    wrong="0500 Abxz\n4000 Seewind\n4243 Erscheint auch als$nDruck-Ausgabe!300000014!",
    right="0500 Abxz\n4000 Seewind\n4243 Erscheint auch als$nOnline-Ausgabe!300000014!",
    basis=Basis.INFERENCE,
)


@REL020.on_record()
def same_carrier(record: Record, profile: Profile) -> Problems:
    # Two microforms of one title are common: a film and a fiche.
    form = record.type[:1]
    if form not in ("A", "O"):
        return
    for link in record.links:
        if link.carrier and (own := profile.carriers[link.carrier]).usual and own.forms == form:
            field = record.field(link.place)
            relationship = read_relationship(field, profile)
            span = relationship.leads("carrier")[0].span
            message = Text(
                "This record is itself the {carrier}: name the other edition's carrier",
                "Dieser Datensatz ist selbst die {carrier}: Datenträger der anderen Ausgabe nennen",
            )
            # Among books, `Online-Ausgabe, EPUB` names another edition on the same carrier.
            is_qualified = profile.has_open_lists and relationship.validity is not None
            if is_qualified or _is_imported(record) or is_form_in_doubt(record):
                continue
            # A link to the record itself is reported as that.
            if link.target and link.target == record.idn:
                continue
            if not (form == "O" and _is_special_online_edition(record)):
                yield Problem(field, span, message.format(carrier=own.name))


def _is_special_online_edition(record: Record) -> bool:
    """An e-paper or a digitised copy may have an ordinary online edition beside it."""
    fields = (it for it in record.fields() if it.role != "relationship")
    own = (it.value for field in fields for it in field.subfields)
    return is_reproduction(record) or any(re.search(r"(?i)\be-?paper", text) for text in own)
