"""Fields that hold codes and years."""

import re

from picalint.engine.problems import Problem, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity, with_role
from picalint.messages import Text
from picalint.profiles import codes
from picalint.profiles.model import Profile
from picalint.records.fields import Field
from picalint.records.spans import Span

REC004 = Rule(
    "REC004",
    "record-type",
    Severity.ERROR,
    summary=Text("0500 is no valid record type.", "0500 ist keine gültige Satzart."),
    reason=Text(
        "The four positions give form, kind, status and the `z` of the ZDB. A record without that"
        " `z` comes from another catalogue with other rules, so only its syntax, identifiers and"
        " scripts are checked.",
        "Die vier Positionen nennen Form, Erscheinungsweise, Status und das `z` der ZDB. Ein"
        " Datensatz ohne dieses `z` stammt aus einem Katalog mit anderen Regeln; bei ihm werden"
        " nur Syntax, Identifikatoren und Schriften geprüft.",
    ),
    wrong="0500 Abyz\n4000 Seewind",
    right="0500 Abxz\n4000 Seewind",
    basis=Basis.SCHEMA,
)


@REC004.on_field(where=with_role("type"))
def record_type(field: Field, profile: Profile) -> Problems:
    span, types = field.value_span, profile.record_types
    typed = field.at(span)
    if not types.is_own(typed):
        message = Text(
            "`{typed}` is no ZDB record type, which ends in `z`; for K10plus records use"
            " `--profile k10plus`",
            "`{typed}` ist keine ZDB-Satzart, denn diese endet auf `z`; für K10plus-Datensätze"
            " `--profile k10plus` verwenden",
        )
        yield Problem(field, span, message.format(typed=typed))
        return
    if len(typed) != 4:
        message = Text(
            "A record type has four characters, such as `Abxz`",
            "Eine Satzart hat vier Zeichen, etwa `Abxz`",
        )
        yield Problem(field, span, message)
        return
    kinds = types.kind + types.kind_after_form.get(typed[0], "")
    for position, allowed in enumerate((types.form, kinds, types.status, types.catalogue)):
        if typed[position] not in allowed:
            message = Text(
                "Position {number} of {tag} is `{typed}`; allowed: {allowed}",
                "Position {number} von {tag} ist `{typed}`; erlaubt: {allowed}",
            ).format(
                tag=field.tag, number=position + 1, typed=typed[position], allowed=" ".join(allowed)
            )
            at = span.start + position
            yield Problem(field, Span(at, at + 1), message)
            return


REC007 = Rule(
    "REC007",
    "invalid-code",
    Severity.ERROR,
    summary=Text(
        "A code in 0501 to 0503, 1500, 1700 or 1800 is wrong.",
        "Ein Code in 0501 bis 0503, 1500, 1700 oder 1800 ist falsch.",
    ),
    reason=Text(
        "Searches and filters use these codes, so a record with a wrong one is not found."
        " Languages take the bibliographic codes of ISO 639-2. Of countries only the form is"
        " checked, because historical codes occur.",
        "Suche und Filter stützen sich auf diese Codes; ein Datensatz mit falschem Code wird nicht"
        " gefunden. Für Sprachen gelten die bibliografischen Codes nach ISO 639-2. Bei Ländern"
        " wird nur die Form geprüft, weil historische Codes vorkommen.",
    ),
    fix=Text(
        "Safe for another code of the same language, unsafe for the code of an RDA term.",
        "Sicher bei einem anderen Code derselben Sprache, unsicher beim Code eines RDA-Begriffs.",
    ),
    wrong="1500 /1deu",
    right="1500 /1ger",
    basis=Basis.STANDARD,
)


