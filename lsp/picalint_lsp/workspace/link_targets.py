"""This module finds the targets of a document's links, in the workspace and its references."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import islice

from picalint.collection.store import title_words
from picalint.collection.summary import Summary
from picalint.errors import PicalintError
from picalint.profiles.loader import load_profile
from picalint.profiles.model import Profile
from picalint.records.field import Format
from picalint.records.identifiers import is_idn
from picalint_lsp.workspace.documents import Document
from picalint_lsp.workspace.workspace import Workspace

_MOST_LOCAL = 200
_MOST_FROM_REFERENCES = 20
# One letter starts a word in most titles of a catalogue.
_FEWEST_LETTERS = 2
_AUTHORITIES = "gnd"


class Targets:
    """These are the records that a document may link to. No lookup waits for the network."""

    def __init__(self, workspace: Workspace, document: Document) -> None:
        self.complain = workspace.projects.complain
        self.references = workspace.references_of(document)
        self.own = workspace.projects.settings(document).profile
        # The ZDB and the DNB live in one system with the GND, and link to it by the same numbers.
        shares_idns = load_profile(_AUTHORITIES).link_space == self.own.link_space
        self.authority = _AUTHORITIES if shares_idns else None
        files = workspace.files(workspace.root_of(document), document).values()
        self.local = [
            record
            for file in files
            if file.settings.profile.link_space == self.own.link_space
            for record in file.scan.summaries
        ]

    def with_idns(self, idns: set[str]) -> dict[str, Summary]:
        found = {it.idn: it for it in reversed(self.local) if it.idn and it.idn in idns}
        if self.references and (self.references.stores or self.references.online):
            with self._despite_damage():
                loaded = self.references.load(idns - found.keys(), self.own)
                found |= {it.idn: it for it in reversed(loaded) if it.idn}
        return found

    def search(self, typed: str, hint: str, of_authorities: bool) -> list[Summary]:
        """Return the records with the typed words, each IDN once.

        Those that also have the words of `hint` are searched first, so that others never crowd them
        out.
        """
        fitting = [
            it
            for it in self.local
            if not it.is_foreign and it.profile.is_authority == of_authorities
        ]
        queries = dict.fromkeys([f"{typed} {hint}".strip(), typed])
        found = [it for query in queries for it in islice(with_words(query, fitting), _MOST_LOCAL)]
        if self.references and (self.authority or not of_authorities):
            profile = load_profile(self.authority or "") if of_authorities else self.own
            with self._despite_damage():
                copies = self.references.load([typed], profile) if is_idn(typed) else []
                copies = [it for it in copies if it.is_authority == profile.is_authority]
                for query in (it for it in queries if len(it) >= _FEWEST_LETTERS):
                    copies += self.references.search(query, profile, _MOST_FROM_REFERENCES)
                local = {it.idn for it in self.local} if copies else set()
                found += (it for it in copies if it.idn not in local)
        first: dict[str | None, Summary] = {}
        for record in found:
            first.setdefault(record.idn, record)
        return list(first.values())

    @contextmanager
    def _despite_damage(self) -> Iterator[None]:
        try:
            yield
        except PicalintError as error:
            self.complain(error)


def with_words(query: str, records: Iterable[Summary]) -> Iterator[Summary]:
    """Yield the records whose title field or IDN has every word, ignoring case and accents."""
    words = title_words(query)
    for record in records:
        text = _searched(_title_line(record), record.idn) if words else ""
        if all(word in text for word in words):
            yield record


def _title_line(record: Summary) -> bytes:
    """Return the title field without parsing the record, which is too slow for thousands."""
    found = _title_pattern(record.profile, record.format).search(b"\n" + record.encoded_text)
    return found[1] if found else b""


@lru_cache(maxsize=50_000)
def _searched(line: bytes, idn: str | None) -> str:
    return " ".join(title_words(f"{line.decode('utf-8', 'surrogatepass')} {idn or ''}"))


@cache
def _title_pattern(profile: Profile, format: Format) -> re.Pattern[bytes]:
    tags = (re.escape(format.own_tag(tag, profile)) for tag in profile.tags_with("title", "name"))
    return re.compile(f"\n(?:{'|'.join(tags)}) (.*)".encode())
