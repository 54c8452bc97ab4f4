"""These rules compare the carrier or the languages in `$n` with the target of the link."""

from picalint.collection.collection import Collection
from picalint.collection.places import Place, at_idn, at_label, at_leads
from picalint.collection.summary import Summary
from picalint.engine.problems import Repair, between, replace
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.codes import languages
from picalint.profiles.model import Profile
from picalint.records.relationships.languages import language_codes
from picalint.records.relationships.links import Link
from picalint.rules.records.physical_forms import is_form_in_doubt

LNK003 = Rule(
    "LNK003",
    "carrier-mismatch",
    Severity.ERROR,
    summary=Text(
        "The carrier in `$n` is not the target's form.",
        "Der Datenträger in `$n` ist nicht die Form des Ziels.",
    ),
    reason=Text(
        "The first character of the target's 0500 says what it is. If `$n` says otherwise, either"
        " the carrier or the link is wrong. Where the target is not known, the type in the link's"
        " expansion counts, although that may be left from an earlier link.",
        "Das erste Zeichen in 0500 des Ziels nennt seine Form. Sagt `$n` etwas anderes, ist"
        " entweder der Datenträger oder die Verknüpfung falsch. Ist das Ziel nicht bekannt, zählt"
        " die Satzart in der Expansion, die allerdings von einer früheren Verknüpfung stammen"
        " kann.",
    ),
    fix=Text("Unsafe: writes the target's carrier.", "Unsicher: setzt den Datenträger des Ziels."),
    supersedes="REL020",
    wrong="0500 Abxz\n4000 Seewind\n4243 Erscheint auch als$nCD-ROM-Ausgabe!300000022!\n\n"
    "0100 300000022\n0500 Obxz\n4000 Seewind",
    right="0500 Abxz\n4000 Seewind\n4243 Erscheint auch als$nOnline-Ausgabe!300000022!\n\n"
    "0100 300000022\n0500 Obxz\n4000 Seewind",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK003.on_links
def carrier_mismatch(collection: Collection) -> Problems:
    for source, link, target, _ in collection.pairs:
        if not link.carrier or not _is_other_form(link, target.physical_form, source.profile):
            continue
        if not target.reference and is_form_in_doubt(target.record):
            continue
        message = Text(
            "The link from {source} says `{carrier}`, but record {target} has {tag} `{type}`",
            "Die Verknüpfung von {source} nennt `{carrier}`, aber Datensatz {target} hat {tag}"
            " `{type}`",
        ).format(
            source=source.name,
            carrier=link.carrier,
            target=target.idn,
            tag=tag_in(target, "type"),
            type=target.record_type,
        )
        place = at_leads(source, link, "carrier")
        yield between((place, at_idn(target)), message, _carrier_of(target.physical_form, place))


@LNK003.on_links
def carrier_against_expansion(collection: Collection) -> Problems:
    for source, link, expansion in collection.expanded_links:
        if not isinstance(link, Link) or not link.carrier or link.target == source.idn:
            continue
        form = expansion.record_type[:1]
        if _is_other_form(link, form, source.profile):
            message = Text(
                "The link says `{carrier}`, but its expansion shows the type `{type}` for {target}",
                "Die Verknüpfung nennt `{carrier}`, aber ihre Expansion zeigt für {target} die"
                " Satzart `{type}`",
            ).format(carrier=link.carrier, type=expansion.record_type, target=link.target)
            place = at_leads(source, link, "carrier")
            yield between((place,), message, _carrier_of(form, place))


def _is_other_form(link: Link, form: str, profile: Profile) -> bool:
    """Tell whether a physical form is not that of the link's carrier, but that of another."""
    expected = profile.carriers[link.carrier].forms
    if not expected or form in expected:
        return False
    return any(form == carrier.forms for carrier in profile.carriers.values())


def _carrier_of(form: str, place: Place) -> Repair | None:
    """Return the repair that names the target's carrier. If that is its own, the link is wrong."""
    carrier = place.record.profile.usual_carrier(form)
    if not carrier or form == place.record.physical_form:
        return None
    return replace(place.span, carrier.name, safe=False)._replace(at=place)


def tag_in(record: Summary, role: str) -> str:
    """Return the tag with this role as users see it: in a reference, that of PICA3."""
    tag = record.profile.tag_of[role]
    return tag if record.reference else record.format.own_tag(tag, record.profile)


LNK004 = Rule(
    "LNK004",
    "language-mismatch",
    Severity.WARNING,
    summary=Text(
        "The target is in none of the languages in `$n`.",
        "Das Ziel hat keine der Sprachen aus `$n`.",
    ),
    reason=Text(
        "`$n` names the language of the other edition, which its 1500 gives as a code.",
        "`$n` nennt die Sprache der anderen Ausgabe, die dort als Code in 1500 steht.",
    ),
    wrong="0500 Abxz\n4000 Seewind\n4248 Parallele Sprachausgabe$nenglisch!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1500 /1dan\n4000 Havvind",
    right="0500 Abxz\n4000 Seewind\n4248 Parallele Sprachausgabe$ndänisch!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n1500 /1dan\n4000 Havvind",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK004.on_links
def language_mismatch(collection: Collection) -> Problems:
    for source, link, target, _ in collection.pairs:
        if link.languages and are_other_languages(link.languages, target.languages, source.profile):
            message = Text(
                "The link from {source} says `{named}`, but record {target} has `{found}` in {tag}",
                "Die Verknüpfung von {source} nennt `{named}`, aber Datensatz {target} hat"
                " `{found}` in {tag}",
            ).format(
                source=source.name,
                named=", ".join(link.languages),
                target=target.idn,
                found=", ".join(target.languages),
                tag=tag_in(target, "languages"),
            )
            yield between((at_leads(source, link, "language"), at_idn(target)), message)


def are_other_languages(names: tuple[str, ...], found: list[str], profile: Profile) -> bool:
    """Tell whether the languages that a note names are surely none of those found as codes."""
    known = language_codes(profile)
    if not found or not all(name in known for name in names):
        return False
    named = {code for name in names for code in known[name]}
    is_unsure = not all(code in languages() for code in found) or "mul" in named
    # A collective code, such as that of the Sorbian languages, stands for the rarer ones.
    if not is_unsure and profile.words.common_languages.keys().isdisjoint(names):
        listed = (languages().get(code) for code in (*named, *found))
        is_unsure = any(it and it.english.endswith(" languages") for it in listed)
    return not is_unsure and named.union(("mul", "und", "mis")).isdisjoint(found)


LNK020 = Rule(
    "LNK020",
    "same-language",
    Severity.WARNING,
    summary=Text(
        "A language edition or translation has the record's own language.",
        "Eine Sprachausgabe oder Übersetzung hat die Sprache des Datensatzes selbst.",
    ),
    reason=Text(
        "`$n` names the language of the other edition, and a translation has another language than"
        " its original. The field was copied from the other record, or a copy of the record kept"
        " its 1500. Records in several languages are not judged.",
        "`$n` nennt die Sprache der anderen Ausgabe, und eine Übersetzung hat eine andere Sprache"
        " als ihr Original. Das Feld wurde aus dem anderen Datensatz kopiert, oder eine Kopie des"
        " Datensatzes hat dessen 1500 behalten. Mehrsprachige Titel werden nicht beurteilt.",
    ),
    wrong="0500 Abxz\n1500 /1ger\n4000 Seewind\n4248 Parallele Sprachausgabe$ndeutsch!300000022!",
    right="0500 Abxz\n1500 /1ger\n4000 Seewind\n4248 Parallele Sprachausgabe$nenglisch!300000022!",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK020.on_links
def own_language_in_note(collection: Collection) -> Problems:
    """Report only links to unknown records. For the others, LNK004 compares with the target."""
    for source, link in collection.all_links():
        if len(link.languages) != 1 or source.reference or collection.is_known(link.target):
            continue
        # A collective code, such as that of the Sorbian languages, may cover both editions.
        if link.languages[0] not in source.profile.words.common_languages:
            continue
        named = list(language_codes(source.profile).get(link.languages[0], ()))
        if len(named) == 1 and _mentions_language(source, named[0]) and named == source.languages:
            message = Text(
                "This record is itself in `{code}`: name the language of the other edition",
                "Dieser Datensatz hat selbst die Sprache `{code}`: Sprache der anderen Ausgabe"
                " nennen",
            ).format(code=named[0])
            yield between((at_leads(source, link, "language"),), message)


def _mentions_language(record: Summary, code: str) -> bool:
    """Tell from the text alone whether the field of languages may have a code."""
    tag = record.format.own_tag(record.profile.tag_of["languages"], record.profile)
    return code in record.text.partition(f"\n{tag}")[2].partition("\n")[0]


@LNK020.on_links
def translation_in_same_language(collection: Collection) -> Problems:
    for source, link, target, _ in collection.pairs:
        if not link.label or link.label.note != "no-language":
            continue
        codes = source.languages
        if len(codes) == 1 and codes == target.languages and _is_one_language(codes[0]):
            message = Text(
                "{source} is linked to {target} with `{label}`, but both are in `{code}`",
                "{source} ist über `{label}` mit {target} verknüpft, aber beide haben die Sprache"
                " `{code}`",
            ).format(source=source.name, target=target.name, label=link.label.name, code=codes[0])
            places = at_label(source, link), at_idn(target)
            yield between(places, message)._replace(is_mutual=True)


def _is_one_language(code: str) -> bool:
    language = languages().get(code)
    is_special = code in ("mul", "und", "mis", "zxx")
    return bool(language and not is_special and not language.english.endswith(" languages"))
