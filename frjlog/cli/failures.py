"""What becomes of each kind of failure."""

import gc
import os
import signal
import sys
from collections.abc import Callable

from ..runtime import process
from ..runtime.limits import LimitReached
from ..syntax.source import InputError
from .output import BAD_INPUT, INTERNAL_ERROR, LIMIT, say


def exit_code(command: Callable[[], int], own_process: bool) -> int:
    if own_process:
        gc.set_threshold(*process.LAZY_COLLECTION)
        gc.freeze()
        gc.enable()
        process.abandoned = []
        sys.unraisablehook = lambda _: None  # Ctrl-C may arrive inside a finaliser, and is then lost, but no error.
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # To clean up as after Ctrl-C.
    try:
        return command()
    except InputError as error:
        say(str(error))
        return BAD_INPUT
    except LimitReached as limit:
        process.abandon(limit)
        say(f"unknown ({limit.reason}): the {'time' if limit.reason == 'timeout' else 'memory'} limit was reached")
        return LIMIT
    except KeyboardInterrupt as abort:
        process.abandon(abort)
        say("interrupted")
        return 130
    except SystemExit as stop:  # From shell completion, or a closed pipe.
        return int(stop.code or 0)
    except OSError as error:
        say(f"error: {error.strerror or error}{f': {os.fsdecode(error.filename)}' if error.filename else ''}")
        return BAD_INPUT
    except MemoryError:
        say("unknown (memory): the machine has no more")
        return LIMIT
    except Exception as error:
        if not own_process:
            raise
        # Python's own exit code would be 1, which says something about the formula.
        say(f"internal error, please report it: {type(error).__name__}: {error}")
        return INTERNAL_ERROR
