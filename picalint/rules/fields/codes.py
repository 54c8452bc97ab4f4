"""These rules check codes from closed lists, and the terms beside them."""

from picalint.engine.problems import Problem, guess, replace
from picalint.engine.rule import UNSAFE_FIX, Basis, Problems, Rule, Severity, by_table
from picalint.messages import Text
from picalint.profiles.definitions import CodeList, FieldDefinition
from picalint.profiles.model import Profile
from picalint.records.field import Field, Subfield
from picalint.records.terms import ANY_TERM, codes_for, mistyped_term
from picalint.rules.records.codes import language_code, term_in_place_of_code
from picalint.similar import distance, nearest

_ROLES_OF_REC007 = ("content", "media", "carrier", "frequency")
_MOST_LISTED = 8

FLD004 = Rule(
    "FLD004",
    "unknown-code",
    Severity.ERROR,
    summary=Text("A code is not in its list.", "Ein Code steht nicht in seiner Liste."),
    reason=Text(
        "Searches and filters know only the listed codes. Lists that are known to be incomplete,"
        " such as that of the ZDB's 0600, are not checked.",
        "Suche und Filter kennen nur die Codes der Liste. Listen, die bekanntermaßen unvollständig"
        " sind, etwa die zu 0600 der ZDB, werden nicht geprüft.",
    ),
    fix=Text(
        "Safe for upper and lower case, except in a code of one letter. Unsafe for the code of a"
        " term.",
        "Sicher bei Groß- und Kleinschreibung, außer bei Codes aus einem Buchstaben. Unsicher beim"
        " Code eines Begriffs.",
    ),
    wrong="3110 !300000014!$BHerausgebendes Organ$4ISB",
    right="3110 !300000014!$BHerausgebendes Organ$4isb",
    basis=Basis.TABLES,
    gives_way=True,
)


def _has_codes(definition: FieldDefinition) -> bool:
    if not by_table(definition) or definition.role in _ROLES_OF_REC007:
        return definition.restricted
    return any(it.codes for it in definition.subfields.values())


@FLD004.on_field(where=_has_codes, in_holdings=True, shortcuts=True)
def unknown_code(field: Field, profile: Profile) -> Problems:
    for subfield in field.subfields:
        listed = subfield.definition.codes if subfield.definition else None
        if listed and subfield.value and subfield.value not in listed.codes:
            if problem := _unknown(field, subfield, listed):
                yield problem


def _has_language(definition: FieldDefinition) -> bool:
    is_ours = by_table(definition) and definition.role != "languages"
    return is_ours and "language" in definition.roles


FLD004.on_field(where=_has_language, in_holdings=True, shortcuts=True)(language_code)


_NOT_LISTED = Text(
    "`{typed}` is not in the list of codes for field {tag} ({name})",
    "`{typed}` steht nicht in der Codeliste von Feld {tag} ({name})",
)


def _unknown(field: Field, subfield: Subfield, listed: CodeList) -> Problem | None:
    assert subfield.definition
    typed, span = subfield.value, subfield.value_span
    unlisted = _NOT_LISTED.format(typed=typed, tag=field.tag, name=_name_of(field, subfield))
    same = [code for code in listed.codes if code.lower() == typed.lower()]
    # In an open list, another case may be another code, unless a shape rules that out.
    if len(same) == 1 and (not listed.is_open or subfield.definition.shape):
        message = Text(
            "The code is `{right}`, not `{typed}`", "Der Code lautet `{right}`, nicht `{typed}`"
        )
        message = message.format(typed=typed, right=same[0])
        # A capital letter may be a code of its own, which the table lacks.
        return Problem(field, span, message, replace(span, same[0], safe=len(typed) > 1))
    if listed.is_open:
        return None
    if named := codes_for(typed, listed):
        return term_in_place_of_code(field, subfield, named[0])
    used = {it.value for it in field.subfields if it.code == subfield.code}
    terms = _terms_for(field, subfield.code)
    by_term = [code for it in terms for code in codes_for(it.value, listed) if code not in used]
    if len(listed.codes) <= _MOST_LISTED:
        message = Text("{unlisted}; allowed: {allowed}", "{unlisted}; erlaubt: {allowed}")
        allowed = " ".join(listed.codes)
        return Problem(field, span, message.format(unlisted=unlisted, allowed=allowed))
    shuffled = [code for code in listed.codes if sorted(code) == sorted(typed)]
    reach = 2 if shuffled or len(typed) > 3 else len(typed) - 2  # Else any short code is near.
    meant = nearest(typed, by_term) or nearest(typed, [*shuffled, *listed.codes], within=reach)
    if not meant:
        return Problem(field, span, unlisted)
    message = Text("{unlisted}; did you mean `{meant}`?", "{unlisted}; ist `{meant}` gemeint?")
    repair = guess(span, typed, meant) if by_term else None
    return Problem(field, span, message.format(unlisted=unlisted, meant=meant), repair)


