"""Which catalogue a file is from."""

from picalint.collection.collection import Collection
from picalint.collection.places import Place
from picalint.engine.problems import between
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.detection import UNKNOWN

REC010 = Rule(
    "REC010",
    "unknown-catalogue",
    Severity.WARNING,
    summary=Text(
        "The file is from a catalogue that has no profile.",
        "Die Datei stammt aus einem Katalog ohne Profil.",
    ),
    reason=Text(
        "Fields and markers differ from catalogue to catalogue, so only the syntax, the scripts"
        " and the identifiers of such a file are checked. `schema` brings the catalogue's own"
        " fields; `profile` names the catalogue if it is the ZDB, K10plus or the GND after all.",
        "Felder und Steuerzeichen unterscheiden sich von Katalog zu Katalog; darum werden in"
        " einer solchen Datei nur Syntax, Schriften und Identifikatoren geprüft. `schema` liefert"
        " die Felder des Katalogs; `profile` nennt ihn, falls es doch ZDB, K10plus oder GND ist.",
    ),
    wrong="0500 Aa\n1500 /1ger\n4000 Knotenkunde : eine Einführung",
    right="0500 Aau\n1500 ger\n4000 Knotenkunde$deine Einführung",
    basis=Basis.INFERENCE,
)


REC010.only_about(lambda _: False)


@REC010.on_links
def unknown_catalogue(collection: Collection) -> Problems:
    unknown = (it for it in collection.records if it.profile.name == UNKNOWN)
    for source in filter(collection.is_first_in_its_file, unknown):
        record = source.record
        field = next(record.fields_with("type"), None) or next(record.fields())
        message = Text(
            "This file is not from the ZDB, K10plus or the GND, so only the general rules run;"
            " to check its fields, name an Avram schema in `schema`",
            "Diese Datei stammt nicht aus ZDB, K10plus oder GND, darum laufen nur die allgemeinen"
            " Regeln; für die Prüfung der Felder in `schema` ein Avram-Schema angeben",
        )
        yield between((Place(source, field, field.value_span),), message)
