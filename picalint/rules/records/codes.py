"""These rules check the fields that hold codes and years."""

import re

from picalint.engine.problems import Problem, guess, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, with_role
from picalint.messages import Text
from picalint.profiles import codes
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.records.terms import codes_for

REC004 = Rule(
    "REC004",
    "record-type",
    Severity.ERROR,
    summary=Text("The record type is not valid.", "Die Satzart ist ungültig."),
    reason=Text(
        "In 0500 the positions give form, kind and status, and in the ZDB a final `z`. In the GND's"
        " 005, entity and level follow the `T`. A record without the `z` in a ZDB file comes from"
        " a catalogue with other rules, so only its syntax, identifiers and scripts are checked.",
        "In 0500 nennen die Positionen Form, Erscheinungsweise und Status, in der ZDB folgt ein"
        " `z`. In 005 der GND folgen Entität und Level auf das `T`. Ein Datensatz ohne das `z` in"
        " einer ZDB-Datei stammt aus einem Katalog mit anderen Regeln; bei ihm werden nur Syntax,"
        " Identifikatoren und Schriften geprüft.",
    ),
    wrong="0500 Abyz\n4000 Seewind",
    right="0500 Abxz\n4000 Seewind",
    basis=Basis.SCHEMA,
)
REC004.excused_when(lambda record, index, problem: _is_misplaced(record))


def _is_misplaced(record: Record) -> bool:
    return record.guest is not None and record.guest.is_misplaced


@REC004.on_record()
def foreign_type(record: Record, profile: Profile) -> Problems:
    message = Text(
        "`{typed}` is no ZDB record type, which ends in `z`; K10plus records belong in a file of"
        " their own, with the profile `auto` or `k10plus`",
        "`{typed}` ist keine ZDB-Satzart, denn diese endet auf `z`; K10plus-Datensätze gehören in"
        " eine eigene Datei, mit dem Profil `auto` oder `k10plus`",
    )
    if not _is_misplaced(record):
        return
    for field in record.fields_with("type"):
        if (typed := field.at(field.value_span)) == record.type:
            yield Problem(field, field.value_span, message.format(typed=typed))


@REC004.on_field(where=with_role("type"), shortcuts=True)
def record_type(field: Field, profile: Profile) -> Problems:
    span, types = field.value_span, profile.record_types
    typed = field.at(span)
    if field.definition and field.definition.restricted:
        return
    if not types.shortest <= len(typed) <= types.longest:
        message = Text(
            "A record type has {count} characters, such as `{example}`",
            "Eine Satzart hat {count} Zeichen, etwa `{example}`",
        )
        count = "–".join(map(str, sorted({types.shortest, types.longest})))
        yield Problem(field, span, message.format(count=count, example=types.example))
    elif misfit := types.misfit(typed):
        place, allowed = misfit
        message = Text(
            "Position {number} of {tag} is `{typed}`; allowed: {allowed}",
            "Position {number} von {tag} ist `{typed}`; erlaubt: {allowed}",
        ).format(tag=field.tag, number=place + 1, typed=typed[place], allowed=" ".join(allowed))
        yield Problem(field, Span(span.start + place, span.start + place + 1), message)


REC007 = Rule(
    "REC007",
    "invalid-code",
    Severity.ERROR,
    summary=Text(
        "A code in 0501 to 0503, 1500, 1700, 1800 or the GND's 043 is wrong.",
        "Ein Code in 0501 bis 0503, 1500, 1700, 1800 oder 043 der GND ist falsch.",
    ),
    reason=Text(
        "Searches and filters use these codes, so a record with a wrong one is not found."
        " Languages take the bibliographic codes of ISO 639-2. Countries take those of ISO"
        " 3166, historical ones included, after the code of their continent.",
        "Suche und Filter stützen sich auf diese Codes; ein Datensatz mit falschem Code wird nicht"
        " gefunden. Für Sprachen gelten die bibliografischen Codes nach ISO 639-2. Für Länder"
        " gelten die nach ISO 3166, auch historische, hinter dem Code ihres Erdteils.",
    ),
    fix=Text(
        "Safe for another code of the same language and for a country in lower case. Unsafe for"
        " the code of an RDA term and for a continent.",
        "Sicher bei einem anderen Code derselben Sprache und bei einem kleingeschriebenen Land."
        " Unsicher beim Code eines RDA-Begriffs und beim Erdteil.",
    ),
    wrong="1500 /1deu",
    right="1500 /1ger",
    basis=Basis.STANDARD,
)


