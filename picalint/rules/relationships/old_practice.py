"""REL024 notes relationship fields in the practice from before RDA, and upgrades their labels."""

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.records.record import Record
from picalint.records.relationships.relationship import Relationship, read_relationship, write_head
from picalint.records.spans import Span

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


@REL024.on_relationship(shortcuts=True)
def pre_rda_relationship(relationship: Relationship) -> Problems:
    if not relationship.is_old_style:
        return
    _, meant, note = relationship.verdict
    message = Text("Relationship from before RDA", "Beziehung aus der Zeit vor RDA")
    repair = None
    lacks_note = (
        meant and meant.note in ("carrier", "language") and not note + relationship.value("note")
    )
    if meant and not relationship.has_no_upgrade:
        against_direction = meant.direction and relationship.direction not in ("", meant.direction)
        if not lacks_note and not against_direction:
            sign = relationship.field.format.sign
            message = Text(
                "Relationship from before RDA; today it is `{meant}`",
                "Beziehung aus der Zeit vor RDA; heute heißt es `{meant}`",
            ).format(meant=meant.name + (f"{sign}n{note}" if note else ""))
            repair = relabel(relationship)
    yield Problem(relationship.field, relationship.head_span, message, repair)


@REL024.excused_when
def is_of_today(record: Record, index: int, problem: Problem) -> bool:
    return not record.is_pre_rda


def is_old_practice(record: Record, index: int, problem: Problem) -> bool:
    """Return whether a field follows the old practice, which excuses every other REL rule."""
    relationship = read_relationship(problem.field, record.profile)
    return relationship.label_list.is_retired or (record.is_pre_rda and relationship.is_old_style)


def relabel(relationship: Relationship) -> Repair | None:
    """Write the label that was meant, with its tag, its direction and its carrier or language."""
    field, profile, label = relationship.field, relationship.profile, relationship.typed_label
    _, meant, lead = relationship.verdict
    # Its twins in other scripts would stay behind in the old field.
    if not meant or (field.prefix and meant.tag != field.pica3_tag):
        return None
    start = (relationship.typed_direction or label).span.start
    note, tag = field.subfield("note"), field.format.own_tag(meant.tag, profile)
    head = write_head(meant, "" if note else lead, profile, field.format)
    changes = [(field.tag_span, tag)] if tag != field.tag else []
    changes.append((Span(start, max(start, label.span.end)), head))
    if lead and note and not note.value.startswith(lead):
        at = note.value_span.start
        changes.append((Span(at, at), f"{lead}, " if note.value else lead))
    title = Text("Write `{tag} {head}`", "`{tag} {head}` schreiben")
    return Repair(title.format(tag=tag, head=head), False, tuple(changes))