def _name_of(field: Field, subfield: Subfield) -> Text:
    """Return the subfield's name, or that of its field where it is called just "Code"."""
    assert field.definition
    assert subfield.definition
    name = subfield.definition.name
    return field.definition.name if name.de in ("Code", "Codes") else name


def _terms_for(field: Field, code: str) -> list[Subfield]:
    return [it for it in field.subfields if it.definition and it.definition.term_for == code]


FLD005 = Rule(
    "FLD005",
    "code-term-mismatch",
    Severity.ERROR,
    summary=Text("A term and its code disagree.", "Begriff und Code passen nicht zusammen."),
    reason=Text(
        "Readers see the term, while searches and exports use the code. Usually one was changed in"
        " a copied field and the other forgotten, or the term is mistyped. A term that is in no"
        " list is not reported.",
        "Angezeigt wird der Begriff, Suche und Export nutzen den Code. Meist wurde in einem"
        " kopierten Feld das eine geändert und das andere vergessen, oder der Begriff ist"
        " vertippt. Ein Begriff, der in keiner Liste steht, wird nicht gemeldet.",
    ),
    fix=UNSAFE_FIX,
    wrong="3110 !300000014!$BHerausgebendes Organ$4aut",
    right="3110 !300000014!$BHerausgebendes Organ$4isb",
    basis=Basis.TABLES,
    gives_way=True,
)


def _has_terms(definition: FieldDefinition) -> bool:
    return by_table(definition) and any(it.term_for for it in definition.subfields.values())


@FLD005.on_field(where=_has_terms, in_holdings=True, shortcuts=True)
def code_term_mismatch(field: Field, profile: Profile) -> Problems:
    assert field.definition
    for own in field.definition.subfields.values():
        if own.term_for and (listed := field.definition.subfields[own.term_for].codes):
            terms = [it for it in _terms_for(field, own.term_for) if it.value]
            codes = [it for it in field.subfields if it.code == own.term_for and it.value]
            for term, code in _unpaired(terms, codes, listed):
                if problem := _mismatch(field, term, code, listed):
                    yield problem


def _unpaired(
    terms: list[Subfield], codes: list[Subfield], listed: CodeList
) -> list[tuple[Subfield, Subfield]]:
    """Set aside the terms and codes that agree, in any order, and pair those that are left."""
    given = {it.value for it in codes}
    named = {code for it in terms for code in codes_for(it.value, listed)}
    lone_terms = [it for it in terms if given.isdisjoint(codes_for(it.value, listed))]
    lone_codes = [it for it in codes if it.value not in named]
    if len(lone_terms) != len(lone_codes):
        return []
    pairs = zip(lone_terms, lone_codes, strict=True)
    return [(term, code) for term, code in pairs if code.value in listed.codes]


def _mismatch(field: Field, term: Subfield, code: Subfield, listed: CodeList) -> Problem | None:
    entry = listed.codes[code.value]
    if ANY_TERM in entry.terms:
        return None
    if not (meant := codes_for(term.value, listed)):
        if not (right := mistyped_term(term.value, entry)):
            return None
        message = Text(
            "The term for `{code}` is `{right}`, not `{typed}`",
            "Der Begriff zu `{code}` lautet `{right}`, nicht `{typed}`",
        ).format(code=code.value, right=right, typed=term.value)
        return Problem(field, term.value_span, message, replace(term.value_span, right, safe=False))
    # A code whose German terms we don't know may well have this one.
    if field.role in _ROLES_OF_REC007 or not (entry.terms or distance(code.value, meant[0], 1) < 2):
        return None
    message = Text(
        "The code for `{term}` is `{right}`; `{code}` means `{meaning}`",
        "Der Code für `{term}` ist `{right}`; `{code}` bedeutet `{meaning}`",
    )
    meaning = entry.terms[0] if entry.terms else entry.english
    message = message.format(term=term.value, right=meant[0], code=code.value, meaning=meaning)
    return Problem(field, code.value_span, message, replace(code.value_span, meant[0], safe=False))
