"""Running the link rules over a collection."""

from collections.abc import Iterable, Iterator

from picalint.engine.scans import ScannedFile
from picalint.reading.collection import Collection, Pair
from picalint.reading.summary import Summary
from picalint.rules.problems import LinkProblem
from picalint.rules.rule import Hook, Rule, Scope
from picalint.syntax.identifiers import is_idn

Found = tuple[Rule, LinkProblem]
PairMemory = dict[tuple[Summary, int, Summary], list[Found]]
"""What the rules said about a link, by its record, its place there, and its target."""


def pair_problems(
    collection: Collection,
    files: dict[str, ScannedFile],
    rules: Iterable[Rule],
    memory: PairMemory | None = None,
) -> Iterator[Found]:
    """The problems of every link that has at least one end in a checked file."""
    hooks = [hook for rule in rules for hook in rule.hooks if hook.scope is Scope.PAIR]
    targets, repeated = collection.targets, collection.repeated_idns
    checked = collection.checked_paths
    # Most pairs are alike and sound. Equal fields share their meaning, so its identity is a key.
    sound: set[tuple[int, int, str]] = set()
    for source in collection.records if hooks else ():
        for link in source.links:
            target = targets.get(link.target)
            if target is None:
                continue
            meaning = link.meaning
            back_links = collection.links(target, source.idn)
            kind = None
            if len(back_links) == 1:
                kind = id(meaning), id(back_links[0].meaning), target.record_type
                if kind in sound:
                    continue
            if target is source or source.idn in repeated:
                continue
            if source.path not in checked and target.path not in checked:
                continue
            found = memory.get((source, link.place, target)) if memory else None
            if found is None:
                profile = files[source.path].settings.profile
                pair = Pair(source, link, meaning, target, back_links, collection, profile)
                found = _problems(pair, hooks)
            if found:
                yield from found
                if memory is not None:
                    memory[source, link.place, target] = found
            elif kind and not meaning.languages and is_idn(source.idn or ""):
                sound.add(kind)


def _problems(pair: Pair, hooks: list[Hook]) -> list[Found]:
    wanted = (hook for hook in hooks if not hook.condition or hook.condition(pair.meaning))
    return [(hook.rule, problem) for hook in wanted if (problem := hook.check(pair))]


def collection_problems(
    collection: Collection, files: dict[str, ScannedFile], rules: Iterable[Rule]
) -> Iterator[Found]:
    profile = files[collection.records[0].path].settings.profile
    for rule in rules:
        for hook in rule.hooks:
            if hook.scope is Scope.COLLECTION:
                yield from ((rule, problem) for problem in hook.check(collection, profile))
