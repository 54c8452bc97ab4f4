"""Whether a link's target is what the field says it is."""

from picalint.messages import Text
from picalint.profiles.codes import languages
from picalint.profiles.model import Profile
from picalint.reading.collection import Collection, Pair
from picalint.reading.languages import language_codes
from picalint.reading.relations import read_relation
from picalint.reading.summary import Link, Summary
from picalint.rules.problems import LinkProblem, LinkRepair, Spot
from picalint.rules.rule import Basis, LinkProblems, Rule, Severity
from picalint.rules.spots import at_both_ends, at_idn, at_link, field_of
from picalint.syntax.fields import Span
from picalint.syntax.identifiers import is_idn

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
)


@LNK003.on_pair(when=lambda meaning: meaning.carrier)
def carrier_mismatch(pair: Pair) -> LinkProblem | None:
    form, carriers = pair.target.form, pair.profile.carriers
    expected = carriers[pair.meaning.carrier].forms
    if not expected or form in expected or not any(form == it.forms for it in carriers.values()):
        return None
    spot = _at_leads(pair, "carrier")
    message = Text(
        "The link from {source} says `{carrier}`, but record {target} has 0500 `{type}`",
        "Die Verknüpfung von {source} nennt `{carrier}`, aber Datensatz {target} hat 0500 `{type}`",
    ).format(
        source=pair.source.name,
        carrier=pair.meaning.carrier,
        target=pair.target.idn,
        type=pair.target.record_type,
    )
    repair = None
    if form != pair.source.form and (right := pair.profile.usual_carrier(form)):
        title = Text("Write `{text}`", "`{text}` schreiben").format(text=right.name)
        repair = LinkRepair(title, pair.source, spot.field, ((spot.span, right.name),))
    return LinkProblem((spot, at_idn(pair.target)), message, repair)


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
)


@LNK004.on_pair(when=lambda meaning: meaning.languages)
def language_mismatch(pair: Pair) -> LinkProblem | None:
    known, found = language_codes(pair.profile), pair.target.languages
    if not found or not all(name in known for name in pair.meaning.languages):
        return None
    named = {code for name in pair.meaning.languages for code in known[name]}
    is_unsure = not all(code in languages() for code in found) or "mul" in named
    if is_unsure or not named.union(("mul", "und", "mis")).isdisjoint(found):
        return None
    message = Text(
        "The link from {source} says `{named}`, but record {target} has `{found}` in 1500",
        "Die Verknüpfung von {source} nennt `{named}`, aber Datensatz {target} hat `{found}`"
        " in 1500",
    ).format(
        source=pair.source.name,
        named=", ".join(pair.meaning.languages),
        target=pair.target.idn,
        found=", ".join(found),
    )
    return LinkProblem((_at_leads(pair, "language"), at_idn(pair.target)), message)


def _at_leads(pair: Pair, kind: str) -> Spot:
    field = field_of(pair.link)
    leads = read_relation(field, pair.profile).leads(kind)
    return Spot(pair.source, field, Span(leads[0].span.start, leads[-1].span.end))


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
)


@LNK008.on_pair(when=lambda meaning: not meaning.is_old_practice)
def target_not_zdb(pair: Pair) -> LinkProblem | None:
    if pair.profile.record_types.is_own(pair.target.record_type):
        return None
    message = Text(
        "{source} links to {target}, which is no ZDB record (0500 `{type}`): use the text form",
        "{source} ist mit {target} verknüpft, das kein ZDB-Datensatz ist (0500 `{type}`):"
        " Textform verwenden",
    ).format(source=pair.source.name, target=pair.target.idn, type=pair.target.record_type)
    return LinkProblem(at_both_ends(pair), message)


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
)


@LNK009.on_collection()
def unresolved_link(collection: Collection, profile: Profile) -> LinkProblems:
    message = Text(
        "No record of the collection has the IDN {idn}",
        "Kein Datensatz der Sammlung hat die IDN {idn}",
    )
    for record in collection.checked_records:
        for link in record.links:
            is_own = profile.record_types.is_own(record.record_type)
            if is_own and link.target and link.target not in collection.by_idn:
                yield LinkProblem((at_link(record, link),), message.format(idn=link.target))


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
    fix=Text("Unsafe: links it.", "Unsicher: verknüpft das Ziel."),
    wrong="0500 Abxz\n4000 Seewind extra\n4241 Supplement zu$tSeewind$X3000-0017\n\n"
    "0100 300000014\n0500 Abxz\n2010 3000-0017*\n4000 Seewind",
    right="0500 Abxz\n4000 Seewind extra\n4241 Supplement zu!300000014!\n\n"
    "0100 300000014\n0500 Abxz\n2010 3000-0017*\n4000 Seewind",
    basis=Basis.PAGES,
)


@LNK010.on_collection()
def linkable_text(collection: Collection, profile: Profile) -> LinkProblems:
    for record in collection.checked_records:
        for link in record.links:
            if link.meaning.issn and link.meaning.label:
                holders = collection.by_issn.get(link.meaning.issn, [])[:3]
                others = [it for it in holders if it is not record]
                if len(others) == 1 and is_idn(others[0].idn or "") and others[0].idn != record.idn:
                    if profile.record_types.is_own(others[0].record_type):
                        yield _linkable(record, link, others[0], profile)


def _linkable(record: Summary, link: Link, target: Summary, profile: Profile) -> LinkProblem:
    spot = at_link(record, link, "X")
    relation = read_relation(spot.field, profile)
    message = Text(
        "Record {idn} has this ISSN, so the field can link to it",
        "Datensatz {idn} hat diese ISSN; das Feld kann mit ihm verknüpft werden",
    ).format(idn=target.idn)
    *others, last = relation.text_parts or relation.syntax.parts
    repair = None
    if last is relation.syntax.parts[-1] and not relation.syntax.prefix:
        title = Text("Link to {idn}", "Mit {idn} verknüpfen").format(idn=target.idn)
        changes = (*((part.span, "") for part in others), (last.span, f"!{target.idn}!"))
        repair = LinkRepair(title, record, spot.field, changes)
    return LinkProblem((spot,), message, repair, other=at_idn(target))
