"""These rules check the label and the direction of a relationship field."""

import re

from picalint.engine.problems import Problem, Repair, guess, replace
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Label, fold
from picalint.records.relationships.labels import Standing, nearest_label, points_back
from picalint.records.relationships.relationship import BOTH_DIRECTIONS, Relationship
from picalint.records.spans import Span
from picalint.rules.relationships.old_practice import relabel
from picalint.rules.syntax.lines import continues_below
from picalint.similar import distance

REL001 = Rule(
    "REL001",
    "missing-label",
    Severity.ERROR,
    summary=Text(
        "A relationship field has no label.", "Einem Beziehungsfeld fehlt die Kennzeichnung."
    ),
    reason=Text(
        "The label says how the two titles are related. RDA makes it obligatory; before, the tag"
        " alone was enough.",
        "Die Beziehungskennzeichnung sagt, wie die beiden Titel zusammenhängen. Unter RDA ist sie"
        " obligatorisch; früher genügte die Feldnummer.",
    ),
    fix=Text("Unsafe: adds the usual label.", "Unsicher: ergänzt die übliche Kennzeichnung."),
    wrong="4242 !300000014!",
    right="4242 Supplement!300000014!",
    basis=Basis.PAGES,
)
REL001.excused_when(continues_below)


@REL001.on_relationship(shortcuts=True)
def missing_label(relationship: Relationship) -> Problems:
    if relationship.verdict.standing is not Standing.MISSING or relationship.has_no_upgrade:
        return
    # Then the label is there, behind a marker that is the fault.
    if relationship.stray_prefixes:
        return
    if (marked := relationship.marked_label) and not marked.definition:
        return
    message = Text("The relationship label is missing", "Die Beziehungskennzeichnung fehlt")
    repair = None
    if usual := relationship.verdict.meant:
        message = Text(
            "The relationship label is missing; the usual one is `{label}`",
            "Die Beziehungskennzeichnung fehlt; üblich ist `{label}`",
        ).format(label=usual.name)
        written = relationship.write("label", usual.name)
        repair = replace(relationship.typed_label.span, written, safe=False)
    yield Problem(relationship.field, relationship.head_span, message, repair)


