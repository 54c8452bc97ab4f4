"""These checks report where our knowledge ends: a catalogue has no profile, or a table a gap."""

from picalint.engine.problems import Problem
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles import codes
from picalint.profiles.folders import UNKNOWN
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.record import Record
from picalint.rules.fields.codes import FLD004
from picalint.rules.fields.subfields import FLD001
from picalint.rules.records.codes import REC004, REC007
from picalint.rules.records.structure import REC005

REC010 = Rule(
    "REC010",
    "unknown-catalogue",
    Severity.WARNING,
    summary=Text(
        "The records are from a catalogue that has no profile.",
        "Die Datensätze stammen aus einem Katalog ohne Profil.",
    ),
    reason=Text(
        "Fields and markers differ from catalogue to catalogue, so only the syntax, the scripts"
        " and the identifiers of such records are checked. Those of hebis and the addresses of"
        " libraries are examples. `schema` brings the catalogue's own fields; `profile` names the"
        " catalogue if picalint knows it after all. The finding stands once in a file.",
        "Felder und Steuerzeichen unterscheiden sich von Katalog zu Katalog; darum werden in"
        " solchen Datensätzen nur Syntax, Schriften und Identifikatoren geprüft. Beispiele sind"
        " die von hebis und Bibliotheksadressen. `schema` liefert die Felder des Katalogs;"
        " `profile` nennt ihn, falls picalint ihn doch kennt. Die Meldung steht einmal je Datei.",
    ),
    wrong="0500 Aau\n1500 /1ger\n4000 Knotenkunde : eine Einführung",
    right="0500 Aau\n1500 ger\n4000 Knotenkunde$deine Einführung",
    basis=Basis.INFERENCE,
    reports_damage=True,
    once_per_file=True,
)

_UNKNOWN_FILE = Text(
    "This file is from a catalogue that has no profile, so only the general rules run;"
    " to check its fields, name an Avram schema in `schema`",
    "Diese Datei stammt aus einem Katalog ohne Profil, darum laufen nur die allgemeinen"
    " Regeln; für die Prüfung der Felder in `schema` ein Avram-Schema angeben",
)
_UNKNOWN_RECORD = Text(
    "This record is from a catalogue that has no profile, so only the general rules run on it"
    " and on others like it",
    "Dieser Datensatz stammt aus einem Katalog ohne Profil, darum laufen für ihn und seinesgleichen"
    " nur die allgemeinen Regeln",
)


@REC010.on_record(of_any_kind=True)
def unknown_catalogue(record: Record, profile: Profile) -> Problems:
    if profile.name == UNKNOWN and record.lines_by_tag:
        field = next(record.fields_with("type"), None) or next(record.fields())
        message = _UNKNOWN_RECORD if record.guest else _UNKNOWN_FILE
        yield Problem(field, field.value_span, message, about=UNKNOWN)


_STAMPED = "001A $02000:07-11-86\n001B $02000:17-03-19$t19:06:25.000\n002@ $0Abxz\n021A $aSeewind"

REC011 = Rule(
    "REC011",
    "not-in-table",
    Severity.INFO,
    summary=Text(
        "The catalogue has accepted a field, subfield or code that picalint's tables lack.",
        "Der Katalog hat ein Feld, ein Unterfeld oder einen Code angenommen, die in den Tabellen"
        " von picalint fehlen.",
    ),
    reason=Text(
        "A PICA+ record with the stamps 001A and 001B has passed its catalogue's validation, so"
        " the gap is far more likely in our tables than in the record. This finding then takes the"
        " place of REC004, REC005, REC007, FLD001 or FLD004, and stands once for each gap and file."
        " If the record was edited after its export, look for a typo. Codes from public standards,"
        " such as those of languages, and a project's `schema` stay strict.",
        "Ein PICA+-Datensatz mit den Stempeln 001A und 001B hat die Validierung seines Katalogs"
        " bestanden; die Lücke liegt darum viel eher in unseren Tabellen als im Datensatz. Diese"
        " Meldung ersetzt dann REC004, REC005, REC007, FLD001 oder FLD004 und steht einmal je Lücke"
        " und Datei. Wurde der Datensatz nach dem Export bearbeitet, kann es ein Tippfehler sein."
        " Codes aus öffentlichen Normen, etwa für Sprachen, und das `schema` eines Projekts gelten"
        " weiter streng.",
    ),
    wrong=f"{_STAMPED}\n049X $aneu",
    right=_STAMPED,
    basis=Basis.INFERENCE,
    once_per_file=True,
)

