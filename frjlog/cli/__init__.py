"""The command line: thin click commands over the API."""

import gc
import os
import sys


def main() -> None:
    """The `frjlog` program."""
    gc.disable()  # Imports make no garbage.
    try:
        from .program import run

        status = run(sys.argv[1:], own_process=True)
    except KeyboardInterrupt:
        status = 130
    # All output is flushed. Freeing what a large search made, object by object, could take seconds.
    os._exit(status)
