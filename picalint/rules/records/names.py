"""These rules check the persons and corporate bodies of a title, and their roles."""

from functools import cache

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import UNSAFE_FIX, Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.definitions import SubfieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.intact import intact_fields, is_intact
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.records.terms import ANY_TERM, codes_for
from picalint.rules.fields.lost_markers import lost_markers
from picalint.rules.records.gates import has_field

_TERM, _CODE = "B", "4"
_RDA_RECORD = (
    "0501 Text$btxt\n0502 ohne Hilfsmittel zu benutzen$bn\n0503 Band$bnc\n1100 2016\n1505 $erda\n"
    "{name}\n4030 Kiel : Fördeverlag"
)

REC016 = Rule(
    "REC016",
    "second-creator",
    Severity.WARNING,
    summary=Text(
        "A record has two first creators.", "Ein Datensatz hat zwei erste geistige Schöpfer."
    ),
    reason=Text(
        "The first creator, in 3000 or 3100, is part of the name of the work, so there is only"
        " one. Further persons go in 3010, and further corporate bodies in 3110.",
        "Der erste geistige Schöpfer in 3000 oder 3100 gehört zum Namen des Werks, daher gibt es"
        " nur einen. Weitere Personen stehen in 3010, weitere Körperschaften in 3110.",
    ),
    wrong="3000 !300000014!$BVerfasser$4aut\n3100 !300000022!$BVerfasser$4aut",
    right="3000 !300000014!$BVerfasser$4aut\n3110 !300000022!$BVerfasser$4aut",
    basis=Basis.STANDARD,
)


@REC016.on_record(has_field("creator"))
def second_creator(record: Record, profile: Profile) -> Problems:
    if sum(len(record.lines_by_tag.get(tag, ())) for tag in profile.tags_with("creator")) < 2:
        return
    if record.is_pre_rda:
        return  # The older rules for archives name a person and a body side by side.
    creators = [field for field in record.fields_with("creator") if not field.is_empty]
    for field in creators[1:]:
        first = creators[0]
        # A script group counts as one field, and a field that may not repeat is reported as such.
        is_twin = bool(field.prefix or first.prefix)
        if field.tag == first.tag and (is_twin or field.pica3_tag in profile.single_tags):
            continue
        message = Text(
            "{first} already names the first creator: enter this one in {other}",
            "{first} nennt schon den ersten geistigen Schöpfer: diesen in {other} erfassen",
        ).format(first=first.tag, other=_tag_for_others(field, record))
        yield Problem(field, field.tag_span, message)
        return


def _tag_for_others(creator: Field, record: Record) -> str:
    """Return the tag for further names of this kind: 3010 for 3000, and 3110 for 3100."""
    tags = record.profile.tags_with("contributor")
    alike = (tag for tag in tags if tag[:2] == creator.pica3_tag[:2])
    return record.own_tag(next(alike, creator.pica3_tag))


FLD011 = Rule(
    "FLD011",
    "incomplete-relator",
    Severity.WARNING,
    summary=Text(
        "A relator's term lacks its code, or a code its term.",
        "Einer Beziehungskennzeichnung fehlt der Code, oder einem Code der Begriff.",
    ),
    reason=Text(
        "Readers see the term in `$B`, while searches and exports use the code in `$4`, so a record"
        " with `$erda` gives both. Older records often have only a term, and are not reported.",
        "Angezeigt wird der Begriff in `$B`, Suche und Export nutzen den Code in `$4`; ein"
        " Datensatz mit `$erda` gibt daher beides an. Ältere Datensätze haben oft nur den Begriff"
        " und werden nicht gemeldet.",
    ),
    fix=UNSAFE_FIX,
    wrong=_RDA_RECORD.format(name="3110 !300000014!$BHerausgebendes Organ"),
    right=_RDA_RECORD.format(name="3110 !300000014!$BHerausgebendes Organ$4isb"),
    basis=Basis.TABLES,
)


