"""This module opens the references that a configuration or the command line names."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from contextlib import ExitStack
from typing import TYPE_CHECKING

from picalint.collection.references import References, profiles_in, unknown_targets
from picalint.collection.store import Store, is_database, open_store
from picalint.collection.summary import Summary
from picalint.engine.scans import ScannedFile
from picalint.errors import PicalintError, about, with_count
from picalint.messages import Text
from picalint.profiles.model import Profile
from picalint.project.discovery import shown
from picalint.project.resolver import Project

if TYPE_CHECKING:
    from picalint.collection.online import OnlineCatalogues

_UNUSABLE = Text("the reference {cause}", "die Referenz {cause}")
_EMPTY = Text(
    "is no index, and holds no record with an IDN",
    "ist kein Index und enthält keinen Datensatz mit IDN",
)
_OTHER_CATALOGUE = Text(
    "its records are from {found}, but the files are from {wanted}",
    "die Datensätze stammen aus {found}, die Dateien aber aus {wanted}",
)


def configured_profile(projects: Iterable[Project]) -> Profile | None:
    """Return the profile that the references of these projects are read with.

    There is none if a project leaves the catalogue to each file's content, or if they disagree.
    """
    naming = [project for project in projects if project.references]
    if any(project.detects_catalogue for project in naming):
        return None
    profiles = {project.settings.profile.name: project.settings.profile for project in naming}
    return profiles.popitem()[1] if len(profiles) == 1 else None


def open_references(
    paths: Iterable[str],
    online: "OnlineCatalogues | None" = None,
    *,
    profile: Profile | None = None,
    encoding: str | None = None,
    left_out: Callable[[PicalintError], None] = lambda error: None,
    named_from: str | None = None,
) -> References:
    """Open an index at once, and read any other file whole. `left_out` hears of bad records.

    Messages name a reference by its path from the folder `named_from`, or from the working folder.
    """
    stores = []
    with ExitStack() as on_failure:
        for path in dict.fromkeys(map(os.path.abspath, paths)):
            name = shown(path, named_from)
            if named_from is None:
                path = name
            try:
                is_index = is_database(path)
                store = open_store(path) if is_index else _read(path, profile, encoding, left_out)
            except PicalintError as error:
                raise PicalintError(_UNUSABLE.format(cause=error.text)) from None
            store.path = name
            on_failure.callback(store.close)
            stores.append(store)
        on_failure.pop_all()
    return References(stores, online)


def consult(
    references: References,
    files: Mapping[str, ScannedFile],
    summaries_of: Callable[[str], Iterable[Summary]],
    checked: Set[str],
) -> Iterator[PicalintError]:
    """Ask online for the checked files' targets, and yield each reference that is of no use."""
    profiles = {(profile := files[it].settings.profile).name: profile for it in checked}
    for store in references.stores:
        if profiles and not any(profiles_in(store, profile) for profile in profiles.values()):
            found, wanted = (", ".join(sorted(it)) for it in (store.profiles, profiles))
            yield about(store.path, _OTHER_CATALOGUE.format(found=found, wanted=wanted))
    if not references.online:
        return
    for space, profile in {it.link_space: it for it in profiles.values()}.items():
        paths = [path for path, file in files.items() if file.settings.profile.link_space == space]
        records = (it for path in paths if path in checked for it in summaries_of(path))
        known = (it for path in paths for it in summaries_of(path))
        references.fetch(unknown_targets(records, known), profile)


def _read(
    path: str,
    profile: Profile | None,
    encoding: str | None,
    left_out: Callable[[PicalintError], None],
) -> Store:
    from picalint.collection.store_writer import temporary_writer
    from picalint.run.indexing import Indexer

    with temporary_writer() as writer:
        indexer = Indexer(writer, profile, encoding)
        indexer.add(path, dated=False)
        if not writer.count:
            raise about(path, _EMPTY)
        if indexer.faults:
            left_out(with_count(indexer.named[0], indexer.faults))
        return writer.finish(path)