@REC007.on_field(where=with_role("content", "media", "carrier"))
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
    if not typed or not typed.value or field.text[typed.span.start] != field.form.sign:
        mistyped = right and re.search(rf"(?:\$|ƒb){right.code}$|[$ƒ]b$", field.text)
        if right and mistyped:
            written, span = field.form.write(definition, right.code), Span(*mistyped.span())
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
        yield Problem(field, span, message, replace(span, right.code, safe=is_case))
    elif code not in listed:
        message = Text("`{code}` is no code of field {tag}", "`{code}` ist kein Code für {tag}")
        yield Problem(field, span, message.format(code=code, tag=field.tag))


@REC007.on_field(where=with_role("languages"))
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
        elif code:
            message = Text(
                "`{code}` is no language code of ISO 639-2/B",
                "`{code}` ist kein Sprachencode nach ISO 639-2/B",
            )
            yield Problem(field, span, message.format(code=code))
        else:
            message = Text("The language code is missing", "Der Sprachencode fehlt")
            yield Problem(field, span, message)


@REC007.on_field(where=with_role("countries"))
def country_code(field: Field, profile: Profile) -> Problems:
    country = r"X[A-Z](?:-[A-Z]{2}(?:[A-Z]{2})?(?:-[A-Z0-9]{1,3})?)?|ZZ|NTHH"
    for it in field.subfields:
        if not it.code or (it.role == "country" and not re.fullmatch(country, it.value)):
            example = field.form.write(profile.fields[field.pica3_tag].roles["country"], "XA-DE")
            message = Text(
                "`{typed}` is no country code: country codes look like `{example}`",
                "`{typed}` ist kein Ländercode: Diese haben die Form `{example}`",
            )
            yield Problem(field, it.span, message.format(typed=field.at(it.span), example=example))


@REC007.on_field(where=with_role("frequency"))
def frequency_code(field: Field, profile: Profile) -> Problems:
    for it in field.subfields:
        if it.value and it.definition and (listed := it.definition.codes):
            if it.value not in listed.codes:
                message = Text(
                    "`{code}` is no frequency code; allowed, joined by `;`: {allowed}",
                    "`{code}` ist kein Frequenzcode; erlaubt, durch `;` getrennt: {allowed}",
                ).format(code=it.value, allowed=" ".join(sorted(listed.codes)))
                yield Problem(field, it.value_span, message)


REC008 = Rule(
    "REC008",
    "publication-dates",
    Severity.ERROR,
    summary=Text(
        "1100 is no four-digit year, or ends before it starts.",
        "1100 ist kein vierstelliges Jahr oder endet vor dem Beginn.",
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


@REC008.on_field(where=with_role("dates"))
def publication_dates(field: Field, profile: Profile) -> Problems:
    first, last = field.subfield("first-year"), field.subfield("last-year")
    roles = profile.fields[field.pica3_tag].roles
    one = field.form.write(roles["first-year"], "1962")
    examples = {
        "tag": field.tag,
        "one": one,
        "two": one + field.form.write(roles["last-year"], "1976"),
    }
    for year in (first, last) if last else (first,):
        if not year or not year.value:
            message = Text(
                "A year is missing: {tag} looks like `{one}` or `{two}`",
                "Ein Jahr fehlt: {tag} hat die Form `{one}` oder `{two}`",
            )
            yield Problem(field, field.span, message.format(**examples))
            return
        if not re.fullmatch("[0-9]{4}", year.value):
            message = Text(
                "`{typed}` is no four-digit year: {tag} looks like `{two}`",
                "`{typed}` ist kein vierstelliges Jahr: {tag} hat die Form `{two}`",
            )
            yield Problem(field, year.value_span, message.format(typed=year.value, **examples))
            return
    if first and last and "0000" < last.value < first.value:
        message = Text(
            "The title ends in {last}, before it starts in {first}",
            "Der Titel endet {last}, vor seinem Beginn {first}",
        )
        start, end = sorted((first.value_span, last.value_span))
        span = Span(start.start, end.end)
        yield Problem(field, span, message.format(first=first.value, last=last.value))
