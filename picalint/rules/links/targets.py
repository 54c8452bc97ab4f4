"""Whether a link's target is what the field says it is."""

from picalint.collection.collection import Collection, Pair
from picalint.collection.places import Place, at_both_ends, at_idn, at_link, relationship_of
from picalint.collection.summary import Summary
from picalint.engine.problems import Problem, Repair, between, replace
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.codes import languages
from picalint.profiles.model import Profile
from picalint.records.identifiers import is_idn
from picalint.records.relationships.languages import language_codes
from picalint.records.relationships.links import Link
from picalint.records.spans import Span
from picalint.records.titles import is_part_of
from picalint.rules.links.reciprocals import can_link_back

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
        " the carrier or the link is wrong.",
        "Das erste Zeichen in 0500 des Ziels nennt seine Form. Sagt `$n` etwas anderes, ist"
        " entweder der Datenträger oder die Verknüpfung falsch.",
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
    for source, link, target, _ in (it for it in collection.pairs if it.link.carrier):
        carriers = source.profile.carriers
        form, expected = target.physical_form, carriers[link.carrier].forms
        if not expected or form in expected or all(form != it.forms for it in carriers.values()):
            continue
        spot = _at_leads(source, link, "carrier")
        message = Text(
            "The link from {source} says `{carrier}`, but record {target} has {tag} `{type}`",
            "Die Verknüpfung von {source} nennt `{carrier}`, aber Datensatz {target} hat {tag}"
            " `{type}`",
        ).format(
            source=source.name,
            carrier=link.carrier,
            target=target.idn,
            tag=_tag_in(target, "type"),
            type=target.record_type,
        )
        repair = None
        if form != source.physical_form and (right := source.profile.usual_carrier(form)):
            repair = replace(spot.span, right.name, safe=False)._replace(at=spot)
        yield between((spot, at_idn(target)), message, repair)


def _tag_in(record: Summary, role: str) -> str:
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
        if link.languages and _are_other_languages(
            link.languages, target.languages, source.profile
        ):
            message = Text(
                "The link from {source} says `{named}`, but record {target} has `{found}` in {tag}",
                "Die Verknüpfung von {source} nennt `{named}`, aber Datensatz {target} hat"
                " `{found}` in {tag}",
            ).format(
                source=source.name,
                named=", ".join(link.languages),
                target=target.idn,
                found=", ".join(target.languages),
                tag=_tag_in(target, "languages"),
            )
            yield between((_at_leads(source, link, "language"), at_idn(target)), message)


def _are_other_languages(names: tuple[str, ...], found: list[str], profile: Profile) -> bool:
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


def _at_leads(source: Summary, link: Link, kind: str) -> Place:
    relationship = relationship_of(source, link)
    leads = relationship.leads(kind)
    return Place(source, relationship.field, Span(leads[0].span.start, leads[-1].span.end))


LNK008 = Rule(
    "LNK008",
    "target-not-zdb",
    Severity.ERROR,
    summary=Text("The target is no ZDB record.", "Das Ziel ist kein ZDB-Datensatz."),
    reason=Text(
        "Links join two ZDB records, whose 0500 ends in `z`. Any other title is given in"
        " text form.",
        "Verknüpft werden zwei ZDB-Datensätze, deren 0500 auf `z` endet. Jeder andere Titel wird"
        " in Textform angegeben.",
    ),
    wrong="0500 Abxz\n4000 Seewind\n4242 Supplement!300000022!\n\n"
    "0100 300000022\n0500 Aau\n4000 Knotenkunde",
    right="0500 Abxz\n4000 Seewind\n4242 Supplement$tKnotenkunde",
    config='ignore = ["REC004"]',
    basis=Basis.PAGES,
    phase=Phase.LINKS,
)


@LNK008.on_links
def target_not_zdb(collection: Collection) -> Problems:
    for pair in (it for it in collection.pairs if it.target.is_foreign):
        source, link, target, _ = pair
        if not link.is_old_practice and pair.leaves_catalogue:
            message = Text(
                "{source} links to {target}, which is no ZDB record ({tag} `{type}`): use the text"
                " form",
                "{source} ist mit {target} verknüpft, das kein ZDB-Datensatz ist ({tag} `{type}`):"
                " Textform verwenden",
            ).format(
                source=source.name,
                target=target.idn,
                tag=_tag_in(target, "type"),
                type=target.record_type,
            )
            yield between(at_both_ends(pair), message)


