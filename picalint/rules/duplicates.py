"""Records that stand twice in the collection."""

from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.reading.collection import Collection
from picalint.reading.summary import Summary
from picalint.rules.problems import LinkProblem, Spot
from picalint.rules.rule import Basis, LinkProblems, Rule, Severity
from picalint.rules.spots import at_idn
from picalint.syntax.identifiers import has_idn_form, has_zdb_number_form

LNK005 = Rule(
    "LNK005",
    "duplicate-record",
    Severity.ERROR,
    summary=Text(
        "Two records have the same IDN or ZDB number.",
        "Zwei Datensätze haben dieselbe IDN oder ZDB-Nummer.",
    ),
    reason=Text(
        "Either the record was saved twice, or a copy for a new title kept the number. Links to a"
        " repeated IDN are not checked, because it is unknown which record they mean.",
        "Entweder wurde der Datensatz doppelt gespeichert, oder eine Kopie für einen neuen Titel"
        " hat die Nummer behalten. Verknüpfungen zu einer doppelten IDN werden nicht geprüft, weil"
        " offen ist, welcher Datensatz gemeint ist.",
    ),
    wrong="0100 300000014\n0500 Abxz\n4000 Ebbe\n\n0100 300000014\n0500 Abxz\n4000 Flut",
    right="0100 300000014\n0500 Abxz\n4000 Ebbe\n\n0100 300000022\n0500 Abxz\n4000 Flut",
    basis=Basis.INFERENCE,
)


@LNK005.on_collection()
def duplicate_record(collection: Collection, profile: Profile) -> LinkProblems:
    reported = set()
    message = Text("Another record has the IDN {idn}", "Ein anderer Datensatz hat die IDN {idn}")
    for idn, (first, *later) in collection.repeated_idns.items():
        if has_idn_form(idn):
            reported.update(later)
            said, earlier = message.format(idn=idn), at_idn(first)
            yield from (LinkProblem((at_idn(record), earlier), said) for record in later)
    message = Text(
        "Another record has the ZDB number {number}",
        "Ein anderer Datensatz hat die ZDB-Nummer {number}",
    )
    by_number: dict[str, Summary] = {}
    for record in collection.records:
        if record.number and (first := by_number.setdefault(record.number, record)) is not record:
            if record not in reported and has_zdb_number_form(record.number):
                spots = (_at_number(record), _at_number(first))
                yield LinkProblem(spots, message.format(number=record.number))


def _at_number(record: Summary) -> Spot:
    field = record.number_field()
    return Spot(record, field, field.span)
