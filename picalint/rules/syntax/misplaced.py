"""These rules report fields that stand where nothing looks for them."""

from collections.abc import Iterator
from itertools import pairwise

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.records import damage
from picalint.records.line import Kind, Line
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.records.gates import may_have_holdings

# From here on, libraries and older systems use the tags of the title for fields of their own.
_FIRST_TAG_OF_LIBRARIES = "6000"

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
        "A field of the title stands below the start of the holdings.",
        "Ein Feld des Titels steht hinter dem Beginn der Exemplardaten.",
    ),
    reason=Text(
        "Everything from the first holdings field on belongs to a library's copy, which has no"
        " relationships, numbers or notes of the title. This happens when a field is added at the"
        " end of a download.",
        "Alles ab dem ersten Exemplarfeld gehört zum Bestand einer Bibliothek, und der hat keine"
        " Beziehungen, Nummern oder Anmerkungen des Titels. Das passiert, wenn ein Feld am Ende"
        " eines Downloads ergänzt wird.",
    ),
    wrong="7001 12-08-94 : x\n4242 Supplement!300000014!",
    right="4242 Supplement!300000014!\n7001 12-08-94 : x",
    basis=Basis.INFERENCE,
    phase=Phase.STRUCTURE,
)


@SYN012.on_record(may_have_holdings)
def title_field_in_holdings(record: Record, profile: Profile) -> Problems:
    message = Text(
        "Field {tag} belongs to the title: move it above the holdings",
        "Feld {tag} gehört zum Titel: vor die Exemplardaten verschieben",
    )
    find = _misplaced_in_plus if record.format.is_plus else _misplaced_in_pica3
    for line in find(record):
        field = record.field(line.index)
        yield Problem(field, field.tag_span, message.format(tag=field.tag))


def _misplaced_in_pica3(record: Record) -> Iterator[Line]:
    profile = record.profile
    for above, line in pairwise(record.lines):
        if line.kind is not Kind.HOLDINGS or not _is_of_title(line, profile):
            continue
        # Where holdings were pasted into the title, all that follows them is one fault.
        is_sequel = above.kind is Kind.HOLDINGS and _is_of_title(above, profile)
        if line.tag in profile.relationships or not is_sequel:
            yield line


def _misplaced_in_plus(record: Record) -> Iterator[Line]:
    """The tag tells the level, so only the order of the levels can be wrong."""
    for above, line in pairwise(record.lines):
        if line.kind is Kind.FIELD and above.kind is Kind.HOLDINGS:
            if _is_of_title(line, record.profile) and not record.holds_two_records:
                yield line


def _is_of_title(line: Line, profile: Profile) -> bool:
    definition = profile.fields.get(line.tag)
    if not definition or not definition.subfields or profile.is_holdings(line.tag):
        return False
    is_current = not (definition.system or definition.retired)
    return is_current and line.tag.isdigit() and line.tag < _FIRST_TAG_OF_LIBRARIES
