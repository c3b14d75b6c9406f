"""What a task costs beyond its work: on local workers, and on a Dask cluster on loopback. Needs the extra `cluster`.

python benchmarks/overhead.py [TASKS]
"""

import socket
import subprocess
import sys
from time import monotonic, process_time

from distributed import Client

import frjlog


def measure(count, scheduler_time=lambda: 0, **where):
    """Milliseconds per task, as the difference of a long and a short run, so that starting does not count."""
    readings = []
    for size in (200, 200, 200 + count):
        before = monotonic(), process_time(), scheduler_time()
        rows = frjlog.batch([f"p{n} -> p{n}" for n in range(size)], **where).rows
        after = monotonic(), process_time(), scheduler_time()
        assert all(row["verdict"] == "valid" for row in rows)
        readings.append([*(b - a for a, b in zip(before, after, strict=True)), sum(row["seconds"] for row in rows)])
    return [1000 * (long - short) / count for short, long in zip(*readings[1:], strict=True)]


def main(count):
    results = {"local": measure(count)}
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{probe.getsockname()[1]}"
    dask, quiet = [sys.executable, "-m", "dask"], ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [
        ["scheduler", "--host", address],
        ["worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny"],
    ]
    processes = [subprocess.Popen([*dask, *command, *quiet], stderr=subprocess.DEVNULL) for command in commands]
    try:
        with Client(address) as client:
            client.wait_for_workers(1)
            results["cluster"] = measure(count, lambda: client.run_on_scheduler(process_time), scheduler=client)
    finally:
        for process in processes:
            process.kill()
    print("ms per task, one worker:  elapsed  client CPU  scheduler CPU  work")
    for name, (elapsed, client, scheduler, work) in results.items():
        print(f"{name:24} {elapsed:8.2f} {client:11.2f} {scheduler:14.2f} {work:5.2f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 3000)
