import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ENVIRONMENT, PIGEONS

from frjlog.runtime import limits
from frjlog.runtime.limits import LimitReached, Limits


def test_a_limit_that_strikes_as_the_work_ends_never_escapes(monkeypatch):
    monkeypatch.setattr("frjlog.runtime.limits._POLL", 1e-5)
    monkeypatch.setattr("frjlog.runtime.limits._watchdog", limits._Watchdog())
    outcomes = set()
    for size in range(0, 600_000, 2000):
        try:
            outcomes.add(Limits(1e-9).run(lambda size=size: all(n >= 0 for n in range(size))))
        except LimitReached as limit:
            outcomes.add(limit.reason)
        assert sum(n for n in range(1000)) == 499_500  # A late exception would arrive here.
    assert "timeout" in outcomes


def test_ctrl_c_while_the_watchdog_starts_is_ctrl_c(monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("frjlog.runtime.limits._watchdog", limits._Watchdog())
    monkeypatch.setattr("_thread.start_new_thread", interrupted)
    with pytest.raises(KeyboardInterrupt):
        Limits().run(lambda: None)


def test_a_swallowed_limit_comes_again():
    def stubborn():
        try:
            while True:
                pass
        except BaseException:
            while True:
                pass

    with pytest.raises(LimitReached, match="timeout"):
        Limits(0.5).run(stubborn)


def test_a_limit_inside_a_finaliser_prints_nothing(monkeypatch):
    class Slow:
        def __del__(self):
            while True:
                pass

    def work():
        Slow()
        while True:
            pass

    printed = []
    monkeypatch.setattr("sys.unraisablehook", printed.append)
    with pytest.raises(LimitReached):
        Limits(0.5).run(work)
    assert (printed, sys.unraisablehook) == ([], printed.append)


def test_limits_hold_without_ctypes_or_say_that_they_cannot(monkeypatch):
    monkeypatch.setitem(sys.modules, "ctypes", None)
    script = "import sys, frjlog; sys.modules['ctypes'] = None; print(frjlog.decide(sys.argv[1], timeout=0.3).reason)"
    command = [sys.executable, "-c", script, PIGEONS]
    assert subprocess.check_output(command, env=ENVIRONMENT, timeout=60) == b"timeout\n"
    with ThreadPoolExecutor() as pool:
        assert pool.submit(Limits(0, 0).run, lambda: 1).result() == 1
        with pytest.raises(RuntimeError, match="no ctypes"):
            pool.submit(Limits().run, lambda: 1).result()
