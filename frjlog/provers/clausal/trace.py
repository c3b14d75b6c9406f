"""The temporary file to which the solver writes its proof, through a C stream of its own."""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from typing import Any

MOST_BYTES = 2**30
_BUFFER = 2**16


class SolverFailed(Exception):
    """The SAT solver cannot go on, through no fault of the formula. The message says why."""


@cache
def _c_library() -> Any:
    """None where the stream cannot be reached. It then stays line-buffered, and its few bytes are never freed."""
    try:
        import ctypes

        library = ctypes.CDLL(None)
        library.stream_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(  # type: ignore[attr-defined]
            ("PyCapsule_GetPointer", ctypes.pythonapi)
        )
        library.ferror.argtypes = library.fclose.argtypes = [ctypes.c_void_p]
        library.setvbuf.argtypes = [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int, ctypes.c_size_t]
    except (ImportError, OSError, AttributeError, TypeError):
        return None
    return library


class Trace:
    def __init__(self, attach: Callable[[int], object], flush: Callable[[object], None]) -> None:
        """`attach` has the solver open a stream on a descriptor, and gives a capsule with it."""
        try:
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115 (it lives as long as the solver)
            self.descriptor = os.dup(self._file.fileno())  # Closing the stream closes this one.
        except OSError as error:
            raise SolverFailed(f"it has no temporary file for its trace: {error.strerror or error}") from None
        self._capsule, self._flush, self._library = attach(self.descriptor), flush, _c_library()
        self._stream = self._library and self._library.stream_of(self._capsule, None)
        if self._stream:
            self._library.setvbuf(self._stream, None, 0, _BUFFER)  # Else each line is a call to the system.

    def end(self) -> int:
        """The length so far. A trace with a gap would be read as another proof, so that is a failure."""
        self._flush(self._capsule)
        end = self._file.seek(0, os.SEEK_END)
        if self._stream and self._library.ferror(self._stream):
            raise SolverFailed(f"its trace could not be written to the folder {tempfile.gettempdir()}")
        if end > MOST_BYTES:
            raise SolverFailed(f"its trace grew beyond {MOST_BYTES // 2**20} MB")
        return end

    def lines(self, start: int = 0) -> list[bytes]:
        """In pieces, between which a limit can strike."""
        self.end()
        self._file.seek(start)
        lines = [b""]
        while piece := self._file.read(2**22):
            lines += (lines.pop() + piece).split(b"\n")
        if lines.pop():
            raise SolverFailed("its trace was cut short")
        return lines

    def close(self) -> None:
        """Only once the solver is gone."""
        if self._stream:
            self._library.fclose(self._stream)
        else:
            self._flush(self._capsule)
            os.close(self.descriptor)
        self._file.close()
