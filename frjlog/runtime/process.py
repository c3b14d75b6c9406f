"""Settings for a process that is all ours: the command line, or a worker."""

# Thresholds for processes that are all ours: collect young objects only. A search makes millions of objects and few
# cycles, and a pass over all of them would hold up the time limit.
LAZY_COLLECTION = (100_000, 2**30, 2**30)

# Freeing the gigabytes of a stopped search takes seconds. A process that is about to exit keeps them here instead.
abandoned: list[BaseException] | None = None


def is_ours() -> bool:
    return abandoned is not None


def abandon(stop: BaseException) -> None:
    if abandoned is not None:
        abandoned.append(stop)