@REC007.on_field(where=with_role("content", "media", "carrier"), shortcuts=True)
def rda_type(field: Field, profile: Profile) -> Problems:
    known = profile.fields[field.pica3_tag].subfields
    term_definition = next(it for it in known.values() if it.term_for)
    definition = known[term_definition.term_for]
    listed = definition.codes.codes if definition.codes else {}
    term = next(
        (it.value.lower() for it in field.subfields if it.definition is term_definition), ""
    )
    right = next((it for it in listed.values() if term in map(str.lower, it.terms)), None)
    typed = next((it for it in field.subfields if it.definition is definition), None)
    if not typed or not typed.value or field.text[typed.span.start] != field.format.sign:
        mistyped = right and re.search(rf"(?:\$|ƒb){right.code}$|[$ƒ]b$", field.text)
        if right and mistyped:
            written, span = field.format.write(definition, right.code), Span(*mistyped.span())
            message = Text(
                "`{term}` takes its code as `{right}`", "Zu `{term}` gehört der Code `{right}`"
            ).format(term=right.terms[0], right=written)
            yield Problem(field, span, message, replace(span, written, safe=False))
        return
    code = typed.value.partition(" ")[0]
    span = Span(typed.value_span.start, typed.value_span.start + len(code))
    if right and code != right.code:
        message = Text(
            "The code for `{term}` is `{right}`, not `{code}`",
            "Der Code für `{term}` ist `{right}`, nicht `{code}`",
        ).format(term=right.terms[0], right=right.code, code=code)
        is_case = code.lower() == right.code
        repair = replace(span, right.code, safe=True) if is_case else guess(span, code, right.code)
        yield Problem(field, span, message, repair)
    elif code not in listed:
        message = Text("`{code}` is no code of field {tag}", "`{code}` ist kein Code für {tag}")
        yield Problem(field, span, message.format(code=code, tag=field.tag))


@REC007.on_field(where=with_role("languages"), shortcuts=True)
def language_code(field: Field, profile: Profile) -> Problems:
    for subfield in field.with_role("language"):
        if codes.is_language_code(code := subfield.value):
            continue
        span = subfield.value_span if code else subfield.span
        if language := codes.language_by_any_code(code.lower()):
            message = Text(
                "The language code is `{right}` (ISO 639-2/B), not `{code}`",
                "Der Sprachencode lautet `{right}` (ISO 639-2/B), nicht `{code}`",
            ).format(right=language.code, code=code)
            # Two letters may as well be a country: `se` is Sami, not Swedish.
            yield Problem(field, span, message, replace(span, language.code, safe=len(code) == 3))
        elif named := _languages_named(code):
            yield term_in_place_of_code(field, subfield, named[0])
        elif code:
            message = Text(
                "`{code}` is no language code of ISO 639-2/B",
                "`{code}` ist kein Sprachencode nach ISO 639-2/B",
            )
            yield Problem(field, span, message.format(code=code))
        else:
            message = Text("The language code is missing", "Der Sprachencode fehlt")
            yield Problem(field, span, message)


def _languages_named(word: str) -> list[str]:
    word = word.lower()
    known = codes.languages().values()
    return [it.code for it in known if word in it.german or word == it.english.lower()]


def term_in_place_of_code(field: Field, subfield: Subfield, code: str) -> Problem:
    """Return the problem of a word that stands where its code belongs, as in `1800 monatlich`."""
    message = Text(
        "This takes a code, not a word: write `{code}` for `{typed}`",
        "Hier muss ein Code stehen: `{code}` statt `{typed}` schreiben",
    ).format(typed=subfield.value, code=code)
    span = subfield.value_span
    return Problem(field, span, message, replace(span, code, safe=False))


@REC007.on_field(where=with_role("countries"), shortcuts=True)
def country_code(field: Field, profile: Profile) -> Problems:
    for it in field.subfields:
        if it.role == "country" and it.value:
            if not codes.is_country_code(it.value):
                yield _unknown_country(field, it)
        elif not it.code and not codes.is_country_code(it.value):
            yield _no_country(field, it.span)


