"""This module writes to standard output and standard error, whatever their encoding."""

import codecs
import errno
import io
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import BinaryIO, TextIO

from picalint.engine.rule import SEVERITY_NAMES, Severity
from picalint.errors import about, reason_of
from picalint.messages import Text
from picalint.reports.terminal import SEVERITY_COLOURS, inert, paint

_PIECES_PER_WRITE = 500
_SECONDS_BEFORE_PROGRESS = 1.0
_CHECKING = Text("Checking", "Prüfe")
_UNWRITABLE = Text("can't be written ({reason})", "ist nicht schreibbar ({reason})")


class Console:
    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.quiet = False
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding=_encoding_for(stream), errors="backslashreplace")

    def note(self, text: Text) -> None:
        if not self.quiet:
            self._tell(text.get(self.lang))

    def warn(self, text: Text) -> None:
        """Say that a result holds less than was asked for. `--quiet` doesn't silence this."""
        self._tell(text.get(self.lang))

    def error(self, text: Text, program: str = "picalint") -> None:
        label = paint(
            SEVERITY_NAMES[Severity.ERROR].get(self.lang),
            SEVERITY_COLOURS[Severity.ERROR],
            wants_colour(sys.stderr),
        )
        self._tell(f"{program}: {label}: {text.get(self.lang)}")

    def _tell(self, line: str) -> None:
        with suppress(OSError):
            print(inert(line), file=sys.stderr, flush=True)

    @contextmanager
    def progress(self, title: Text = _CHECKING) -> Iterator[Callable[[float], None] | None]:
        """Yield a function that moves a bar, which a terminal shows once a run has been long."""
        if self.quiet or not sys.stderr or not sys.stderr.isatty():
            yield None
            return
        started = time.monotonic()
        updates: list[Callable[[float], None]] = []
        with ExitStack() as stack:

            def advance(share: float) -> None:
                if not updates and time.monotonic() - started > _SECONDS_BEFORE_PROGRESS:
                    updates.append(self._start_bar(stack, title))
                for update in updates:
                    update(share)

            yield advance

    def _start_bar(self, stack: ExitStack, title: Text) -> Callable[[float], None]:
        from rich.console import Console as RichConsole
        from rich.progress import Progress

        bar = Progress(console=RichConsole(stderr=True), transient=True, redirect_stdout=False)
        task = stack.enter_context(bar).add_task(title.get(self.lang), total=1)
        return lambda share: bar.update(task, completed=share)


def _encoding_for(stream: TextIO) -> str:
    """Choose UTF-8 for a pipe or a file, for which Windows would take its old code page."""
    is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    return stream.encoding if is_chosen else "utf-8"


def wants_colour(stream: TextIO | None) -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb" or not stream:
        return False
    # The old Windows console prints escape codes instead of obeying them.
    obeys = sys.platform != "win32" or "WT_SESSION" in os.environ or "TERM_PROGRAM" in os.environ
    return bool(os.environ.get("FORCE_COLOR")) or (obeys and stream.isatty())


def encoding_of(stream: TextIO | None) -> str:
    return codecs.lookup(stream.encoding).name if stream and stream.encoding else "utf-8"


@contextmanager
def opened(path: str | None, stream: TextIO | None = None) -> Iterator[BinaryIO]:
    """Open the output file, or else the stream, whose reader may leave early as `head` does."""
    stream = stream or sys.stdout
    try:
        if path or not stream:
            os.makedirs(os.path.dirname(path or "") or ".", exist_ok=True)
            with open(path or os.devnull, "wb") as file:
                yield file
        else:
            yield stream.buffer
            stream.buffer.flush()
    except OSError as error:
        if not path and stream:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # Windows reports a closed pipe as an invalid argument.
        if path or error.errno not in (errno.EPIPE, errno.EINVAL):
            raise about(
                path or "stdout", _UNWRITABLE.format(reason=reason_of(error, path))
            ) from None


def write(out: BinaryIO, pieces: Iterable[str], encoding: str = "utf-8") -> None:
    remaining = iter(pieces)
    while some := list(islice(remaining, _PIECES_PER_WRITE)):
        out.write("".join(some).encode(encoding, "backslashreplace"))
