"""Relationship fields in the practice from before RDA."""

from picalint.messages import Text
from picalint.reading.relations import Relation
from picalint.rules.problems import Problem, Repair
from picalint.rules.rule import Basis, Problems, Rule, Severity
from picalint.syntax.fields import Span

REL024 = Rule(
    "REL024",
    "pre-rda-relationship",
    Severity.INFO,
    summary=Text(
        "A record from before RDA has a relationship in the old practice.",
        "Ein Datensatz aus der Zeit vor RDA enthält eine Beziehung nach alter Praxis.",
    ),
    reason=Text(
        "The ZDB lets records made before October 2015 stay as they are, so this is no fault. It"
        " takes the place of every other REL finding on the field. Once 1505 says `$erda`,"
        " today's rules apply.",
        "Die ZDB lässt Datensätze aus der Zeit vor Oktober 2015, wie sie sind; dies ist also kein"
        " Fehler. Der Hinweis ersetzt jede andere REL-Meldung zu dem Feld. Sobald 1505 `$erda`"
        " enthält, gelten die heutigen Regeln.",
    ),
    fix=Text(
        "Unsafe: writes today's label, where the old wording has one.",
        "Unsicher: setzt die heutige Kennzeichnung, wenn es zum alten Wortlaut eine gibt.",
    ),
    wrong="0200 9001:05-03-98\n4243 Online-Ausg.!300000014!",
    right="0200 9001:05-03-98\n4243 Erscheint auch als$nOnline-Ausgabe!300000014!",
    basis=Basis.INFERENCE,
)


@REL024.on_relation()
def pre_rda_relationship(relation: Relation) -> Problems:
    if not relation.is_old_practice:
        return
    _, meant, note = relation.verdict
    message = Text("Relationship from before RDA", "Beziehung aus der Zeit vor RDA")
    repair = None
    lacks_note = meant and meant.note in ("carrier", "language") and not note + relation.value("n")
    if meant and not relation.has_no_upgrade:
        against_direction = meant.direction and relation.direction not in ("", meant.direction)
        if not lacks_note and not against_direction:
            message = Text(
                "Relationship from before RDA; today it is `{meant}`",
                "Beziehung aus der Zeit vor RDA; heute heißt es `{meant}`",
            ).format(meant=meant.name + (f"$n{note}" if note else ""))
            repair = relabel(relation)
    yield Problem(relation.field, relation.head_span, message, repair)


def relabel(relation: Relation) -> Repair | None:
    """Write the label that was meant, with its tag, its direction and its carrier or language."""
    field, syntax = relation.field, relation.syntax
    _, meant, lead = relation.verdict
    if not meant:
        return None
    start = syntax.direction.span.start if syntax.direction else syntax.label.span.start
    head = relation.profile.direction_code(meant.direction) + meant.name
    note = syntax.part("n")
    changes = [(field.tag_span, meant.tag)] if meant.tag != field.tag else []
    head += f"$n{lead}" if lead and not note else ""
    changes.append((Span(start, max(start, syntax.label.span.end)), head))
    if lead and note and not note.value.startswith(lead):
        at = note.value_span.start
        changes.append((Span(at, at), f"{lead}, " if note.value else lead))
    title = Text("Write `{tag} {head}`", "`{tag} {head}` schreiben")
    return Repair(title.format(tag=meant.tag, head=head), False, tuple(changes))
