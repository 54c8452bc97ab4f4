"""These rules report codes, fields and titles that a record gives twice."""

import re

from picalint.engine.problems import Problem, Repair, removal, remove_field
from picalint.engine.rule import Basis, Problems, Rule, Severity, by_table
from picalint.messages import Text
from picalint.profiles.definitions import FieldDefinition, SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.identifiers import IDN
from picalint.records.intact import intact_fields, is_intact, only_field
from picalint.records.line import Line
from picalint.records.record import Record
from picalint.rules.records.gates import is_authority

# Machines load notes and subject headings twice, which does no harm and is no cataloguer's doing.
_TYPED_ROLES = (
    *("content", "carrier", "isbn", "issn", "parallel-issn", "contributor", "section", "address"),
    *("publication", "extent", "variant-title", "earlier-title", "variant-name", "time"),
)

_LINK = re.compile(rf"(?:!|[$ƒ]9)({IDN})")
_RELATORS = re.compile(r"[$ƒ][B4]([^$ƒ]*)")
_FIRST_WORDS = re.compile(r"\S+ (?:[$ƒ]a)?((?:[^\Wƒ]| )+)")

FLD015 = Rule(
    "FLD015",
    "repeated-code",
    Severity.INFO,
    summary=Text("A field has the same code twice.", "Ein Feld enthält denselben Code zweimal."),
    reason=Text(
        "The second says nothing new. Often another language, country or code was meant.",
        "Der zweite sagt nichts Neues. Oft war eine andere Sprache, ein anderes Land oder ein"
        " anderer Code gemeint.",
    ),
    fix=Text("Unsafe: removes the second.", "Unsicher: entfernt den zweiten."),
    wrong="1500 /1ger/1ger",
    right="1500 /1ger",
    basis=Basis.INFERENCE,
    gives_way=True,
)


def _is_code(definition: SubfieldDefinition | None) -> bool:
    if not definition or not definition.repeats:
        return False
    return bool(definition.codes) or definition.role in ("language", "country")


def _lists_codes(definition: FieldDefinition) -> bool:
    return by_table(definition) and _is_code(next(iter(definition.subfields.values())))


@FLD015.on_field(where=_lists_codes)
def repeated_code(field: Field, profile: Profile) -> Problems:
    seen: set[tuple[str, str]] = set()
    for subfield in field.subfields:
        key = subfield.code, subfield.value
        if key in seen and subfield.value and _is_code(subfield.definition):
            message = Text("The code `{code}` stands twice", "Der Code `{code}` steht zweimal")
            title = Text("Remove the copy", "Wiederholung entfernen")
            repair = Repair(title, safe=False, changes=(removal(field, subfield.span),))
            yield Problem(field, subfield.value_span, message.format(code=subfield.value), repair)
        # Frequencies are listed in their order in time, and an earlier one may return.
        if field.role == "frequency":
            seen.clear()
        seen.add(key)


REC017 = Rule(
    "REC017",
    "duplicate-field",
    Severity.INFO,
    summary=Text("The same field stands twice.", "Dasselbe Feld steht zweimal."),
    reason=Text(
        "A name, number, title or address that is repeated word for word says nothing new. Usually"
        " the line was copied in order to change it. Notes and subject headings are not compared.",
        "Ein Name, eine Nummer, ein Titel oder eine Adresse sagt in wörtlicher Wiederholung nichts"
        " Neues. Meist wurde die Zeile kopiert, um sie zu ändern. Anmerkungen und Schlagwörter"
        " werden nicht verglichen.",
    ),
    fix=Text("Unsafe: removes the later field.", "Unsicher: entfernt das spätere Feld."),
    wrong="2010 3000-0017*\n2010 3000-0017*",
    right="2010 3000-0017*",
    basis=Basis.INFERENCE,
)


_TWICE = Text(
    "Field {tag} stands twice with the same content",
    "Feld {tag} steht zweimal mit demselben Inhalt",
)


