"""This rule finds records that stand twice in the collection."""

from picalint.collection.collection import Collection
from picalint.collection.places import at_idn, at_number
from picalint.collection.summary import Summary
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text, verbatim
from picalint.records.identifiers import has_idn_form, has_zdb_number_form, is_idn

_SAME_IDN = Text("Another record has the IDN {idn}", "Ein anderer Datensatz hat die IDN {idn}")
_SAME_NUMBER = Text(
    "Another record has the ZDB number {number}",
    "Ein anderer Datensatz hat die ZDB-Nummer {number}",
)
_COPIED_FILE = Text(
    "{count} records in {here} have the IDN or ZDB number of a record in {there}. If one of the"
    " two is only a copy, name it in `exclude`",
    "{count} Datensätze in {here} haben die IDN oder ZDB-Nummer eines Datensatzes in {there}. Ist"
    " eines von beiden nur eine Kopie, gehört es in `exclude`",
)
_COPIED_WITHIN_FILE = Text(
    "{count} records have the IDN or ZDB number of an earlier record in this file; this is the"
    " first",
    "{count} Datensätze haben die IDN oder ZDB-Nummer eines früheren Datensatzes in dieser Datei;"
    " dies ist der erste",
)


def _many_duplicates(count: int, here: str, there: str) -> Text:
    if here == there:
        return _COPIED_WITHIN_FILE.format(count=count)
    return _COPIED_FILE.format(count=count, here=verbatim(here), there=verbatim(there))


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
        " repeated IDN are not checked, because it is unknown which record they mean. Many"
        " records that two files or folders share are one finding.",
        "Entweder wurde der Datensatz doppelt gespeichert, oder eine Kopie für einen neuen Titel"
        " hat die Nummer behalten. Verknüpfungen zu einer doppelten IDN werden nicht geprüft, weil"
        " offen ist, welcher Datensatz gemeint ist. Viele Datensätze, die zwei Dateien oder"
        " Ordner gemeinsam haben, ergeben eine Meldung.",
    ),
    wrong="0100 300000014\n0500 Abxz\n4000 Ebbe\n\n0100 300000014\n0500 Abxz\n4000 Flut",
    right="0100 300000014\n0500 Abxz\n4000 Ebbe\n\n0100 300000022\n0500 Abxz\n4000 Flut",
    basis=Basis.INFERENCE,
    flood=_many_duplicates,
    phase=Phase.LINKS,
)


@LNK005.on_links
def duplicate_record(collection: Collection) -> Problems:
    for record in collection.records:
        first: Summary | None = collection.first_like(record)
        if first and first is not record and has_idn_form(record.idn or ""):
            message = _SAME_IDN.format(idn=record.idn)
            yield between((at_idn(record), at_idn(first)), message)
        elif (first := collection.with_number(record.number)) and first is not record:
            # Without a sound IDN, the record that has a reference's number is its copy.
            is_copy = record.reference and not is_idn(first.idn or "")
            if has_zdb_number_form(record.number) and not is_copy:
                message = _SAME_NUMBER.format(number=record.number)
                yield between((at_number(record), at_number(first)), message)
