"""These rules check that the target of a relationship links back, and with the right label."""

from picalint.collection.collection import Collection, Pair
from picalint.collection.places import at_both_ends, at_idn, at_label
from picalint.engine.problems import Problem, Repair, add_field, between
from picalint.engine.rule import Basis, Phase, Problems, Rule, Severity
from picalint.formats.pica3 import PICA3
from picalint.messages import Text
from picalint.profiles.model import Label
from picalint.records import damage
from picalint.records.field import Format
from picalint.records.identifiers import is_idn
from picalint.records.line import Kind
from picalint.records.relationships.languages import adjective_for
from picalint.records.relationships.links import Link
from picalint.records.relationships.periods import read_period
from picalint.records.relationships.relationship import write_head
from picalint.rules.links.kinds import is_reversed

LNK001 = Rule(
    "LNK001",
    "missing-reciprocal",
    Severity.WARNING,
    summary=Text("The target doesn't link back.", "Das Ziel ist nicht zurückverknüpft."),
    reason=Text(
        "The catalogue doesn't make the link back: both ends are typed. Without it, users who"
        " start from the target never find this title. `Enthalten in` and fields in old practice"
        " need none.",
        "Der Katalog erzeugt die Gegenverknüpfung nicht: Beide Enden werden erfasst. Ohne sie"
        " findet vom Ziel aus niemand diesen Titel. `Enthalten in` und Felder nach alter Praxis"
        " brauchen keine.",
    ),
    fix=Text(
        "Unsafe: adds the field to the target, with the same years, if its carrier or language can"
        " be known.",
        "Unsicher: ergänzt das Feld mit denselben Jahren im Ziel, wenn sich Datenträger oder"
        " Sprache ermitteln lassen.",
    ),
    wrong="0100 300000014\n0500 Abxz\n4000 Seewind\n4242 Supplement!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Seewind extra",
    right="0100 300000014\n0500 Abxz\n4000 Seewind\n4242 Supplement!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Seewind extra\n4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
    phase=Phase.LINKS,
)


def _needs_reciprocal(pair: Pair) -> bool:
    """Tell whether a link back is due. None is from another catalogue, or to a new record."""
    source, link, _, _ = pair
    is_owed = link.label and link.label.reciprocal and not pair.leaves_catalogue
    return bool(is_owed) and is_idn(source.idn or "")


@LNK001.on_links
def missing_reciprocal(collection: Collection) -> Problems:
    for pair in collection.pairs:
        if pair.back_links or not _needs_reciprocal(pair):
            continue
        # A link with the right label and a mistyped IDN is most likely the one that is missed.
        reciprocal = _reciprocal(pair)
        loose = (it for it in collection.links(pair.target, "") if it.has_link or not it.wording)
        if any(it.label == reciprocal for it in loose) or _may_be_hidden(pair):
            continue
        message = Text(
            "Record {target} doesn't link back to {source} with `{reciprocal}`",
            "Datensatz {target} ist nicht mit `{reciprocal}` zu {source} zurückverknüpft",
        ).format(target=pair.target.idn, source=pair.source.idn, reciprocal=reciprocal.name)
        yield between(at_both_ends(pair), message, _adding(pair))


LNK002 = Rule(
    "LNK002",
    "reciprocal-mismatch",
    Severity.ERROR,
    summary=Text(
        "The target links back, but not with the reciprocal label.",
        "Das Ziel ist zurückverknüpft, aber nicht mit der reziproken Kennzeichnung.",
    ),
    reason=Text(
        "Each label has one counterpart. With any other, the two records tell different stories."
        " A link back in old practice satisfies every label.",
        "Jede Kennzeichnung hat genau ein Gegenstück. Mit jedem anderen widersprechen sich die"
        " beiden Datensätze. Eine Gegenverknüpfung nach alter Praxis genügt immer.",
    ),
    fix=Text(
        "Unsafe: corrects the end that the dates contradict, else the other end.",
        "Unsicher: berichtigt das Ende, dem die Erscheinungsjahre widersprechen, sonst das andere.",
    ),
    supersedes="LNK006",
    wrong="0100 300000014\n0500 Abxz\n4000 Ebbe\n4244 s#Aufgegangen in!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Flut\n4244 f#Fortsetzung von!300000014!",
    right="0100 300000014\n0500 Abxz\n4000 Ebbe\n4244 s#Aufgegangen in!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Flut\n4244 f#Darin aufgegangen!300000014!",
    basis=Basis.PAGES,
    phase=Phase.LINKS,
)


