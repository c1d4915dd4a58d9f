"""Runs many independent tasks in a process pool, and gathers every failure instead of stopping at the first."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

from solwriter.errors import SolwriterError

Task = TypeVar("Task")
Done = TypeVar("Done")
_WORTH_A_POOL = 4


def _attempt(work: Callable[[Task], Done], task: Task) -> Done | SolwriterError:
    try:
        return work(task)
    except SolwriterError as error:
        return error


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # unwinds, so that temporary folders are removed


def _with_progress(results: Iterable[Done], count: int, label: str) -> list[Done]:
    if not sys.stderr.isatty():
        return list(results)
    from rich.console import Console
    from rich.progress import track

    return list(track(results, label, total=count, console=Console(stderr=True), transient=True))


def run_all(work: Callable[[Task], Done], tasks: Sequence[Task], label: str) -> list[Done | SolwriterError]:
    """Each task's result or error, in order."""
    workers = min(os.cpu_count() or 1, len(tasks), 8)
    if len(tasks) < _WORTH_A_POOL or workers < 2:
        return _with_progress(map(partial(_attempt, work), tasks), len(tasks), label)
    with multiprocessing.Pool(workers, _leave_interrupts_to_the_parent) as pool:
        results = pool.imap(partial(_attempt, work), tasks, chunksize=min(1 + len(tasks) // 50, 10))
        done = _with_progress(results, len(tasks), label)
        pool.close()
        pool.join()  # a worker that is terminated while it exits prints a traceback
        return done


def all_failures(errors: Sequence[SolwriterError], ending: str) -> SolwriterError:
    """One error that lists them all, each once."""
    lines = list(dict.fromkeys(map(str, errors)))
    return SolwriterError("\n".join([*lines, f"{len(lines)} fault{'s' * (len(lines) > 1)} found. {ending}"]))
