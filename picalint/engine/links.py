"""Running the link rules over a collection."""

from collections.abc import Iterable, Iterator

from picalint.engine.scans import ScannedFile
from picalint.reading.collection import Collection, Pair
from picalint.reading.summary import Summary
from picalint.rules.problems import LinkProblem
from picalint.rules.rule import Hook, Rule, Scope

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
    # Meanings are shared by all fields that say the same, so their identity is a cheap key.
    hooks_by_meaning: dict[int, list[Hook]] = {}
    targets, repeated = collection.targets, collection.repeated_idns
    checked = collection.checked_paths
    for source in collection.records if hooks else ():
        for link in source.links:
            target = targets.get(link[1])
            if target is None or target is source or source.idn in repeated:
                continue
            if source.path not in checked and target.path not in checked:
                continue
            if memory is not None and (known := memory.get((source, link[0], target))) is not None:
                yield from known
                continue
            meaning = link[2]
            wanted = hooks_by_meaning.get(id(meaning))
            if wanted is None:
                wanted = [hook for hook in hooks if not hook.condition or hook.condition(meaning)]
                hooks_by_meaning[id(meaning)] = wanted
            found = []
            if wanted:
                back_links = collection.links(target, source.idn or "-")
                profile = files[source.path].settings.profile
                pair = Pair(source, link, meaning, target, back_links, collection, profile)
                for hook in wanted:
                    if problem := hook.check(pair):
                        found.append((hook.rule, problem))
                yield from found
            if memory is not None:
                memory[source, link[0], target] = found


def collection_problems(
    collection: Collection, files: dict[str, ScannedFile], rules: Iterable[Rule]
) -> Iterator[Found]:
    profile = files[collection.records[0].path].settings.profile
    for rule in rules:
        for hook in rule.hooks:
            if hook.scope is Scope.COLLECTION:
                yield from ((rule, problem) for problem in hook.check(collection, profile))