REL002 = Rule(
    "REL002",
    "unknown-label",
    Severity.ERROR,
    summary=Text(
        "The label is not in the field's list.",
        "Die Kennzeichnung steht nicht in der Liste für dieses Feld.",
    ),
    reason=Text(
        "Each field has a closed list of labels, and searches and displays rely on their exact"
        " wording. Name labels of your own in `extra-labels`. The lists of K10plus are open, so"
        " there only a typo of one or two letters in a known label is reported.",
        "Jedes Feld hat eine geschlossene Liste von Kennzeichnungen, auf deren Wortlaut Suche und"
        " Anzeige bauen. Eigene Kennzeichnungen gehören in `extra-labels`. Die Listen des K10plus"
        " sind offen; dort wird nur ein Tippfehler von ein oder zwei Buchstaben gemeldet.",
    ),
    fix=Text(
        "Safe if only case, blanks, a final colon, `…` or ae/oe/ue differ; else unsafe.",
        "Sicher, wenn nur Großschreibung, Leerzeichen, ein Doppelpunkt am Ende, `…` oder ae/oe/ue"
        " abweichen; sonst unsicher.",
    ),
    wrong="4241 Suplement zu!300000014!",
    right="4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)
REL002.excused_when(continues_below)


@REL002.on_relationship(shortcuts=True)
def unknown_label(relationship: Relationship) -> Problems:
    standing, meant, _ = relationship.verdict
    typed, span = relationship.typed_label.value, relationship.typed_label.value_span
    if standing not in (Standing.MISSPELT, Standing.UNKNOWN) or relationship.has_no_upgrade:
        return
    is_open = relationship.profile.has_open_lists
    meant = meant or nearest_label(
        typed, relationship.direction, relationship.label_list, guess=not is_open
    )
    if not meant or (is_open and not _is_typo(relationship, typed, meant.name)):
        return
    if standing is Standing.MISSPELT:
        message = Text(
            "The label is written `{meant}`, not `{typed}`",
            "Die Kennzeichnung lautet `{meant}`, nicht `{typed}`",
        )
    elif _after_label(typed, meant):
        message = Text(
            "A marker such as `$n` or `$t` is missing after `{meant}`",
            "Nach `{meant}` fehlt ein Steuerzeichen wie `$n` oder `$t`",
        )
    else:
        message = Text(
            "`{typed}` is no label of field {tag}; the nearest is `{meant}`",
            "`{typed}` ist keine Kennzeichnung für Feld {tag}; am nächsten liegt `{meant}`",
        )
    message = message.format(typed=typed, meant=meant.name, tag=relationship.field.tag)
    yield Problem(relationship.field, span, message, _respelling(relationship, meant))


def _respelling(relationship: Relationship, meant: Label) -> Repair | None:
    typed, span = relationship.typed_label.value, relationship.typed_label.value_span
    if relationship.verdict.standing is Standing.MISSPELT:
        return replace(span, meant.name, safe=True)
    if rest := _after_label(typed, meant):
        is_note = (meant.note or rest[0].isdigit()) and rest[0].isalnum()
        marker = Span(span.start + len(meant.name), span.end - len(rest))
        can_add = is_note and not relationship.field.subfield("note") and "$" not in typed
        return replace(marker, relationship.write("note", ""), safe=False) if can_add else None
    # Dates, or a long stretch that may be a title, would be lost.
    if len(typed) > len(meant.name) + 12 or re.search("[0-9]{2}", typed):
        return None
    # The label may go on behind a dollar sign.
    if any(it.code and not it.definition for it in relationship.subfields):
        return None
    if typed in meant.mistakes:
        return replace(span, meant.name, safe=False)
    return guess(span, typed, meant.name) if _is_likely(relationship, meant) else None


def _is_likely(relationship: Relationship, meant: Label) -> bool:
    """Return whether the nearest label is likely meant. Its opposite is often a word away."""
    typed = relationship.typed_label.value
    if not nearest_label(typed, relationship.direction, relationship.label_list, guess=False):
        if typed[:6].lower() != meant.name[:6].lower():
            return False
    if relationship.direction or meant.reciprocal in ("", meant.name):
        return True
    return points_back(typed, meant.name) in (None, points_back(meant.name, meant.name))


def _after_label(typed: str, label: Label) -> str:
    """Return what follows a sound label, if that is more than a typo."""
    rest = typed.removeprefix(label.name)
    is_separate = rest != typed and not rest[:1].isalpha()
    return rest.lstrip(" :,") if is_separate and len(rest.strip(" :,")) > 3 else ""


def _is_typo(relationship: Relationship, typed: str, known: str) -> bool:
    """Return whether a word is a mistyped known label. With another preposition, it is none."""
    if (
        fold(typed) in map(fold, relationship.profile.words.other_labels)
        or abs(len(typed) - len(known)) > 2
    ):
        return False
    stem, _, last = typed.rpartition(" ")
    prepositions = ("zu", "von", "in", "als", "mit", "aus", "an", "für", "of", "to", "as", "by")
    if last in prepositions and stem == known.rpartition(" ")[0] and typed != known:
        return False
    return distance(typed.lower(), known.lower(), 2) <= (2 if len(known) > 7 else 1)


REL003 = Rule(
    "REL003",
    "non-preferred-label",
    Severity.ERROR,
    summary=Text(
        "The label is a word that the format replaces, or wording from before RDA.",
        "Die Kennzeichnung ist ein Wort, das das Format ersetzt, oder stammt aus der Zeit vor RDA.",
    ),
    reason=Text(
        "Whatever the publication calls itself, the format has one label for each kind of"
        " relationship, so that one search finds them all.",
        "Wie auch immer sich die Veröffentlichung nennt: Das Format hat für jede Art von Beziehung"
        " eine Kennzeichnung, damit eine Suche alle findet.",
    ),
    fix=Text(
        "Safe for a replaced word, unsafe for old wording.",
        "Sicher bei einem ersetzten Wort, unsicher bei altem Wortlaut.",
    ),
    wrong="4241 Beilage zu!300000014!",
    right="4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)


@REL003.on_relationship(shortcuts=True)
def non_preferred_label(relationship: Relationship) -> Problems:
    standing, meant, note = relationship.verdict
    typed, span = relationship.typed_label.value, relationship.typed_label.value_span
    if free_text := relationship.field.subfield("free-text"):
        message = Text(
            "Free text in {where} is from before RDA: give a label and the title in `$t`",
            "Freier Text in {where} stammt aus der Zeit vor RDA: Kennzeichnung und Titel in `$t`"
            " angeben",
        ).format(
            where=f"`${free_text.code}`"
            if relationship.field.format.is_plus
            else Text("braces", "geschweiften Klammern")
        )
        yield Problem(relationship.field, free_text.span, message)
    elif meant and standing is Standing.REPLACED:
        message = Text(
            "The format says `{meant}` for `{typed}`",
            "Das Format ersetzt `{typed}` durch `{meant}`",
        ).format(typed=typed, meant=meant.name)
        yield Problem(relationship.field, span, message, replace(span, meant.name, safe=True))
    elif meant and standing is Standing.OLD and not relationship.has_no_upgrade:
        sign = relationship.field.format.sign
        message = Text(
            "`{typed}` is wording from before RDA; today it is `{meant}`",
            "`{typed}` stammt aus der Zeit vor RDA; heute heißt es `{meant}`",
        ).format(typed=typed, meant=meant.name + (f"{sign}n{note}" if note else ""))
        yield Problem(relationship.field, span, message, relabel(relationship))


REL004 = Rule(
    "REL004",
    "label-in-wrong-field",
    Severity.ERROR,
    summary=Text(
        "The label belongs to another field.", "Die Kennzeichnung gehört zu einem anderen Feld."
    ),
    reason=Text(
        "The tag decides how the relationship is shown and delivered, so it must agree with the"
        " label. Either of the two may be the mistake.",
        "Die Feldnummer bestimmt, wie die Beziehung angezeigt und ausgeliefert wird; sie muss zur"
        " Kennzeichnung passen. Der Fehler kann in beiden liegen.",
    ),
    fix=Text("Unsafe: changes the tag.", "Unsicher: ändert die Feldnummer."),
    wrong="4242 Supplement zu!300000014!",
    right="4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)

REL004.excused_when(continues_below)


@REL004.on_relationship(shortcuts=True)
def label_in_wrong_field(relationship: Relationship) -> Problems:
    standing, meant, _ = relationship.verdict
    field = relationship.field
    if meant and standing is Standing.OTHER_FIELD and not relationship.has_no_upgrade:
        message = Text(
            "`{label}` belongs in field {right}, not in {tag}",
            "`{label}` gehört in Feld {right}, nicht in {tag}",
        ).format(
            label=meant.name,
            right=field.format.own_tag(meant.tag, relationship.profile),
            tag=field.tag,
        )
        yield Problem(
            relationship.field, relationship.typed_label.value_span, message, relabel(relationship)
        )


REL005 = Rule(
    "REL005",
    "direction-code",
    Severity.ERROR,
    summary=Text(
        "The direction `f#` or `s#` is missing, wrong or out of place.",
        "Die Richtung `f#` oder `s#` fehlt, ist falsch oder steht im falschen Feld.",
    ),
    reason=Text(
        "In 4244, `f#` leads to an earlier title and `s#` to a later one, and each label has its"
        " direction. No other field takes one.",
        "In 4244 führt `f#` zu einem früheren und `s#` zu einem späteren Titel, und jede"
        " Kennzeichnung hat ihre Richtung. Kein anderes Feld kennt eine Richtung.",
    ),
    fix=Text(
        "Safe if the direction is missing; else unsafe.",
        "Sicher, wenn die Richtung fehlt; sonst unsicher.",
    ),
    wrong="4244 Fortgesetzt durch!300000014!",
    right="4244 s#Fortgesetzt durch!300000014!",
    basis=Basis.SCHEMA,
)


@REL005.on_relationship(shortcuts=True)
def direction_code(relationship: Relationship) -> Problems:
    field, label, direction = relationship.field, relationship.label, relationship.typed_direction
    typed = field.text[direction.span.start : direction.span.end] if direction else ""
    right = relationship.write("direction", label.direction) if label and label.direction else ""
    if not relationship.label_list.is_directed:
        if direction and relationship.verdict.standing is not Standing.OTHER_FIELD:
            message = Text(
                "Field {tag} takes no direction", "Feld {tag} kennt keine Richtungsangabe"
            ).format(tag=field.tag)
            title = Text("Remove `{typed}`", "`{typed}` entfernen").format(typed=typed)
            repair = Repair(title, False, ((direction.span, ""),))
            yield Problem(field, direction.span, message, repair)
    elif label and right and typed.replace(" ", "") != right:
        message = Text(
            "`{label}` takes the direction `{right}`", "Zu `{label}` gehört die Richtung `{right}`"
        ).format(label=label.name, right=right)
        span = relationship.typed_label.value_span
        if direction:
            repair = replace(direction.span, right, safe=typed == "#")
            yield Problem(field, direction.span, message, repair)
        else:
            start = relationship.typed_label.span.start
            repair = replace(Span(start, start), right, safe=True)
            yield Problem(field, span, message, repair)
    elif not right and relationship.direction not in relationship.label_list.marc:
        if label or (
            relationship.direction == BOTH_DIRECTIONS
            and not relationship.field.subfield("free-text")
        ):
            message = Text(
                "Field {tag} starts with `{f}` for an earlier title or `{s}` for a later one",
                "Feld {tag} beginnt mit `{f}` für einen früheren oder `{s}` für einen späteren"
                " Titel",
            ).format(tag=field.tag, **{it: relationship.write("direction", it) for it in "fs"})
            yield Problem(field, direction.span if direction else relationship.head_span, message)
