"""These rules check that a link has a target in the catalogue, and a text form has none."""

from picalint.collection.collection import Collection, Pair
from picalint.collection.places import (
    at_both_ends,
    at_idn,
    at_link,
    relationship_of,
)
from picalint.engine.problems import Problem, Repair, between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text
from picalint.profiles.target_kinds import TITLE, kind_of, links_to_authorities
from picalint.records.identifiers import is_idn
from picalint.records.relationships.links import Link
from picalint.records.titles import is_part_of
from picalint.rules.links.notes import are_other_languages, tag_in
from picalint.rules.links.reciprocals import can_link_back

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
    for pair in collection.pairs:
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
                tag=tag_in(target, "type"),
                type=target.record_type,
            )
            yield between(at_both_ends(pair), message)


@LNK008.on_links
def expansion_not_zdb(collection: Collection) -> Problems:
    for source, link, expansion in collection.expanded_links:
        record_type, types = expansion.record_type, source.profile.record_types
        if not isinstance(link, Link) or link.is_old_practice or types.is_own(record_type):
            continue
        kind = kind_of(record_type)
        if kind and kind.group == TITLE and types.misfit(record_type[:3]):
            message = Text(
                "By its expansion, {target} is no ZDB record (type `{type}`): use the text form",
                "Laut Expansion ist {target} kein ZDB-Datensatz (Satzart `{type}`): Textform"
                " verwenden",
            ).format(target=link.target, type=record_type)
            yield between((at_link(source, link),), message)


LNK009 = Rule(
    "LNK009",
    "unresolved-link",
    Severity.WARNING,
    summary=Text("The target is not in the collection.", "Das Ziel ist nicht in der Sammlung."),
    reason=Text(
        "In a repository that should be complete, this finds mistyped and deleted targets: links"
        " between titles, and those between authority records. Most targets live only in the"
        " catalogue, so the rule runs only if selected by its full code or name.",
        "In einer Sammlung, die vollständig sein soll, findet dies vertippte und gelöschte Ziele,"
        " bei Verknüpfungen zwischen Titeln und zwischen Normdatensätzen. Die meisten Ziele gibt es"
        " nur im Katalog; darum läuft die Regel nur, wenn sie mit vollem Code oder Namen gewählt"
        " wird.",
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
    for source, link in collection.own_links():
        # A collection of titles need not hold the authority records that they link to.
        if links_to_authorities(source.profile.fields[link.tag]) != source.is_authority:
            continue
        if not collection.is_known(link.target) and is_idn(link.target):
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
    """Tell whether the field would pass as a link, which is held to more than a text form is."""
    source, link, target, _ = pair
    label, profile = link.label, source.profile
    if label and label.note == "carrier" and not link.carrier:
        return False
    if link.carrier and (forms := profile.carriers[link.carrier].forms):
        if target.physical_form not in forms:
            return False
    if label and label.target not in ("", target.idn):
        return False
    if link.languages and are_other_languages(link.languages, target.languages, profile):
        return False
    return can_link_back(pair)


def _linkable(pair: Pair) -> Problem:
    source, link, target, _ = pair
    place, relationship = at_link(source, link, "issn"), relationship_of(source, link)
    message = Text(
        "Record {idn} has this ISSN, so the field can link to it",
        "Datensatz {idn} hat diese ISSN; das Feld kann mit ihm verknüpft werden",
    ).format(idn=target.idn)
    *others, last = relationship.text_subfields or relationship.subfields
    repair = None
    is_plain = last is relationship.subfields[-1] and not place.field.prefix
    # Under another title, the ISSN may be the fault, and the text all that names the target.
    if is_plain and is_part_of(relationship.value("title"), target.text) and _would_be_sound(pair):
        title = Text("Link to {idn}", "Mit {idn} verknüpfen").format(idn=target.idn)
        written = relationship.write("link", target.idn or "")
        repair = Repair(
            title, False, (*((it.span, "") for it in others), (last.span, written)), place
        )
    return between((place,), message, repair)._replace(other=at_idn(target))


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
    if not collection.missing:
        return
    for source, link in collection.own_links():
        # Before RDA, a serial could also link to a book, which the ZDB doesn't serve.
        if isinstance(link, Link) and link.is_old_practice and source.profile.record_types.mark:
            continue
        if links_to_authorities(source.profile.fields[link.tag]):
            continue
        if link.target in collection.missing and not collection.is_known(link.target):
            message = Text(
                "The catalogue has no record with the IDN {idn}",
                "Der Katalog hat keinen Datensatz mit der IDN {idn}",
            )
            yield between((at_link(source, link),), message.format(idn=link.target))