@LNK002.on_links
def reciprocal_mismatch(collection: Collection) -> Problems:
    for pair in collection.pairs:
        if pair.back_links and not _may_be_answered(pair) and _needs_reciprocal(pair):
            if not _may_be_hidden(pair):
                yield _mismatch(pair, collection.links(pair.source, pair.target.idn))


def _may_be_hidden(pair: Pair) -> bool:
    """Tell whether the target has the source's IDN in a damaged line, a fault of its own."""
    idn, text = pair.source.idn or "", pair.target.text
    if text.replace("\n", "").count(idn) <= len(pair.back_links):
        return False
    record = pair.target.record
    glued = {glue.place for glue in damage.glues(record)}
    read = {it.place for it in record.links if it.target == idn}
    profile = record.profile
    return idn in "".join(
        line.raw
        for line in record.lines
        if line.kind is not Kind.COMMENT and line.index not in read
        if line.index in glued
        or not line.is_title_field
        or line.tag in profile.relationships
        or line.tag not in profile.fields
    )


def _may_be_answered(pair: Pair) -> bool:
    """Tell whether a link back has the reciprocal, or an unknown label that may mean it."""
    wanted = pair.link.label.reciprocal if pair.link.label else ""
    for back in pair.back_links:
        if not back.label or not back.label.marc or back.label.name == wanted:
            return True
    return False


def _mismatch(pair: Pair, own_links: list[Link]) -> Problem:
    answered = {link.label.reciprocal for link in own_links if link.label}
    unpaired = [it for it in pair.back_links if it.label and it.label.name not in answered]
    twin = next((it for it in unpaired if it.tag == _reciprocal(pair).tag), None)
    twin = twin or next(iter(unpaired), None)
    found = (twin or pair.back_links[0]).label
    message = Text(
        "`{label}` in {source} needs `{reciprocal}` in {target}, which has `{found}`",
        "Zu `{label}` in {source} gehört `{reciprocal}` in {target}; dort steht `{found}`",
    ).format(
        label=_reciprocal(pair).reciprocal,
        source=pair.source.idn,
        reciprocal=_reciprocal(pair).name,
        target=pair.target.idn,
        found=found.name if found else "",
    )
    here = at_label(pair.source, pair.link)
    if not twin:
        return between((here, at_idn(pair.target)), message, _adding(pair))
    if _is_contradicted(pair, twin):
        repair = _relabelling(Pair(pair.target, twin, pair.source, [pair.link]), pair.link)
    else:
        repair = _relabelling(pair, twin)
    problem = between((here, at_label(pair.target, twin)), message, repair)
    return problem._replace(is_mutual=True)


def _is_contradicted(pair: Pair, back: Link) -> bool:
    """Tell whether both ends claim one direction, and the facts speak against the source's."""
    if is_reversed(pair):
        return True
    source, target, label = pair.source, pair.target, pair.link.label
    if not (label and back.label and label.direction and label.direction == back.label.direction):
        return False
    if not (source.first_year and target.first_year) or source.first_year == target.first_year:
        return False
    earlier, later = (source, target) if source.first_year < target.first_year else (target, source)
    # An older title may absorb a younger one, unless it had ended before.
    ends = (it.subfield("last-year") for it in earlier.record.fields_with("dates"))
    has_ended = any(it and "0000" < it.value <= str(later.first_year) for it in ends)
    if not (has_ended or label.continues or back.label.continues):
        return False
    is_backwards = (label.direction == "f") == (earlier is source)
    return is_backwards and source.has_own_dates and target.has_own_dates