LNK009 = Rule(
    "LNK009",
    "unresolved-link",
    Severity.WARNING,
    summary=Text("The target is not in the collection.", "Das Ziel ist nicht in der Sammlung."),
    reason=Text(
        "In a repository that should be complete, this finds mistyped and deleted targets. Most"
        " targets live only in the ZDB, so the rule runs only if selected by its full code"
        " or name.",
        "In einer Sammlung, die vollständig sein soll, findet dies vertippte und gelöschte Ziele."
        " Die meisten Ziele gibt es nur in der ZDB; darum läuft die Regel nur, wenn sie mit vollem"
        " Code oder Namen gewählt wird.",
    ),
    wrong="4242 Supplement!300000022!",
    right="4242 Supplement$tSeewind extra",
    config='extend-select = ["LNK009"]',
    by_default=False,
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK009.on_links
def unresolved_link(collection: Collection) -> Problems:
    for source, link in collection.all_links():
        if link.target and not source.is_foreign and not collection.with_idn(link.target):
            message = Text(
                "No record of the collection has the IDN {idn}",
                "Kein Datensatz der Sammlung hat die IDN {idn}",
            )
            yield between((at_link(source, link),), message.format(idn=link.target))


LNK010 = Rule(
    "LNK010",
    "linkable-text",
    Severity.INFO,
    summary=Text(
        "A target in text form has a record of its own.",
        "Ein Ziel in Textform hat einen eigenen Datensatz.",
    ),
    reason=Text(
        "The text form is for titles without a record. A link stays right when the title changes,"
        " and can be followed.",
        "Die Textform ist für Titel ohne Datensatz gedacht. Eine Verknüpfung bleibt richtig, wenn"
        " sich der Titel ändert, und lässt sich verfolgen.",
    ),
    fix=Text(
        "Unsafe: links it, if that record has the title too.",
        "Unsicher: verknüpft das Ziel, wenn dessen Datensatz auch den Titel enthält.",
    ),
    wrong="0500 Abxz\n4000 Seewind extra\n4241 Supplement zu$tSeewind$X3000-0017\n\n"
    "0100 300000014\n0500 Abxz\n2010 3000-0017*\n4000 Seewind",
    right="0500 Abxz\n4000 Seewind extra\n4241 Supplement zu!300000014!\n\n"
    "0100 300000014\n0500 Abxz\n2010 3000-0017*\n4000 Seewind",
    basis=Basis.PAGES,
    phase=Phase.LINKS,
)


@LNK010.on_links
def linkable_text(collection: Collection) -> Problems:
    for source, link in collection.all_links():
        if link.issn and link.label:
            others = [it for it in collection.with_issn(link.issn)[:3] if it is not source]
            if len(others) == 1 and is_idn(others[0].idn or "") and others[0].idn != source.idn:
                if not others[0].is_foreign:
                    back_links = collection.links(others[0], source.idn)
                    yield _linkable(Pair(source, link, others[0], back_links))


def _would_be_sound(pair: Pair) -> bool:
    """A link is held to more than a text form is."""
    source, link, target, _ = pair
    label, profile = link.label, source.profile
    if label and label.note == "carrier" and not link.carrier:
        return False
    if link.carrier and (forms := profile.carriers[link.carrier].forms):
        if target.physical_form not in forms:
            return False
    if label and label.target not in ("", target.idn):
        return False
    if link.languages and _are_other_languages(link.languages, target.languages, profile):
        return False
    return can_link_back(pair)


def _linkable(pair: Pair) -> Problem:
    source, link, target, _ = pair
    spot, relationship = at_link(source, link, "issn"), relationship_of(source, link)
    message = Text(
        "Record {idn} has this ISSN, so the field can link to it",
        "Datensatz {idn} hat diese ISSN; das Feld kann mit ihm verknüpft werden",
    ).format(idn=target.idn)
    *others, last = relationship.text_subfields or relationship.subfields
    repair = None
    is_plain = last is relationship.subfields[-1] and not spot.field.prefix
    # Under another title, the ISSN may be the fault, and the text all that names the target.
    if is_plain and is_part_of(relationship.value("title"), target.text) and _would_be_sound(pair):
        title = Text("Link to {idn}", "Mit {idn} verknüpfen").format(idn=target.idn)
        written = relationship.write("link", target.idn or "")
        repair = Repair(
            title, False, (*((it.span, "") for it in others), (last.span, written)), spot
        )
    return between((spot,), message, repair)._replace(other=at_idn(target))


LNK011 = Rule(
    "LNK011",
    "not-in-catalogue",
    Severity.WARNING,
    summary=Text("The catalogue doesn't have the target.", "Der Katalog kennt das Ziel nicht."),
    reason=Text(
        "The IDN is mistyped or from another catalogue, or its record was deleted or merged into"
        " another. The rule needs `--online`: a dump lacks every title that is newer than itself.",
        "Die IDN ist vertippt oder stammt aus einem anderen Katalog, oder ihr Datensatz wurde"
        " gelöscht oder umgelenkt. Die Regel braucht `--online`: Einem Gesamtabzug fehlen alle"
        " Titel, die jünger sind als er.",
    ),
    supersedes="LNK009",
    wrong="4242 Supplement!300000022!",
    right="4242 Supplement$tSeewind extra",
    basis=Basis.INFERENCE,
    phase=Phase.LINKS,
)


@LNK011.on_links
def not_in_catalogue(collection: Collection) -> Problems:
    for source, link in collection.all_links() if collection.missing else ():
        # Before RDA, a serial could also link to a book, which the catalogue doesn't serve.
        if link.target in collection.missing and not link.is_old_practice:
            message = Text(
                "The catalogue has no record with the IDN {idn}",
                "Der Katalog hat keinen Datensatz mit der IDN {idn}",
            )
            yield between((at_link(source, link),), message.format(idn=link.target))
