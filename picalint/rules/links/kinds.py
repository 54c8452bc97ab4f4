"""These rules check that a link leads to the kind of record that its field and label call for."""

from picalint.collection.collection import Collection, Pair
from picalint.collection.places import Place, at_idn, at_label, at_link, relationship_of
from picalint.collection.summary import AnyLink, Summary
from picalint.engine.problems import Problem, between, replace
from picalint.engine.requirements import checks_of
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.model import Label
from picalint.profiles.target_kinds import is_wrong_kind, kind_of, kinds_taken_by
from picalint.records.relationships.links import Link
from picalint.rules.records.authority_relations import code_of_another_field
from picalint.rules.records.structure import REC001

_PRINT = "A"

LNK018 = Rule(
    "LNK018",
    "wrong-kind-of-target",
    Severity.ERROR,
    summary=Text(
        "The target is not the kind of record that the field takes.",
        "Das Ziel ist nicht von der Satzart, die das Feld verlangt.",
    ),
    reason=Text(
        "3010 links to a person, 3110 to a corporate body, 551 to a place, 4180 to a series and a"
        " relationship to a title. Otherwise the link or the tag is wrong. Where the target is not"
        " known, the type in the link's expansion counts, although that may be left from an earlier"
        " link.",
        "3010 wird mit einer Person verknüpft, 3110 mit einer Körperschaft, 551 mit einem"
        " Geografikum, 4180 mit einer Reihe und eine Beziehung mit einem Titel. Sonst ist die"
        " Verknüpfung oder das Feld falsch. Ist das Ziel nicht bekannt, zählt die Satzart in der"
        " Expansion, die allerdings von einer früheren Verknüpfung stammen kann.",
    ),
    wrong="3110 !300000014!Muster, Rita [Tp1]$BHerausgeber$4edt",
    right="3010 !300000014!Muster, Rita [Tp1]$BHerausgeber$4edt",
    basis=Basis.TABLES,
    phase=Phase.LINKS,
)

_WRONG_KIND = Text(
    "{target} is {found}, but the target of {tag} in {source} must be {wanted}",
    "{target} ist {found}, aber das Ziel von {tag} in {source} muss {wanted} sein",
)
_WRONG_KIND_BY_EXPANSION = Text(
    "By its expansion, {target} is {found}, but the target of {tag} must be {wanted}",
    "Laut Expansion ist {target} {found}, aber das Ziel von {tag} muss {wanted} sein",
)


@LNK018.on_links
def wrong_kind_of_target(collection: Collection) -> Problems:
    for source, link in collection.own_links():
        target = collection.target_of(source, link)
        if not target or not is_wrong_kind(target.record_type, source.profile.fields[link.tag]):
            continue
        if _has_wrong_type(target):
            continue
        if not collection.redirect_of(source, link) and not _has_wrong_tag(source, link):
            message = _wording(_WRONG_KIND, source, link, target.record_type)
            yield between((at_link(source, link), at_idn(target)), message)


@LNK018.on_links
def wrong_kind_in_expansion(collection: Collection) -> Problems:
    for source, link, expansion in collection.expanded_links:
        is_wrong = is_wrong_kind(expansion.record_type, source.profile.fields[link.tag])
        if is_wrong and not _has_wrong_tag(source, link):
            message = _wording(_WRONG_KIND_BY_EXPANSION, source, link, expansion.record_type)
            yield between((at_link(source, link),), message)


def _has_wrong_tag(source: Summary, link: AnyLink) -> bool:
    """Tell whether the field's own code shows that its tag is wrong, which is reported as that."""
    field = at_link(source, link).field
    return field.role == "relation" and any(code_of_another_field(field, source.profile))


def _has_wrong_type(target: Summary) -> bool:
    """Tell whether an authority record's own name belies its type, which is reported there."""
    if not target.is_authority or target.reference:
        return False
    record = target.record
    checks = [it for it in checks_of(REC001.code, target.profile) if it.applies_to(record)]
    lacks_name = any(tag not in record.lines_by_tag for it in checks for tag in it.target.tags)
    return lacks_name and any(record.fields_with("name"))


def _wording(message: Text, source: Summary, link: AnyLink, record_type: str) -> Text:
    found = kind_of(record_type)
    *others, wanted = (it.description for it in kinds_taken_by(source.profile.fields[link.tag]))
    if others:
        first = Text(", ".join(it.en for it in others), ", ".join(it.de for it in others))
        wanted = Text("{first} or {last}", "{first} oder {last}").format(first=first, last=wanted)
    return message.format(
        source=source.name,
        target=link.target,
        found=found.description if found else record_type,
        tag=source.format.own_tag(link.tag, source.profile),
        wanted=wanted,
    )


