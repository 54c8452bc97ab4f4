"""The label and the direction of a relationship field."""

import re

from picalint.messages import Text
from picalint.profiles.model import Label, fold
from picalint.reading.labels import Standing, nearest_label
from picalint.reading.relations import BOTH_DIRECTIONS, Relation
from picalint.rules.lines import continues_below
from picalint.rules.problems import Problem, Repair, replace
from picalint.rules.rule import Basis, Problems, Rule, Severity
from picalint.rules.upgrading import relabel
from picalint.similar import distance
from picalint.syntax.fields import Span
from picalint.syntax.relationships import FREE_TEXT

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


@REL001.on_relation()
def missing_label(relation: Relation) -> Problems:
    if relation.verdict.standing is not Standing.MISSING or relation.has_no_upgrade:
        return
    # Then the label is there, behind a marker that is the fault.
    if any(part.is_stray_prefix for part in relation.syntax.parts):
        return
    if relation.marked_label and "a" not in relation.spec.subfields:
        return
    message = Text("The relationship label is missing", "Die Beziehungskennzeichnung fehlt")
    repair = None
    if usual := relation.verdict.meant:
        message = Text(
            "The relationship label is missing; the usual one is `{label}`",
            "Die Beziehungskennzeichnung fehlt; üblich ist `{label}`",
        ).format(label=usual.name)
        repair = replace(relation.syntax.label.span, usual.name, safe=False)
    yield Problem(relation.field, relation.head_span, message, repair)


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
        " there only a slip of one or two letters in a known label is reported.",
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


@REL002.on_relation()
def unknown_label(relation: Relation) -> Problems:
    standing, meant, _ = relation.verdict
    typed, span = relation.syntax.label
    if standing not in (Standing.MISSPELT, Standing.UNKNOWN) or relation.has_no_upgrade:
        return
    is_open = relation.profile.open_lists
    meant = meant or nearest_label(typed, relation.direction, relation.spec, guess=not is_open)
    if not meant or (is_open and not _is_slip(relation, typed, meant.name)):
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
    message = message.format(typed=typed, meant=meant.name, tag=relation.field.tag)
    yield Problem(relation.field, span, message, _respelling(relation, meant))


def _respelling(relation: Relation, meant: Label) -> Repair | None:
    typed, span = relation.syntax.label
    if relation.verdict.standing is Standing.MISSPELT:
        return replace(span, meant.name, safe=True)
    if rest := _after_label(typed, meant):
        is_note = (meant.note or rest[0].isdigit()) and rest[0].isalnum()
        marker = Span(span.start + len(meant.name), span.end - len(rest))
        can_add = is_note and not relation.syntax.part("n") and "$" not in typed
        return replace(marker, "$n", safe=False) if can_add else None
    # Dates, or a long stretch that may be a title, would be lost.
    if len(typed) > len(meant.name) + 12 or re.search("[0-9]{2}", typed):
        return None
    return replace(span, meant.name, safe=False)


def _after_label(typed: str, label: Label) -> str:
    """What follows a sound label, if that is more than a slip of the finger."""
    rest = typed.removeprefix(label.name)
    is_separate = rest != typed and not rest[:1].isalpha()
    return rest.lstrip(" :,") if is_separate and len(rest.strip(" :,")) > 3 else ""


def _is_slip(relation: Relation, typed: str, known: str) -> bool:
    """Where lists are open, a label with another preposition is another label."""
    if fold(typed) in map(fold, relation.profile.other_labels) or abs(len(typed) - len(known)) > 2:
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


@REL003.on_relation()
def non_preferred_label(relation: Relation) -> Problems:
    standing, meant, note = relation.verdict
    typed, span = relation.syntax.label
    if free_text := relation.syntax.part(FREE_TEXT):
        message = Text(
            "Free text in braces is from before RDA: give a label and the title in `$t`",
            "Freier Text in geschweiften Klammern stammt aus der Zeit vor RDA: Kennzeichnung und"
            " Titel in `$t` angeben",
        )
        yield Problem(relation.field, free_text.span, message)
    elif meant and standing is Standing.REPLACED:
        message = Text(
            "The format says `{meant}` for `{typed}`",
            "Das Format ersetzt `{typed}` durch `{meant}`",
        ).format(typed=typed, meant=meant.name)
        yield Problem(relation.field, span, message, replace(span, meant.name, safe=True))
    elif meant and standing is Standing.OLD and not relation.has_no_upgrade:
        message = Text(
            "`{typed}` is wording from before RDA; today it is `{meant}`",
            "`{typed}` stammt aus der Zeit vor RDA; heute heißt es `{meant}`",
        ).format(typed=typed, meant=meant.name + (f"$n{note}" if note else ""))
        yield Problem(relation.field, span, message, relabel(relation))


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


@REL004.on_relation()
def label_in_wrong_field(relation: Relation) -> Problems:
    standing, meant, _ = relation.verdict
    if meant and standing is Standing.OTHER_FIELD and not relation.has_no_upgrade:
        message = Text(
            "`{label}` belongs in field {right}, not in {tag}",
            "`{label}` gehört in Feld {right}, nicht in {tag}",
        ).format(label=meant.name, right=meant.tag, tag=relation.field.tag)
        yield Problem(relation.field, relation.syntax.label.span, message, relabel(relation))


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


@REL005.on_relation()
def direction_code(relation: Relation) -> Problems:
    field, label, direction = relation.field, relation.label, relation.syntax.direction
    typed = field.text[direction.span.start : direction.span.end] if direction else ""
    right = relation.profile.direction_code(label.direction) if label else ""
    if not relation.spec.is_directed:
        if direction and relation.verdict.standing is not Standing.OTHER_FIELD:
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
        span = relation.syntax.label.span
        if direction:
            repair = replace(direction.span, right, safe=typed == "#")
            yield Problem(field, direction.span, message, repair)
        else:
            repair = replace(Span(span.start, span.start), right, safe=True)
            yield Problem(field, span, message, repair)
    elif not right and relation.direction not in relation.spec.marc:
        if label or (relation.direction == BOTH_DIRECTIONS and not relation.syntax.part(FREE_TEXT)):
            message = Text(
                "Field {tag} starts with `f#` for an earlier title or `s#` for a later one",
                "Feld {tag} beginnt mit `f#` für einen früheren oder `s#` für einen späteren Titel",
            ).format(tag=field.tag)
            yield Problem(field, direction.span if direction else relation.head_span, message)
