"""The playground's download, and the time from following a link to its verdict, beside the command line's.

python playground/build.py && python benchmarks/browser.py
"""

import gzip
import runpy
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from statistics import median
from time import monotonic

from playwright.sync_api import sync_playwright

BUILD = runpy.run_path(str(Path(__file__).parent.parent / "playground" / "build.py"))
DIST, RUNS = BUILD["HERE"] / "dist", 5
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def visit(context, address):
    """Seconds until the editor stands, until the first verdict, and for a second formula."""
    page, started = context.new_page(), monotonic()
    page.goto(f"{address}#formula=~~p+->+p", wait_until="commit")
    page.wait_for_selector("#formula .cm-content")
    usable = monotonic() - started
    page.wait_for_function("() => document.getElementById('decide-status').textContent.startsWith('invalid')")
    first, started = monotonic() - started, monotonic()
    page.evaluate("location.hash = 'formula=~~(p+|+~p)'")
    page.wait_for_function("() => document.getElementById('decide-status').textContent.startsWith('valid')")
    second = monotonic() - started
    page.close()
    return usable, first, second


def process():
    started = monotonic()
    subprocess.run([sys.executable, "-m", "frjlog", "decide", "~~p -> p"], stdout=subprocess.DEVNULL, check=True)
    return monotonic() - started


files = {path.name: path.read_bytes() for path in sorted(DIST.rglob("*.*")) if path.name != "licences.txt"}
early = {name: files[name] for name in ("index.html", "main.js", "style.css")}
for name, group in {"the page": early, "with the prover": files}.items():
    plain, packed = (sum(len(form(data)) for data in group.values()) / 1e6 for form in (bytes, gzip.compress))
    print(f"{name:16} {plain:5.2f} MB, {packed:5.2f} MB with gzip")

times = {"cold": [], "warm": []}
with BUILD["server"](DIST, 0) as server, sync_playwright() as playwright:
    threading.Thread(target=server.serve_forever, daemon=True).start()
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as profile:
            chromium = playwright.chromium
            context = chromium.launch_persistent_context(profile, executable_path=shutil.which("chromium"), args=QUIET)
            for visits in times.values():
                visits.append(visit(context, f"http://127.0.0.1:{server.server_port}/"))
            context.close()
    server.shutdown()
for name, visits in times.items():
    usable, first, second = map(median, zip(*visits, strict=True))
    print(f"{name}: usable after {usable:.2f} s, first verdict after {first:.2f} s, the next in {second:.2f} s")
print(f"the command line: {median(process() for _ in range(RUNS)):.2f} s")
