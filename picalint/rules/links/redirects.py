"""This rule finds links to a record that was merged into another."""

from picalint.collection.collection import Collection
from picalint.collection.places import Place, at_link, at_redirect
from picalint.collection.summary import AnyLink, Summary
from picalint.engine.problems import Repair, between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.messages import Text

_EXAMPLE = (
    "0100 300000014\n0500 Abxz\n4000 Seewind\n4242 Supplement!{target}!\n\n"
    "0100 300000030\n0500 Abxz\n2115 300000022\n4000 Gezeitenkalender\n"
    "4241 Supplement zu!300000014!"
)

LNK017 = Rule(
    "LNK017",
    "redirected-target",
    Severity.WARNING,
    summary=Text(
        "The target was merged into another record.",
        "Das Ziel wurde auf einen anderen Datensatz umgelenkt.",
    ),
    reason=Text(
        "When two records are merged, one number is given up, and links must move to the record"
        " that stays. That record lists the old number in 2115, in K10plus in 2119. In the GND the"
        " old record names the new one in 682.",
        "Werden zwei Datensätze zusammengeführt, entfällt eine Nummer, und Verknüpfungen müssen zum"
        " bleibenden Datensatz wechseln. Dieser nennt die alte Nummer in 2115, im K10plus in 2119."
        " In der GND nennt der alte Datensatz den neuen in 682.",
    ),
    fix=Text(
        "Unsafe: links to the new record, unless the field would then repeat another or link to its"
        " own record.",
        "Unsicher: verknüpft mit dem neuen Datensatz, außer das Feld würde dann ein anderes"
        " wiederholen oder auf den eigenen Datensatz zeigen.",
    ),
    wrong=_EXAMPLE.format(target="300000022"),
    right=_EXAMPLE.format(target="300000030"),
    basis=Basis.TABLES,
    phase=Phase.LINKS,
)


@LNK017.on_links
def redirected_target(collection: Collection) -> Problems:
    if not collection.has_redirects:
        return
    for source, link in collection.own_links():
        redirect = collection.redirect_of(source, link)
        if not redirect:
            continue
        message = Text(
            "{source} links to {old}, which was merged into {new}",
            "{source} ist mit {old} verknüpft, das auf {new} umgelenkt wurde",
        ).format(source=source.name, old=link.target, new=redirect.new_idn)
        here = at_link(source, link)
        repair = _moving(here, link, redirect.new_idn)
        yield between((here, at_redirect(redirect.told_by, link.target)), message, repair)


def _moving(place: Place, link: AnyLink, new_idn: str) -> Repair | None:
    if new_idn == place.record.idn or place.field.at(place.span).upper() != link.target:
        return None
    if _has_link_to(place.record, link.tag, new_idn):
        return None
    title = Text("Link to {idn}", "Mit {idn} verknüpfen").format(idn=new_idn)
    # The expansion stays: it describes the same thing, and the catalogue renews it on saving.
    return Repair(title, False, ((place.span, new_idn),), place)


def _has_link_to(record: Summary, tag: str, idn: str) -> bool:
    return any(link.tag == tag and link.target == idn for link in record.all_links)
