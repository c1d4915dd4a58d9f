"""Rebuilds a document whenever one of its inputs is saved."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import watchfiles

from solwriter.errors import Place, SolwriterError


def _stamps(paths: Sequence[Path]) -> dict[Path, tuple[int, int]]:
    stamps = {}
    for path in paths:
        try:
            status = path.stat()
        except OSError:
            continue  # an editor may be half-way through replacing it
        if not path.is_dir():
            stamps[path] = status.st_mtime_ns, status.st_size
    return stamps


def rebuild_on_save(build: Callable[[], int], inputs: Callable[[], Sequence[Path]]) -> int:
    """Runs until Ctrl-C. A bad save is reported, and the last good output stays."""
    folders = {path if path.is_dir() else path.parent for path in inputs() if path.parent.is_dir()}
    if not folders:
        raise SolwriterError("There is no such folder to watch.", "Check the path.", Place(str(inputs()[0].parent)))
    # Stamps, not events, decide: that ignores our own output and catches a save made during a build.
    wakeups = watchfiles.watch(*folders, recursive=False, yield_on_timeout=True, rust_timeout=1000, debounce=200)
    built = None
    try:
        while True:
            if (stamps := _stamps(inputs())) != built:
                built = stamps
                try:
                    build()
                except SolwriterError as error:
                    print(error, file=sys.stderr)
                print("Watching for changes; Ctrl-C stops.", file=sys.stderr, flush=True)
            next(wakeups)
    except KeyboardInterrupt:
        return 0
