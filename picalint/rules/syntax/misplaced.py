"""Fields that stand where nothing looks for them."""

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import damage
from picalint.records.line import Kind
from picalint.records.record import Record
from picalint.records.spans import Span

SYN011 = Rule(
    "SYN011",
    "glued-fields",
    Severity.ERROR,
    summary=Text("Two fields stand in one line.", "Zwei Felder stehen in einer Zeile."),
    reason=Text(
        "When a line end is lost, the catalogue takes the second field for text of the first.",
        "Geht ein Zeilenende verloren, hält der Katalog das zweite Feld für Text des ersten.",
    ),
    fix=Text("Unsafe: starts a new line.", "Unsicher: beginnt eine neue Zeile."),
    wrong="4201 Erscheint jährlich4242 Supplement!300000014!",
    right="4201 Erscheint jährlich\n4242 Supplement!300000014!",
    basis=Basis.INFERENCE,
    phase=Phase.LINES,
)

NEW_LINE = Text("Start a new line", "Neue Zeile beginnen")


@SYN011.on_record(damage.may_be_glued, of_any_kind=True)
def glued_fields(record: Record, profile: Profile) -> Problems:
    message = Text(
        "Field {tag} seems to start here: give it a line of its own",
        "Hier scheint Feld {tag} zu beginnen: Es braucht eine eigene Zeile",
    )
    for index, gap, tag in damage.glues(record):
        line = record.field(index).as_typed()
        # A word processor's line break is reported as an invisible character.
        if not line.at(gap).strip(" \t"):
            span, repair = (
                Span(gap.end, gap.end + len(tag)),
                Repair(NEW_LINE, False, ((gap, "\n"),)),
            )
            yield Problem(line, span, message.format(tag=tag), repair)


SYN012 = Rule(
    "SYN012",
    "relationship-in-holdings",
    Severity.ERROR,
    summary=Text(
        "A relationship field stands below the start of the holdings.",
        "Ein Beziehungsfeld steht hinter dem Beginn der Exemplardaten.",
    ),
    reason=Text(
        "Everything from the first holdings field on belongs to a library's copy, which has no"
        " relationships. This happens when a field is added at the end of a download.",
        "Alles ab dem ersten Exemplarfeld gehört zum Bestand einer Bibliothek, und der hat keine"
        " Beziehungen. Das passiert, wenn ein Feld am Ende eines Downloads ergänzt wird.",
    ),
    wrong="7001 12-08-94 : x\n4242 Supplement!300000014!",
    right="4242 Supplement!300000014!\n7001 12-08-94 : x",
    basis=Basis.INFERENCE,
    phase=Phase.STRUCTURE,
)


@SYN012.on_record()
def relationship_in_holdings(record: Record, profile: Profile) -> Problems:
    message = Text(
        "Field {tag} belongs to the title: move it above the holdings",
        "Feld {tag} gehört zum Titel: vor die Exemplardaten verschieben",
    )
    for line in record.lines:
        if line.kind is Kind.HOLDINGS and line.tag in profile.relationships:
            field = record.field(line.index)
            yield Problem(field, field.tag_span, message.format(tag=field.tag))
