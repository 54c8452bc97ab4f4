"""This module defines the one exception that picalint raises for faults that a user can mend."""

import errno
import sys

from picalint.messages import Text, printable, verbatim

_GERMAN_REASONS = {
    errno.ENOENT: "Datei oder Ordner nicht gefunden",
    errno.EACCES: "keine Berechtigung",
    errno.ENOSPC: "kein Platz auf dem Datenträger",
    errno.EPERM: "nicht erlaubt",
    errno.EISDIR: "das ist ein Ordner",
    errno.ENOTDIR: "ein Teil des Pfads ist kein Ordner",
    errno.EEXIST: "der Name ist schon vergeben",
    errno.EINVAL: "ungültiger Name oder Wert",
    errno.ENAMETOOLONG: "der Name ist zu lang",
    errno.ELOOP: "symbolische Links im Kreis",
    errno.EROFS: "der Datenträger ist schreibgeschützt",
    errno.EFBIG: "die Datei ist zu groß",
    errno.EIO: "Fehler des Datenträgers",
}
_HELD_OPEN = Text(
    "another program has it open; close it there and run again",
    "ein anderes Programm hat die Datei geöffnet; dort schließen und erneut ausführen",
)
_SHARING_VIOLATION = 32


class PicalintError(Exception):
    """The usage or the configuration is wrong, or a file can't be read or written."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.en


def about(path: str, cause: Text) -> PicalintError:
    """Return an error that names the file it is about."""
    return PicalintError(
        Text("{path}: {cause}", "{path}: {cause}").format(path=verbatim(path), cause=cause)
    )


def with_count(first: PicalintError, count: int) -> PicalintError:
    """Return one error that stands for `count` faults, of which it names the first."""
    if count == 1:
        return first
    message = Text("{cause} (the first of {count} faults)", "{cause} (erster von {count} Fehlern)")
    return PicalintError(message.format(cause=first.text, count=count))


def reason_of(error: OSError, path: str | None = None) -> Text:
    if path and isinstance(error, PermissionError) and _is_held_open(path):
        return _HELD_OPEN
    english = error.strerror or str(error)
    return Text(printable(english), _GERMAN_REASONS.get(error.errno or 0, printable(english)))


def _is_held_open(path: str) -> bool:
    """Return whether another program holds the file, for which Windows says `access denied` too."""
    if sys.platform == "win32":
        import _winapi

        try:
            reading, existing = _winapi.GENERIC_READ, _winapi.OPEN_EXISTING
            _winapi.CloseHandle(_winapi.CreateFile(path, reading, 0, 0, existing, 0, 0))
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


def unreadable(path: str, error: OSError) -> PicalintError:
    cause = Text("can't be read ({reason})", "ist nicht lesbar ({reason})")
    return about(path, cause.format(reason=reason_of(error, path)))


def unwritable(path: str, error: OSError) -> PicalintError:
    cause = Text(
        "can't be written ({reason}); left as it was",
        "ist nicht schreibbar ({reason}); bleibt unverändert",
    )
    return about(path, cause.format(reason=reason_of(error, path)))