def _unknown_country(field: Field, subfield: Subfield) -> Problem:
    typed, span = subfield.value, subfield.value_span
    if meant := codes.country_meant(typed):
        message = Text(
            "The country code is `{right}`, not `{typed}`",
            "Der Ländercode lautet `{right}`, nicht `{typed}`",
        ).format(right=meant, typed=typed)
        return Problem(field, span, message, replace(span, meant, safe=meant == typed.upper()))
    if subfield.definition and (named := codes_for(typed, subfield.definition.codes)):
        return term_in_place_of_code(field, subfield, named[0])
    if not re.fullmatch("X[A-Z](?:-[A-Z0-9]{1,4}){0,2}", typed):
        return _no_country(field, subfield.span)
    message = Text(
        "`{typed}` is not in the list of countries; did you mean `{meant}`?",
        "`{typed}` steht nicht in der Liste der Länder; ist `{meant}` gemeint?",
    )
    # A code that is one letter away is another country, so only swapped letters are suggested.
    swapped = typed[:-2] + typed[:-3:-1]
    if swapped not in codes.countries():
        message = Text(
            "`{typed}` is not in the list of countries",
            "`{typed}` steht nicht in der Liste der Länder",
        )
    return Problem(field, span, message.format(typed=typed, meant=swapped))


def _no_country(field: Field, span: Span) -> Problem:
    assert field.definition
    message = Text(
        "`{typed}` is no country code: country codes look like `{example}`",
        "`{typed}` ist kein Ländercode: Diese haben die Form `{example}`",
    )
    example = field.format.write(field.definition.roles["country"], "XA-DE")
    return Problem(field, span, message.format(typed=field.at(span), example=example))


@REC007.on_field(where=with_role("frequency"), shortcuts=True)
def frequency_code(field: Field, profile: Profile) -> Problems:
    for it in field.subfields:
        if it.value and it.definition and (listed := it.definition.codes):
            if it.value not in listed.codes and (named := codes_for(it.value, listed)):
                yield term_in_place_of_code(field, it, named[0])
            elif it.value not in listed.codes:
                message = Text(
                    "`{code}` is no frequency code; allowed: {allowed}",
                    "`{code}` ist kein Frequenzcode; erlaubt: {allowed}",
                ).format(code=it.value, allowed=" ".join(sorted(listed.codes)))
                yield Problem(field, it.value_span, message)


REC008 = Rule(
    "REC008",
    "publication-dates",
    Severity.ERROR,
    summary=Text(
        "1100 is no four-digit year, lies in the future, or ends before it starts.",
        "1100 ist kein vierstelliges Jahr, liegt in der Zukunft oder endet vor dem Beginn.",
    ),
    reason=Text(
        "Sorting and filtering by year use 1100. The last year follows `$b`, anything else goes"
        " into `$n`, and `0000` means unknown.",
        "Sortierung und Filter nach Jahr stützen sich auf 1100. Das letzte Jahr folgt auf `$b`,"
        " alles Weitere gehört in `$n`, und `0000` heißt unbekannt.",
    ),
    wrong="1100 1976$b1962",
    right="1100 1962$b1976",
    basis=Basis.SCHEMA,
)


@REC008.on_field(where=with_role("dates"), shortcuts=True)
def publication_dates(field: Field, profile: Profile) -> Problems:
    first, last = field.subfield("first-year"), field.subfield("last-year")
    roles = profile.fields[field.pica3_tag].roles
    one = field.format.write(roles["first-year"], "1962")
    examples = {
        "tag": field.tag,
        "one": one,
        "two": one + field.format.write(roles["last-year"], "1976"),
    }
    for year in (first, last) if last else (first,):
        if not year or not year.value:
            message = Text(
                "A year is missing: {tag} looks like `{one}` or `{two}`",
                "Ein Jahr fehlt: {tag} hat die Form `{one}` oder `{two}`",
            )
            yield Problem(field, field.span, message.format(**examples))
            return
        # Where lists are open, a year may be known only in part, or not at all: `19XX`, `XXXX`.
        pattern = "[0-9][0-9Xxu]{3}|XXXX" if profile.has_open_lists else "[0-9]{4}"
        if not re.fullmatch(pattern, year.value):
            message = Text(
                "`{typed}` is no four-digit year: {tag} looks like `{two}`",
                "`{typed}` ist kein vierstelliges Jahr: {tag} hat die Form `{two}`",
            )
            yield Problem(field, year.value_span, message.format(typed=year.value, **examples))
            return
    if first and last and "0000" < last.value < first.value and first.value.isdigit():
        message = Text(
            "The title ends in {last}, before it starts in {first}",
            "Der Titel endet {last}, vor seinem Beginn {first}",
        )
        start, end = sorted((first.value_span, last.value_span))
        span = Span(start.start, end.end)
        yield Problem(field, span, message.format(first=first.value, last=last.value))