@FLD011.on_record()
def incomplete_relator(record: Record, profile: Profile) -> Problems:
    if not record.claims_rda:
        return
    sign = record.format.sign
    for tag in profile.tags_with("creator", "contributor"):
        for line in record.lines_by_tag.get(tag, ()):
            if line.text.count(sign + _TERM) != line.text.count(sign + _CODE):
                yield from _unpaired_relator(record.field(line.index))


def _unpaired_relator(field: Field) -> Problems:
    definition = field.definition
    if not definition or not is_intact(field) or any(lost_markers(field, definition)):
        return
    for_term, for_code = definition.subfields.get(_TERM), definition.subfields.get(_CODE)
    if not for_term or not for_code or not (listed := for_code.codes):
        return
    terms = [subfield for subfield in field.subfields if subfield.code == _TERM]
    codes = [subfield for subfield in field.subfields if subfield.code == _CODE]
    given = {code.value for code in codes}
    named = {code for term in terms for code in codes_for(term.value, listed)}
    if len(terms) > len(codes):
        lone = (term for term in terms if given.isdisjoint(codes_for(term.value, listed)))
        term = next(lone, terms[-1])
        meant = codes_for(term.value, listed)[:1]
        yield _lacks(field, term, for_code, "".join(meant), at=term.span.end)
    elif len(codes) > len(terms):
        code = next((code for code in codes if code.value not in named), codes[-1])
        if entry := listed.codes.get(code.value):
            meant = [term for term in entry.terms if term != ANY_TERM][:1]
            yield _lacks(field, code, for_term, "".join(meant), at=code.span.start)


def _lacks(
    field: Field, lone: Subfield, missing: SubfieldDefinition, value: str, *, at: int
) -> Problem:
    written = field.format.write(missing, value or "…")
    message = Text("`{typed}` lacks its `{missing}`", "Zu `{typed}` fehlt `{missing}`")
    message = message.format(typed=field.at(lone.span), missing=written)
    title = Text("Add `{text}`", "`{text}` ergänzen").format(text=written)
    repair = Repair(title, safe=False, changes=((Span(at, at), written),)) if value else None
    return Problem(field, lone.span, message, repair)


FLD012 = Rule(
    "FLD012",
    "misplaced-code",
    Severity.WARNING,
    summary=Text(
        "The code in `$4` belongs in another field.", "Der Code in `$4` gehört in ein anderes Feld."
    ),
    reason=Text(
        "An editor, translator or issuing body is no creator, and goes in 3010 or 3110. In the GND,"
        " each code goes with certain fields: `ortg`, the place of birth, with 551, and `datl`, the"
        " years of a life, with 548.",
        "Herausgeber, Übersetzer und herausgebende Organe sind keine geistigen Schöpfer und stehen"
        " in 3010 oder 3110. In der GND gehört jeder Code zu bestimmten Feldern: der Geburtsort"
        " `ortg` zu 551, die Lebensjahre `datl` zu 548.",
    ),
    wrong="3100 !300000014!$BHerausgebendes Organ$4isb",
    right="3110 !300000014!$BHerausgebendes Organ$4isb",
    basis=Basis.STANDARD,
)


@cache
def _contributor_roles() -> frozenset[str]:
    return frozenset(code for row in read_table("contributor-roles.tsv") for code in row[0].split())


@FLD012.on_record(has_field("creator"))
def contributor_as_creator(record: Record, profile: Profile) -> Problems:
    for field in intact_fields(record, "creator"):
        codes = [subfield for subfield in field.subfields if subfield.code == _CODE]
        if not codes or any(code.value not in _contributor_roles() for code in codes):
            continue
        # A code against its own term is reported as that.
        listed = codes[0].definition.codes if codes[0].definition else None
        terms = (subfield.value for subfield in field.subfields if subfield.code == _TERM)
        if all(_contributor_roles().issuperset(codes_for(term, listed)) for term in terms):
            message = Text(
                "`{code}` is no creator's role: enter this name in {other}",
                "`{code}` bezeichnet keinen geistigen Schöpfer: diesen Namen in {other} erfassen",
            ).format(code=codes[0].value, other=_tag_for_others(field, record))
            yield Problem(field, codes[0].value_span, message)