def can_link_back(pair: Pair) -> bool:
    """Tell whether the target has the link back that this link needs, or a fix can add it."""
    if not (pair.link.label and pair.link.label.reciprocal and is_idn(pair.source.idn or "")):
        return True
    return _may_be_answered(pair) if pair.back_links else _adding(pair) is not None


def _would_be_faulty(pair: Pair) -> bool:
    """Tell whether the target may not have the link back, so that a fix would add a finding."""
    label, target = _reciprocal(pair), pair.target
    if target.reference:
        return False
    if is_reversed(pair):
        return True
    if label.forms and target.physical_form not in label.forms:
        return True
    record = target.record
    return label.numbered and record.claims_rda and not any(record.fields_with("numbering"))


def _reciprocal(pair: Pair) -> Label:
    return pair.source.profile.labels[pair.link.label.reciprocal if pair.link.label else ""]


def _format(pair: Pair) -> Format:
    """Return the format of the link back. Whatever a reference has, the catalogue takes PICA3."""
    return PICA3 if pair.target.reference else pair.target.format


def _head(pair: Pair, years: str = "") -> str | None:
    """Return direction, label and note of the link back. Only advice may leave the note open."""
    note = _note(pair)
    if note is None and pair.target.reference:
        note = "…"
    if note is None:
        return None
    note = ", ".join(filter(None, (note, years)))
    return write_head(_reciprocal(pair), note, pair.source.profile, _format(pair))


def _note(pair: Pair) -> str | None:
    """Return the carrier or languages for the link back, or none if they can't be known."""
    label, source, profile = _reciprocal(pair), pair.source, pair.source.profile
    if label.note == "carrier":
        carrier = profile.usual_carrier(source.physical_form)
        if not carrier or source.physical_form == pair.target.physical_form:
            return None
        return carrier.name
    if label.note == "language":
        names = [adjective_for(code, profile) for code in dict.fromkeys(source.languages)]
        if not names or not all(names):
            return None
        return ", ".join(filter(None, names))
    return ""


def _line(pair: Pair, head: str) -> str:
    tag, format, profile = _reciprocal(pair).tag, _format(pair), pair.source.profile
    link = format.write(profile.fields[tag].roles["link"], pair.source.idn or "")
    return f"{format.own_tag(tag, profile)} {head}{link}"


def _adding(pair: Pair) -> Repair | None:
    years = pair.link.years if read_period(pair.link.years) else ""
    if not (head := _head(pair, years)) or _would_be_faulty(pair):
        return None
    line = _line(pair, head)
    title = Text("Add `{text}` to record {idn}", "`{text}` in Datensatz {idn} ergänzen")
    return add_field(title.format(text=line, idn=pair.target.idn), pair.target, line)


def _relabelling(pair: Pair, back: Link) -> Repair | None:
    label, place = _reciprocal(pair), at_label(pair.target, back)
    field, tag = place.field, pair.target.format.own_tag(label.tag, pair.source.profile)
    # A note of another kind can't be carried over: a carrier is no language.
    wants_other_note = label.note or (back.label and back.label.note)
    head = _head(pair)
    title = Text("Write `{text}` in record {idn}", "`{text}` in Datensatz {idn} schreiben")
    if head and pair.target.reference:
        return Repair(title.format(text=_line(pair, head), idn=pair.target.idn), False, (), place)
    if not head or (field.subfield("note") and wants_other_note):
        return None
    # Its twins in other scripts would keep the old label.
    if field.prefix or _would_be_faulty(pair):
        return None
    changes = [(field.tag_span, tag)] if field.tag != tag else []
    title = title.format(text=f"{tag} {head}", idn=pair.target.idn)
    return Repair(title, False, (*changes, (place.span, head)), place)
