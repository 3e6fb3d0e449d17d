"""Reading input files, and writing output so that a failure leaves an existing file as it was."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from odebridge.core.errors import OdeBridgeError
from odebridge.grammar import decode

STANDARD_STREAM = Path("-")


class FileError(OdeBridgeError):
    """A file cannot be read or written."""


def read_bytes(path: Path) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == STANDARD_STREAM else path.read_bytes()
    except OSError as error:
        raise FileError(f"cannot read {path}: {error.strerror}") from error


def read_text(path: Path) -> str:
    """In any of the encodings that Maple's files come in."""
    return decode(read_bytes(path), path.name)


@contextmanager
def output(path: Path | None) -> Iterator[TextIO]:
    """Standard output, or a file that takes the place of `path` when the block ends without an error."""
    if path is None or path == STANDARD_STREAM:
        yield sys.stdout
        return
    try:
        is_device = path.exists() and not path.is_file()
        with path.open("w", encoding="utf-8") if is_device else _replacing(path.resolve()) as stream:
            yield stream
    except OSError as error:
        raise FileError(f"cannot write {path}: {error.strerror}") from error


def write_bytes(path: Path, data: bytes) -> None:
    with output(path) as stream:
        stream.buffer.write(data)


@contextmanager
def _replacing(path: Path) -> Iterator[TextIO]:
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with draft.open("w", encoding="utf-8", newline="\n") as stream:
            yield stream
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
