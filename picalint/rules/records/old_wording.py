"""This rule reports wording of the older cataloguing rules in a record that follows RDA."""

import re
from functools import cache

from picalint.engine.problems import Problem, Repair
from picalint.engine.rule import Basis, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.data_files import read_table
from picalint.profiles.model import Profile
from picalint.records.field import Field
from picalint.records.record import Record
from picalint.records.spans import Span
from picalint.rules.records.gates import is_loaded_by_machine

_RDA_HEAD = "0501 Text$btxt\n0502 ohne Hilfsmittel zu benutzen$bn\n0503 Band$bnc\n1100 2016\n"

_PHYSICAL_DESCRIPTION = ("extent", "illustrations")

REC015 = Rule(
    "REC015",
    "pre-rda-wording",
    Severity.WARNING,
    summary=Text(
        "A record with `$erda` has wording of the older rules.",
        "Ein Datensatz mit `$erda` enthält Wendungen des früheren Regelwerks.",
    ),
    reason=Text(
        "RDA spells out `[S.l.]`, `[s.n.]`, `S.` and `Ill.`, and has no `[u.a.]`. 0501 to 0503 take"
        " the place of `[Elektronische Ressource]`. Usually an old record was copied.",
        "RDA schreibt `[S.l.]`, `[s.n.]`, `S.` und `Ill.` aus und kennt kein `[u.a.]`. An die"
        " Stelle von `[Elektronische Ressource]` treten 0501 bis 0503. Meist wurde ein alter"
        " Datensatz kopiert.",
    ),
    fix=Text(
        "Unsafe: writes RDA's wording, where that needs no look at the item.",
        "Unsicher: schreibt die Wendung nach RDA, wenn dazu die Vorlage nicht nötig ist.",
    ),
    wrong=_RDA_HEAD + "1505 $erda\n4030 Kiel : [s.n.]",
    right=_RDA_HEAD + "1505 $erda\n4030 Kiel : [Verlag nicht ermittelbar]",
    basis=Basis.STANDARD,
)


@cache
def _wordings() -> dict[str, list[tuple[re.Pattern[str], str]]]:
    """Return each old wording with RDA's, by the role of its field."""
    found: dict[str, list[tuple[re.Pattern[str], str]]] = {}
    for role, pattern, *right in read_table("old-wording.tsv"):
        found.setdefault(role, []).append((re.compile(pattern), "".join(right)))
    return found


@cache
def _any_wording() -> dict[str, re.Pattern[str]]:
    """Return one pattern for all old wordings of a field, which is quicker than one for each."""
    return {
        role: re.compile("|".join(pattern.pattern for pattern, _ in wordings))
        for role, wordings in _wordings().items()
    }


@REC015.on_record()
def pre_rda_wording(record: Record, profile: Profile) -> Problems:
    if not record.claims_rda:
        return
    for role, any_wording in _any_wording().items():
        if role in _PHYSICAL_DESCRIPTION and is_loaded_by_machine(record):
            continue
        for line in record.lines_by_tag.get(profile.tag_of[role], ()):
            if any_wording.search(line.text):
                yield from _old_wording(record.field(line.index))


def _old_wording(field: Field) -> Problems:
    """Report a field once, with a fix for all of its wordings."""
    found = sorted(
        (Span(*match.span()), right)
        for pattern, right in _wordings()[field.role]
        for match in pattern.finditer(field.text)
    )
    if not found:
        return
    span, right = found[0]
    if not right:
        message = Text("RDA has no `{typed}`", "`{typed}` entfällt nach RDA")
        yield Problem(field, span, message.format(typed=field.at(span)))
        return
    message = Text(
        "RDA writes `{right}`, not `{typed}`", "Nach RDA heißt es `{right}`, nicht `{typed}`"
    ).format(right=right, typed=field.at(span))
    title = Text("Write RDA's wording", "Wendung nach RDA schreiben")
    changes = tuple(change for change in found if change[1])
    yield Problem(field, span, message, Repair(title, safe=False, changes=changes))