_NOT_IN_TABLE = Text(
    "{gap} is not in picalint's tables, but the catalogue has accepted it; said once for this file",
    "{gap} fehlt in den Tabellen von picalint, wurde aber vom Katalog angenommen;"
    " einmal je Datei gemeldet",
)


@REC011.in_place_of(REC005)
def field_not_in_table(problem: Problem, record: Record) -> Problem | None:
    tag = problem.field.tag
    return _gap(problem, record, Text("Field {tag}", "Feld {tag}").format(tag=tag), about=tag)


@REC011.in_place_of(FLD001)
def subfield_not_in_table(problem: Problem, record: Record) -> Problem | None:
    field, subfield = problem.field, _marked_subfield(problem)
    if not subfield or not subfield.value:
        return None
    gap = Text("Subfield `${code}` of {tag}", "Unterfeld `${code}` von {tag}")
    gap = gap.format(code=subfield.code, tag=field.tag)
    return _gap(problem, record, gap, about=f"{_tag_in_table(field)} ${subfield.code}")


@REC011.in_place_of(FLD004, REC007)
def code_not_in_table(problem: Problem, record: Record) -> Problem | None:
    field, subfield = problem.field, _marked_subfield(problem)
    if not subfield or not _may_be_unlisted_code(subfield, record):
        return None
    gap = Text("The code `{value}` in {tag} `${code}`", "Der Code `{value}` in {tag} `${code}`")
    gap = gap.format(value=subfield.value, tag=field.tag, code=subfield.code)
    about = f"{_tag_in_table(field)} ${subfield.code}{subfield.value}"
    return _gap(problem, record, gap, about)


@REC011.in_place_of(REC004)
def type_not_in_table(problem: Problem, record: Record) -> Problem | None:
    """Take an unknown letter in a type of sound length for a code that we lack."""
    field, types = problem.field, record.profile.record_types
    is_misplaced = record.guest is not None and record.guest.is_misplaced
    has_sound_length = types.shortest <= len(record.type) <= types.longest
    misfit = types.misfit(record.type)
    if is_misplaced or not misfit or not has_sound_length or not record.type.isalnum():
        return None
    position, letter = misfit[0] + 1, record.type[misfit[0]]
    gap = Text(
        "`{letter}` in position {position} of {tag}", "`{letter}` an Position {position} von {tag}"
    ).format(letter=letter, position=position, tag=field.tag)
    return _gap(problem, record, gap, about=f"{field.tag} {position} {letter}")


def _gap(problem: Problem, record: Record, gap: Text, about: str) -> Problem | None:
    """Word a problem as a gap in our tables, if the record's catalogue has accepted it."""
    if record.profile.recipe.schema or not _has_stamps(record):
        return None
    return Problem(problem.field, problem.span, _NOT_IN_TABLE.format(gap=gap), about=about)


def _has_stamps(record: Record) -> bool:
    """Return whether a record is as its catalogue stored it, with the dates of both stamps."""
    stamps = (record.first_value("created"), record.first_value("changed"))
    return record.format.is_plus and all(stamps)


def _marked_subfield(problem: Problem) -> Subfield | None:
    for subfield in problem.field.subfields:
        if subfield.span.start <= problem.span.start < subfield.span.end:
            return subfield
    return None


def _tag_in_table(field: Field) -> str:
    """Return one tag for a range of fields that the table defines together."""
    return field.definition.plus_tag if field.definition else field.tag


def _may_be_unlisted_code(subfield: Subfield, record: Record) -> bool:
    """Return whether a value is missing from a list that only the catalogue knows whole."""
    if subfield.role == "country":
        # Old records have the bare code of ISO 3166. The continent is the catalogue's addition.
        meant = codes.country_meant(subfield.value)
        return record.is_pre_rda and meant is not None and meant[3:] == subfield.value
    listed = subfield.definition.codes if subfield.definition else None
    if not listed or codes.is_standard_list(listed.name) or not subfield.value:
        return False
    return subfield.value.lower() not in map(str.lower, listed.codes)
