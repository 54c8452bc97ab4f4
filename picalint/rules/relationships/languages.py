"""These rules check the languages that 4248 names."""

from picalint.engine.problems import Problem, Repair, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.relationships.languages import is_language, language_codes, language_meant
from picalint.records.relationships.relationship import Relationship
from picalint.records.spans import Span
from picalint.rules.syntax.lines import continues_below
from picalint.similar import nearest

REL013 = Rule(
    "REL013",
    "missing-language",
    Severity.ERROR,
    summary=Text(
        "`Parallele Sprachausgabe` names no language.",
        "`Parallele Sprachausgabe` nennt keine Sprache.",
    ),
    reason=Text(
        "The label is completed by the other edition's language in `$n`.",
        "Die Kennzeichnung wird durch die Sprache der anderen Ausgabe in `$n` ergänzt.",
    ),
    wrong="4248 Parallele Sprachausgabe!300000014!",
    right="4248 Parallele Sprachausgabe$ndänisch!300000014!",
    basis=Basis.PAGES,
)
REL013.excused_when(continues_below)


@REL013.on_relationship(shortcuts=True)
def missing_language(relationship: Relationship) -> Problems:
    if span := relationship.missing_lead("language"):
        message = Text(
            "`$n` must start with the other edition's language, such as `$nenglisch`",
            "`$n` muss mit der Sprache der anderen Ausgabe beginnen, etwa `$nenglisch`",
        )
        yield Problem(relationship.field, span, message)


REL014 = Rule(
    "REL014",
    "language-form",
    Severity.WARNING,
    summary=Text(
        "The language is no lower-case German adjective.",
        "Die Sprache ist kein kleingeschriebenes deutsches Adjektiv.",
    ),
    reason=Text(
        "One wording for each language keeps the index of notes usable. Any plausible adjective"
        " passes, because code lists name many languages otherwise than cataloguers do.",
        "Ein Wortlaut je Sprache hält den Index der Anmerkungen brauchbar. Jedes plausible"
        " Adjektiv wird akzeptiert, weil Codelisten viele Sprachen anders nennen als die"
        " Katalogisierung.",
    ),
    fix=Text("Safe for case; else unsafe.", "Sicher bei Großschreibung; sonst unsicher."),
    wrong="4248 Parallele Sprachausgabe$nDänisch!300000014!",
    right="4248 Parallele Sprachausgabe$ndänisch!300000014!",
    basis=Basis.PAGES,
)
REL014.excused_when(continues_below)


@REL014.on_relationship(shortcuts=True)
def language_form(relationship: Relationship) -> Problems:
    profile = relationship.profile
    for typed, span in relationship.leads("language"):
        if is_language(typed, profile):
            continue
        meant = language_meant(typed, profile)
        if meant := meant or nearest(typed, language_codes(profile), len(typed) // 4):
            message = Text(
                "The language is written `{meant}`, not `{typed}`",
                "Die Sprachangabe lautet `{meant}`, nicht `{typed}`",
            ).format(typed=typed, meant=meant)
            repair = replace(span, meant, safe=meant == typed.lower())
            yield Problem(relationship.field, span, message, repair)
        else:
            message = Text(
                "`{typed}` is no known language: write a German adjective such as `englisch`",
                "`{typed}` ist keine bekannte Sprache: ein Adjektiv wie `englisch` angeben",
            )
            yield Problem(relationship.field, span, message.format(typed=typed))


REL015 = Rule(
    "REL015",
    "language-on-translation",
    Severity.WARNING,
    summary=Text("A translation names a language.", "Eine Übersetzung nennt eine Sprache."),
    reason=Text(
        "Only `Parallele Sprachausgabe` takes a language. With a translation, `$n` says no more"
        " than when the relationship held.",
        "Nur `Parallele Sprachausgabe` erhält eine Sprache. Bei einer Übersetzung nennt `$n`"
        " höchstens die Gültigkeit.",
    ),
    fix=Text("Unsafe: removes the language.", "Unsicher: entfernt die Sprache."),
    wrong="4248 Übersetzung von$ndänisch, 2010-!300000014!",
    right="4248 Übersetzung von$n2010-!300000014!",
    basis=Basis.PAGES,
)


@REL015.on_relationship(shortcuts=True)
def language_on_translation(relationship: Relationship) -> Problems:
    leads, subfield = relationship.leads("no-language"), relationship.field.subfield("note")
    if not subfield or not relationship.note or not leads:
        return
    word = leads[0].value.lower().removesuffix(".")
    abbreviations = (
        it for group in relationship.profile.words.common_languages.values() for it in group
    )
    if word not in language_codes(relationship.profile) and word not in abbreviations:
        return
    span = Span(leads[0].span.start, leads[-1].span.end)
    validity = relationship.note.validity
    if not validity:
        removed = subfield.span
    elif validity < span:
        removed = Span(validity.end, span.end)
    else:
        removed = Span(span.start, validity.start)
    message = Text(
        "`{label}` takes no language in `$n`", "`{label}` erhält keine Sprache in `$n`"
    ).format(label=relationship.typed_label.value)
    title = Text("Remove the language", "Sprache entfernen")
    yield Problem(relationship.field, span, message, Repair(title, False, ((removed, ""),)))
