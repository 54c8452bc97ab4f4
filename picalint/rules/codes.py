"""Fields that hold codes and years."""

import re

from picalint.messages import Text
from picalint.profiles import codes
from picalint.profiles.model import Profile
from picalint.rules.problems import Problem, replace
from picalint.rules.rule import Basis, Problems, Rule, Severity
from picalint.syntax.fields import Field, Span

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


@REC004.on_field("0500")
def record_type(field: Field, profile: Profile) -> Problems:
    typed, types = field.content, profile.record_types
    if not types.is_own(typed):
        message = Text(
            "`{typed}` is no ZDB record type, which ends in `z`; for K10plus records use"
            " `--profile k10plus`",
            "`{typed}` ist keine ZDB-Satzart, denn diese endet auf `z`; für K10plus-Datensätze"
            " `--profile k10plus` verwenden",
        )
        yield Problem(field, field.span, message.format(typed=typed))
        return
    if len(typed) != 4:
        message = Text(
            "A record type has four characters, such as `Abxz`",
            "Eine Satzart hat vier Zeichen, etwa `Abxz`",
        )
        yield Problem(field, field.span, message)
        return
    kinds = types.kind + types.kind_after_form.get(typed[0], "")
    for position, allowed in enumerate((types.form, kinds, types.status, types.catalogue)):
        if typed[position] not in allowed:
            message = Text(
                "Position {number} of 0500 is `{typed}`; allowed: {allowed}",
                "Position {number} von 0500 ist `{typed}`; erlaubt: {allowed}",
            ).format(number=position + 1, typed=typed[position], allowed=" ".join(allowed))
            at = field.start + position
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


@REC007.on_field("0501", "0502", "0503")
def rda_type(field: Field, profile: Profile) -> Problems:
    terms = codes.rda_types()[field.tag]
    term = re.split("[$ƒ]", field.content)[0].strip().lower()
    right = next((it for it, name in terms.items() if name and name.lower() == term), None)
    match = re.search(r"\$b *([^$ ]*)", field.text)
    if not match or not match[1]:
        mistyped = re.search(rf"(?:\$|ƒb){right}$|\$b$", field.text)
        if right and mistyped:
            message = Text(
                "`{term}` takes its code as `$b{right}`", "Zu `{term}` gehört der Code `$b{right}`"
            ).format(term=terms[right], right=right)
            span = Span(*mistyped.span())
            yield Problem(field, span, message, replace(span, f"$b{right}", safe=False))
        return
    code, span = match[1], Span(*match.span(1))
    if right and code != right:
        message = Text(
            "The code for `{term}` is `{right}`, not `{code}`",
            "Der Code für `{term}` ist `{right}`, nicht `{code}`",
        ).format(term=terms[right], right=right, code=code)
        yield Problem(field, span, message, replace(span, right, safe=code.lower() == right))
    elif code not in terms:
        message = Text("`{code}` is no code of field {tag}", "`{code}` ist kein Code für {tag}")
        yield Problem(field, span, message.format(code=code, tag=field.tag))


@REC007.on_field("1500")
def language_code(field: Field, profile: Profile) -> Problems:
    listed = field.content.partition("$")[0].rstrip()
    if not re.fullmatch(r"(?:/[1-9][^/]*)+", listed):
        message = Text(
            "Languages are given as `/1ger/1eng`, and the original language as `/3fre`",
            "Sprachen werden als `/1ger/1eng` angegeben, die Originalsprache als `/3fre`",
        )
        yield Problem(field, field.span, message)
        return
    for match in re.finditer(r"/[1-9]([^/]*)", listed):
        if codes.is_language_code(code := match[1]):
            continue
        span = Span(field.start + match.start(1 if code else 0), field.start + match.end())
        if language := codes.language_by_any_code(code.lower().strip()):
            message = Text(
                "The language code is `{right}` (ISO 639-2/B), not `{code}`",
                "Der Sprachencode lautet `{right}` (ISO 639-2/B), nicht `{code}`",
            ).format(right=language.code, code=code)
            # Two letters may as well be a country: `se` is Sami, not Swedish.
            repair = replace(span, language.code, safe=len(code.strip()) == 3)
            yield Problem(field, span, message, repair)
        else:
            message = Text(
                "`{code}` is no language code of ISO 639-2/B",
                "`{code}` ist kein Sprachencode nach ISO 639-2/B",
            )
            yield Problem(field, span, message.format(code=code))


@REC007.on_field("1700")
def country_code(field: Field, profile: Profile) -> Problems:
    country = r"(?:X[A-Z](?:-[A-Z]{2}(?:[A-Z]{2})?(?:-[A-Z0-9]{1,3})?)?|ZZ|NTHH)"
    for match in re.compile(r"/?[^/]+|/").finditer(field.text, field.start):
        if not re.fullmatch(f"/[1-9]{country}", match[0]):
            message = Text(
                "`{typed}` is no country code: country codes look like `/1XA-DE`",
                "`{typed}` ist kein Ländercode: Diese haben die Form `/1XA-DE`",
            )
            yield Problem(field, Span(*match.span()), message.format(typed=match[0]))


@REC007.on_field("1800")
def frequency_code(field: Field, profile: Profile) -> Problems:
    for match in re.compile("[^;]+").finditer(field.text, field.start):
        if len(code := match[0].strip()) != 1 or code not in profile.frequencies:
            message = Text(
                "`{code}` is no frequency code; allowed, joined by `;`: {allowed}",
                "`{code}` ist kein Frequenzcode; erlaubt, durch `;` getrennt: {allowed}",
            ).format(code=code, allowed=" ".join(profile.frequencies))
            yield Problem(field, Span(*match.span()), message)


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

_YEARS = re.compile(r"([^$]*?) *(?:\$b *([^$]*?) *)?(?:\$|$)")
_SOUND_YEARS = re.compile(r"([0-9]{4})(?:\$b([0-9]{4}))?(?:\$n|$)")


def _has_sound_years(content: str) -> bool:
    match = _SOUND_YEARS.match(content)
    return match is not None and match[1] <= (match[2] or "9999")


@REC008.on_field("1100", unless=_has_sound_years)
def publication_dates(field: Field, profile: Profile) -> Problems:
    match = _YEARS.match(field.text[:200], field.start)
    if not match:
        return
    for group in (1, 2):
        if match[group] is not None and not re.fullmatch("[0-9]{4}", match[group]):
            message = Text(
                "`{typed}` is no four-digit year: 1100 looks like `1962$b1976`",
                "`{typed}` ist kein vierstelliges Jahr: 1100 hat die Form `1962$b1976`",
            )
            span = Span(*match.span(group))
            if not match[group]:
                span = field.span
                message = Text(
                    "A year is missing: 1100 looks like `1962` or `1962$b1976`",
                    "Ein Jahr fehlt: 1100 hat die Form `1962` oder `1962$b1976`",
                )
            yield Problem(field, span, message.format(typed=match[group]))
            return
    if match[2] and "0000" < match[2] < match[1]:
        message = Text(
            "The title ends in {last}, before it starts in {first}",
            "Der Titel endet {last}, vor seinem Beginn {first}",
        )
        span = Span(match.start(1), match.end(2))
        yield Problem(field, span, message.format(first=match[1], last=match[2]))
