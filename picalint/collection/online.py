"""This module asks the catalogues online for records, and caches their answers on disk."""

import os
import sqlite3
import time
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import replace
from urllib.parse import urlsplit

from picalint.errors import PicalintError
from picalint.messages import Text, verbatim
from picalint.profiles.sru_services import Service, sru_services
from picalint.records.identifiers import is_idn

KEEP_SECONDS = 15 * 60
"""Answers are cached only briefly, because users mend the catalogue and then check again."""
MOST_IDNS = 2000
"""No more are asked for in one go. Beyond that a dump serves better, and spares a free service."""

_BAD_URL = Text(
    "`{url}` is no address of an SRU service; it must start with https:// or http://",
    "`{url}` ist keine Adresse eines SRU-Dienstes; sie muss mit https:// oder http:// beginnen",
)
_FAILED = Text(
    "The catalogue at {host} could not be asked ({cause}). Going on without it.",
    "Der Katalog unter {host} ließ sich nicht abfragen ({cause}). Es geht ohne ihn weiter.",
)
_TOO_MANY = Text(
    "The catalogue was asked for only {most} of {count} targets. For so many, use its dump:"
    " `picalint index`.",
    "Der Katalog wurde nur nach {most} von {count} Zielen gefragt. Für so viele eignet sich sein"
    " Gesamtabzug: `picalint index`.",
)


class OnlineCatalogues:
    """This has a client for each catalogue that can be asked. A `url` replaces their addresses."""

    def __init__(self, url: str | None = None) -> None:
        self.clients = {
            name: SruClient(service if url is None else replace(service, url=url))
            for name, service in sru_services().items()
        }

    @property
    def notices(self) -> list[Text]:
        """These say why a catalogue is no longer asked."""
        notices = (client.notice for client in self.clients.values())
        return list(dict.fromkeys(filter(None, notices)))


class SruClient:
    """After one failed request it asks no more, and `notice` says why."""

    def __init__(self, service: Service, cache_folder: str | None = None) -> None:
        self.service = service
        self.host = _host_of(service.url)
        self.notice: Text | None = None
        self._cache_folder = cache_folder or _cache_folder()
        # One address may serve two catalogues, whose IDNs overlap.
        self._cache_key = f"{service.url} {service.index}"
        self._answers: dict[str, tuple[float, str | None]] = {}

    def known(self, idns: Iterable[str]) -> dict[str, str | None]:
        """Return the answers at hand: a record in PICA Plain, or none if the catalogue lacks it.

        The answer for an IDN that was given up in a merge is the record that took its place.
        """
        return {idn: self._answers[idn][1] for idn in idns if idn in self._answers}

    def fetch(self, idns: Iterable[str]) -> dict[str, str | None]:
        """Ask for what is not at hand, and return the answers. Some IDNs may have got none."""
        wanted = sorted(set(filter(is_idn, idns)))
        if unknown := self._without_fresh_answer(wanted):
            self._read_cache(unknown)
        if not self.notice and (unknown := self._without_fresh_answer(unknown)):
            self._ask(unknown)
            self._write_cache(unknown)
        return self.known(wanted)

    def _without_fresh_answer(self, idns: list[str]) -> list[str]:
        oldest = time.time() - KEEP_SECONDS
        return [idn for idn in idns if self._answers.get(idn, (0, None))[0] <= oldest]

    def _ask(self, idns: list[str]) -> None:
        from picalint.collection.sru import ask  # urllib is slow to import.

        try:
            for idn, text in ask(self.service, idns[:MOST_IDNS]):
                self._answers[idn] = (time.time(), text)
        except PicalintError as error:
            self.notice = _FAILED.format(host=verbatim(self.host), cause=error.text)
        else:
            if len(idns) > MOST_IDNS:
                self.notice = _TOO_MANY.format(most=MOST_IDNS, count=len(idns))

    def _read_cache(self, idns: list[str]) -> None:
        query = "SELECT asked, text FROM answers WHERE url = ? AND idn = ?"
        with suppress(OSError, sqlite3.Error), closing(self._open_cache()) as cache:
            for idn in idns:
                if row := cache.execute(query, (self._cache_key, idn)).fetchone():
                    self._answers[idn] = row

    def _write_cache(self, idns: list[str]) -> None:
        rows = [(self._cache_key, it, *self._answers[it]) for it in idns if it in self._answers]
        with suppress(OSError, sqlite3.Error), closing(self._open_cache()) as cache, cache:
            cache.executemany("REPLACE INTO answers VALUES (?, ?, ?, ?)", rows)

    def _open_cache(self) -> sqlite3.Connection:
        """Open the cache. One that can't be used only costs time, so its faults go unreported."""
        os.makedirs(self._cache_folder, exist_ok=True)
        path, now = os.path.join(self._cache_folder, "sru-1.sqlite"), time.time()
        cache = sqlite3.connect(path, timeout=1)
        try:
            with cache:
                cache.execute(
                    "CREATE TABLE IF NOT EXISTS answers"
                    " (url TEXT, idn TEXT, asked REAL, text TEXT, PRIMARY KEY (url, idn))"
                )
                outdated = "DELETE FROM answers WHERE asked <= ? OR asked > ?"
                cache.execute(outdated, (now - KEEP_SECONDS, now + 60))
        except sqlite3.Error as error:
            cache.close()
            if not isinstance(error, sqlite3.OperationalError):  # It is damaged, not just busy.
                os.unlink(path)
            raise
        return cache


def _host_of(url: str) -> str:
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and url.isprintable():
            return f"{parts.hostname}:{parts.port}" if parts.port else parts.hostname
    raise PicalintError(_BAD_URL.format(url=url))


def _cache_folder() -> str:
    if given := os.environ.get("PICALINT_CACHE_DIR"):
        return given
    usual = os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME")
    return os.path.join(usual or os.path.expanduser(os.path.join("~", ".cache")), "picalint")
