"""Workers are spawned processes on every system, so Windows runs the code that is tested."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from picalint.errors import PicalintError
from picalint.messages import Text
from picalint.project.plugins import load_rules
from picalint.project.resolver import Options, Resolver
from picalint.run.batches import Batch, BatchResult, scan_batch

_MOST_WORKERS = 32
_BATCHES_AHEAD = 2

_DIED = Text(
    "a worker process ended unexpectedly, perhaps for lack of memory; no file was changed."
    " Try `--jobs 1`",
    "ein Arbeitsprozess wurde unerwartet beendet, vielleicht aus Speichermangel; keine Datei wurde"
    " geändert. `--jobs 1` versuchen",
)

_resolver: Resolver


def scan_in_workers(
    batches: Iterator[Batch], resolver: Resolver, workers: int
) -> Iterator[tuple[Batch, BatchResult]]:
    """This process scans too, whenever the workers have enough to do."""
    # A spawned Python would look for modules in the working folder, which is the checked one.
    os.environ["PYTHONSAFEPATH"] = "1"
    # The threads that feed the workers must get their turn often.
    sys.setswitchinterval(0.0002)
    context = multiprocessing.get_context("spawn")
    workers = min(workers, _MOST_WORKERS)
    pool = ProcessPoolExecutor(
        workers, context, initializer=_start, initargs=(resolver.options, gc.get_threshold()[0])
    )
    pending: deque[tuple[Batch, Future[BatchResult]]] = deque()
    try:
        for batch in batches:
            if sum(not future.done() for _, future in pending) < workers * _BATCHES_AHEAD:
                future = _submit(pool, batch)
            else:
                future = Future()
                future.set_result(scan_batch(batch, resolver))
            pending.append((batch._replace(chunk=None), future))
            while pending and pending[0][1].done():
                oldest, future = pending.popleft()
                yield oldest, future.result()
        for batch, future in pending:
            yield batch, future.result()
    except (BrokenProcessPool, OSError):
        # Before Python 3.11.5, waiting for a broken pool may never end.
        pool.shutdown(wait=False, cancel_futures=True)
        raise PicalintError(_DIED) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _submit(pool: ProcessPoolExecutor, batch: Batch) -> Future[BatchResult]:
    """Workers start here. They inherit the blocked Ctrl+C, which is the main process's business."""
    if not hasattr(signal, "pthread_sigmask"):
        return pool.submit(_scan, batch)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        return pool.submit(_scan, batch)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(options: Options, collection_threshold: int) -> None:
    global _resolver
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    gc.set_threshold(collection_threshold)
    atexit.register(os._exit, 0)  # The run waits for its workers, and freeing only takes time.
    _resolver = Resolver(options, load_rules().rules)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _scan(batch: Batch) -> BatchResult:
    return scan_batch(batch, _resolver)