@REC017.on_record(of_any_kind=True)
def duplicate_field(record: Record, profile: Profile) -> Problems:
    for tag, lines in record.lines_by_tag.items():
        if len(lines) < 2 or not (definition := profile.fields.get(tag)):
            continue
        if not definition.repeats or definition.role not in _TYPED_ROLES:
            continue
        seen: set[str] = set()
        for line in lines:
            if line.text in seen and is_intact(field := record.field(line.index)):
                if not field.prefix and not record.precedes_malformed_line(line.index):
                    repair = remove_field(safe=False)
                    yield Problem(field, field.span, _TWICE.format(tag=field.tag), repair)
            seen.add(line.text)


@REC017.on_record()
def duplicate_name(record: Record, profile: Profile) -> Problems:
    """Find a name twice in one role, where tag or expansion make the lines differ."""
    tags = profile.tags_with("creator", "contributor")
    lines = [line for tag in tags for line in record.lines_by_tag.get(tag, ())]
    if len(lines) < 2:
        return
    seen: dict[tuple[str, ...], Line] = {}
    for line in lines:
        # Namesakes may work together, so only linked names are compared.
        if not (link := _LINK.search(line.text)):
            continue
        first = seen.setdefault((link[1], *_RELATORS.findall(line.text)), line)
        if first.text == line.text or line.tag in profile.tags_with("creator"):
            continue
        field, earlier = record.field(line.index), record.field(first.index)
        if is_intact(field) and not field.prefix and not earlier.prefix:
            message = Text(
                "This name already stands in {tag}, in the same role",
                "Dieser Name steht schon in {tag}, in derselben Rolle",
            )
            yield Problem(field, field.span, message.format(tag=earlier.tag))


REC018 = Rule(
    "REC018",
    "redundant-variant",
    Severity.WARNING,
    summary=Text(
        "A variant is the same as the title or the preferred name.",
        "Eine Variante gleicht dem Titel oder dem bevorzugten Namen.",
    ),
    reason=Text(
        "A variant or earlier form is there to be found under other words. If it is the same,"
        " one of the two was to be changed and was forgotten.",
        "Eine abweichende oder frühere Form soll unter anderen Wörtern zu finden sein. Ist sie"
        " gleich, sollte eine der beiden geändert werden und wurde vergessen.",
    ),
    wrong="005 Tp1\n100 Muster, Rita\n400 Muster, Rita",
    right="005 Tp1\n100 Muster, Rita\n400 Muster, Margarita",
    basis=Basis.INFERENCE,
)

_SAME = Text(
    "This is the same as {tag}: change one of them, or remove this field",
    "Das ist dasselbe wie in {tag}: eines von beiden ändern oder dieses Feld entfernen",
)


@REC018.on_record(is_authority, of_any_kind=True)
def variant_name_is_preferred(record: Record, profile: Profile) -> Problems:
    if not profile.is_authority:
        return
    for name in intact_fields(record, "name")[:1]:
        # The variants of 100 are in 400, those of 110 in 410, and so on.
        for line in record.lines_by_tag.get("4" + name.pica3_tag[1:], ()):
            if line.text.partition(" ")[2].rstrip(" ") == name.content:
                variant = record.field(line.index)
                yield Problem(variant, variant.span, _SAME.format(tag=name.tag))
                break


def _may_repeat_title(record: Record) -> bool:
    """A variant that is the title also holds the title's first words."""
    title = record.first_text("title")
    start = _FIRST_WORDS.match(title)
    for tag in record.profile.tags_with("variant-title", "earlier-title"):
        for line in record.lines_by_tag.get(tag, ()):
            if not start or start[1].rstrip(" ") in line.text:
                return True
    return False


@REC018.on_record(_may_repeat_title)
def variant_title_is_title(record: Record, profile: Profile) -> Problems:
    """A title may return to an earlier wording, so only a lone earlier title is compared."""
    field = only_field(record, "title")
    title = field.subfield("title") if field else None
    if not field or not title or profile.tag_of["section"] in record.lines_by_tag:
        return
    for tag in profile.tags_with("variant-title", "earlier-title"):
        lines = record.lines_by_tag.get(tag, ())
        for line in lines:
            variant = record.field(line.index)
            may_explain = len(lines if variant.role == "earlier-title" else variant.subfields) > 1
            if may_explain:
                continue
            for subfield in variant.subfields:
                if subfield.code == title.code and subfield.value == title.value:
                    yield Problem(variant, subfield.value_span, _SAME.format(tag=field.tag))