LNK019 = Rule(
    "LNK019",
    "reproduction-reversed",
    Severity.WARNING,
    summary=Text(
        "A printed title is said to be the electronic reproduction.",
        "Ein gedruckter Titel soll die elektronische Reproduktion sein.",
    ),
    reason=Text(
        "The original has `Elektronische Reproduktion`, and the digitised copy has `Elektronische"
        " Reproduktion von`. Here the two are swapped.",
        "Das Original hat `Elektronische Reproduktion`, das Digitalisat `Elektronische Reproduktion"
        " von`. Hier sind die beiden vertauscht.",
    ),
    fix=Text(
        "Unsafe: writes the other label, unless the link back has to change too.",
        "Unsicher: setzt die andere Kennzeichnung, außer die Gegenverknüpfung ist auch falsch.",
    ),
    wrong="4256 Elektronische Reproduktion von!300000022!--Obxz--: Seewind",
    right="4256 Elektronische Reproduktion!300000022!--Obxz--: Seewind",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)

_REVERSED = Text(
    "{printed} is the printed title and {copy} the electronic one, so {source} needs `{label}`",
    "{printed} ist der gedruckte Titel und {copy} der elektronische; {source} braucht also"
    " `{label}`",
)
_BY_EXPANSION = Text("By the expansion, {message}", "Laut Expansion: {message}")
_PRINTED_COPY = Text(
    "A printed title is no electronic reproduction; is `{label}` meant?",
    "Ein gedruckter Titel ist keine elektronische Reproduktion; ist `{label}` gemeint?",
)


@LNK019.on_links
def reversed_with_target(collection: Collection) -> Problems:
    for source, link, target, back_links in collection.pairs:
        message = _reversal(source, link, target.physical_form)
        if not message or not link.label:
            continue
        answers = [it for it in back_links if it.label and it.label.name == link.label.reciprocal]
        if answers:
            places = at_label(source, link), at_label(target, answers[0])
            yield between(places, message)._replace(is_mutual=True)
        elif not back_links or source.profile.has_open_lists:
            yield _turning(source, link, message, at_idn(target))


@LNK019.on_links
def reversed_without_target(collection: Collection) -> Problems:
    shown = {
        (source, link.place): expansion.record_type[:1]
        for source, link, expansion in collection.expanded_links
        if isinstance(link, Link) and link.label and _electronic_forms(link.label, source)
    }
    for source, link in collection.all_links():
        if not link.label or source.reference or not _electronic_forms(link.label, source):
            continue
        if (source, link.place) in shown:
            if message := _reversal(source, link, shown[source, link.place]):
                yield _turning(source, link, _BY_EXPANSION.format(message=message))
        elif not link.label.target_forms and source.physical_form == _PRINT:
            # A sketchy record may not mean its type, so only a full one counts without the target.
            if not collection.with_idn(link.target) and source.record.claims_rda:
                message = _PRINTED_COPY.format(label=link.label.reciprocal)
                yield _turning(source, link, message)


def _turning(source: Summary, link: Link, message: Text, *other_end: Place) -> Problem:
    """Return the problem at a label, with the repair that writes its reciprocal."""
    relationship = relationship_of(source, link)
    place = Place(source, relationship.field, relationship.typed_label.value_span)
    repair = None
    # Its twin in another script would keep the old label.
    if link.label and not relationship.field.prefix:
        repair = replace(place.span, link.label.reciprocal, safe=False)._replace(at=place)
    return between((place, *other_end), message, repair)


def is_reversed(pair: Pair) -> bool:
    """Tell whether a link's label makes the printed title a copy of the electronic one."""
    return _reversal(pair.source, pair.link, pair.target.physical_form) is not None


def _electronic_forms(label: Label, source: Summary) -> str:
    """Return the physical forms of the copy, if the label joins an original and such a copy."""
    reciprocal = source.profile.labels.get(label.reciprocal, label)
    return label.target_forms or reciprocal.target_forms


def _reversal(source: Summary, link: Link, target_form: str) -> Text | None:
    """Return the message if the copy is printed and the original electronic."""
    if not link.label or not (electronic := _electronic_forms(link.label, source)):
        return None
    ends = [(source.name, source.physical_form), (link.target, target_form)]
    (original, original_form), (copy, copy_form) = ends if link.label.target_forms else ends[::-1]
    if copy_form != _PRINT or not original_form or original_form not in electronic:
        return None
    return _REVERSED.format(
        printed=copy, copy=original, source=source.name, label=link.label.reciprocal
    )
