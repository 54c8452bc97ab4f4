"""The link back."""

from picalint.messages import Text
from picalint.profiles.model import Label
from picalint.reading.collection import Pair
from picalint.reading.languages import adjective_for
from picalint.reading.summary import Link, Meaning
from picalint.rules.problems import LinkProblem, LinkRepair
from picalint.rules.rule import Basis, Rule, Severity
from picalint.rules.spots import at_both_ends, at_idn, at_label, field_of
from picalint.syntax.fields import Span
from picalint.syntax.identifiers import is_idn
from picalint.syntax.relationships import parse_relationship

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
        "Unsafe: adds the field to the target, if its carrier or language can be known.",
        "Unsicher: ergänzt das Feld im Ziel, wenn sich Datenträger oder Sprache ermitteln lassen.",
    ),
    wrong="0100 300000014\n0500 Abxz\n4000 Seewind\n4242 Supplement!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Seewind extra",
    right="0100 300000014\n0500 Abxz\n4000 Seewind\n4242 Supplement!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Seewind extra\n4241 Supplement zu!300000014!",
    basis=Basis.PAGES,
)


def _needs_reciprocal(meaning: Meaning) -> bool:
    return meaning.label is not None and meaning.label.reciprocal != ""


@LNK001.on_pair(when=_needs_reciprocal)
def missing_reciprocal(pair: Pair) -> LinkProblem | None:
    if pair.back_links or not _can_link_back(pair):
        return None
    # A link with the right label and a mistyped IDN is most likely the one that is missed.
    for _, _, meaning, _ in pair.collection.links(pair.target, ""):
        if meaning.has_link and meaning.label == _reciprocal(pair):
            return None
    message = Text(
        "Record {target} doesn't link back to {source} with `{reciprocal}`",
        "Datensatz {target} ist nicht mit `{reciprocal}` zu {source} zurückverknüpft",
    ).format(target=pair.target.idn, source=pair.source.idn, reciprocal=_reciprocal(pair).name)
    return LinkProblem(at_both_ends(pair), message, _adding(pair))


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
        "Unsafe: makes the other end agree with this one.",
        "Unsicher: gleicht das andere Ende an dieses an.",
    ),
    supersedes="LNK006",
    wrong="0100 300000014\n0500 Abxz\n4000 Ebbe\n4244 s#Aufgegangen in!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Flut\n4244 f#Fortsetzung von!300000014!",
    right="0100 300000014\n0500 Abxz\n4000 Ebbe\n4244 s#Aufgegangen in!300000022!\n\n"
    "0100 300000022\n0500 Abxz\n4000 Flut\n4244 f#Darin aufgegangen!300000014!",
    basis=Basis.PAGES,
)


@LNK002.on_pair(when=_needs_reciprocal)
def reciprocal_mismatch(pair: Pair) -> LinkProblem | None:
    label = pair.meaning.label
    if not label or not pair.back_links:
        return None
    for back in pair.back_links:
        # A faulty or home-made label may well be the reciprocal.
        if not (other := back.meaning.label) or other.name == label.reciprocal or not other.marc:
            return None
    if not _can_link_back(pair):
        return None
    own_links = pair.collection.links(pair.source, pair.target.idn or "")
    unpaired = _unpaired(pair.back_links, own_links)
    twin = next((it for it in unpaired if it.meaning.tag == _reciprocal(pair).tag), None)
    twin = twin or next(iter(unpaired), None)
    if not twin:
        spots = (at_label(pair.source, pair.link), at_idn(pair.target))
        return LinkProblem(spots, _mismatch(pair, pair.back_links[0]), _adding(pair))
    spots = (at_label(pair.source, pair.link), at_label(pair.target, twin))
    return LinkProblem(spots, _mismatch(pair, twin), _relabelling(pair, twin), is_mutual=True)


def _can_link_back(pair: Pair) -> bool:
    """A new record has no IDN to link to, and another catalogue's record is not ours to change."""
    is_own = pair.profile.record_types.is_own
    return is_idn(pair.source.idn or "") and is_own(pair.target.record_type)


def _reciprocal(pair: Pair) -> Label:
    return pair.profile.labels[pair.meaning.label.reciprocal if pair.meaning.label else ""]


def _unpaired(back_links: list[Link], own_links: list[Link]) -> list[Link]:
    answered = {label.reciprocal for link in own_links if (label := link.meaning.label)}
    return [it for it in back_links if (label := it.meaning.label) and label.name not in answered]


def _mismatch(pair: Pair, back: Link) -> Text:
    return Text(
        "`{label}` in {source} needs `{reciprocal}` in {target}, which has `{found}`",
        "Zu `{label}` in {source} gehört `{reciprocal}` in {target}; dort steht `{found}`",
    ).format(
        label=_reciprocal(pair).reciprocal,
        source=pair.source.idn,
        reciprocal=_reciprocal(pair).name,
        target=pair.target.idn,
        found=back.meaning.label.name if back.meaning.label else "",
    )


def _head(pair: Pair) -> str | None:
    """Direction, label and note of the link back; none if the note can't be known."""
    label, source, profile = _reciprocal(pair), pair.source, pair.profile
    head = profile.direction_code(label.direction) + label.name
    if label.note == "carrier":
        carrier = profile.usual_carrier(source.form) if source.form != pair.target.form else None
        return f"{head}$n{carrier.name}" if carrier else None
    if label.note == "language":
        names = [adjective_for(code, profile) for code in dict.fromkeys(source.languages)]
        return f"{head}$n{', '.join(filter(None, names))}" if names and all(names) else None
    return head


def _adding(pair: Pair) -> LinkRepair | None:
    if not (head := _head(pair)):
        return None
    text = f"{_reciprocal(pair).tag} {head}!{pair.source.idn}!"
    title = Text("Add `{text}` to record {idn}", "`{text}` in Datensatz {idn} ergänzen")
    return LinkRepair(title.format(text=text, idn=pair.target.idn), pair.target, None, text=text)


def _relabelling(pair: Pair, back: Link) -> LinkRepair | None:
    label, field = _reciprocal(pair), field_of(back)
    note, old = parse_relationship(field).part("n"), back.meaning.label
    # A note of another kind can't be carried over: a carrier is no language.
    if not (head := _head(pair)) or (note and (label.note or (old and old.note))):
        return None
    changes: list[tuple[Span, str]] = [(at_label(pair.target, back).span, head)]
    if field.tag != label.tag:
        changes.insert(0, (field.tag_span, label.tag))
    title = Text("Write `{text}` in record {idn}", "`{text}` in Datensatz {idn} schreiben")
    title = title.format(text=f"{label.tag} {head}", idn=pair.target.idn)
    return LinkRepair(title, pair.target, field, tuple(changes))
