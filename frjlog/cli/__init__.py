"""The command line: thin click commands over the API."""

import gc
import os
import sys


def _run(arguments: list[str]) -> int:
    if arguments[:1] == ["decide"]:
        from .._api.functions import decide_aloud
        from .answering import answer
        from .failures import exit_code
        from .plain import decide_settings

        if settings := decide_settings(arguments):
            return exit_code(lambda: answer(decide_aloud, **settings), own_process=True)
    from .program import run

    return run(arguments, own_process=True)


def main() -> None:
    """The `frjlog` program."""
    gc.disable()  # Imports make no garbage.
    try:
        status = _run(sys.argv[1:])
    except KeyboardInterrupt:
        status = 130
    # All output is flushed. Freeing what a large search made, object by object, could take seconds.
    os._exit(status)
