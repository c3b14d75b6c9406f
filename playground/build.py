"""Builds the playground as static files in playground/dist, which any web host can serve. It needs npm and pip."""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from base64 import b64encode
from contextlib import suppress
from functools import partial
from hashlib import sha256
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from string import Template

HERE = Path(__file__).resolve().parent
ROOT, MODULES = HERE.parent, HERE / "node_modules"
PYODIDE = MODULES / "pyodide"


def run(*command: str | Path) -> None:
    if not (program := shutil.which(command[0])):
        sys.exit(f"error: building the playground needs {command[0]}, which comes with Node.js")
    ran = subprocess.run([program, *command[1:]], cwd=HERE, capture_output=True, text=True, check=False)
    if ran.returncode:
        sys.exit(f"{ran.stdout}{ran.stderr}error: this failed: {' '.join(map(str, command))}")


def add_wheels(folder: Path) -> None:
    """Ours; and python-sat's for WebAssembly, in the version that we pin."""
    runtime = json.loads((PYODIDE / "pyodide-lock.json").read_text("utf-8"))["info"]
    dependencies = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    solver = next(each for each in dependencies if each.startswith("python-sat"))
    target = f"--platform=pyemscripten_{runtime['abi_version']}_wasm32", f"--python-version={runtime['python']}"
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    run(sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:", *target, "-d", folder, solver)


def catalogue() -> dict[str, object]:
    """What the page offers before the prover has loaded."""
    sys.path.insert(0, str(ROOT))
    from frjlog import __version__
    from frjlog._api.choices import LOGICS, shipped_names
    from frjlog.logic.modal.frames import LOGICS as MODAL

    examples = [*(ROOT / "examples").glob("*.dl"), *(ROOT / "examples" / "paper").iterdir()]
    return {
        "version": __version__,
        "logics": {"Intuitionistic and above": [name for name in LOGICS if name not in MODAL], "Modal": list(MODAL)},
        "rules": {name: (ROOT / "rules" / f"{name}.dl").read_text("utf-8") for name in shipped_names()},
        "examples": {path.name: path.read_text("utf-8") for path in sorted(examples)},
    }


def licences() -> str:
    packages = json.loads((HERE / "package-lock.json").read_text("utf-8"))["packages"]
    parts = [
        f"frjlog\n\n{(ROOT / 'LICENSE').read_text('utf-8')}",
        "python-sat, with CaDiCaL and other solvers: see its wheel, and https://github.com/pysathq/pysat\n",
        "Pyodide: MPL-2.0, with its source at https://github.com/pyodide/pyodide. It holds CPython: PSF licence.\n",
    ]
    for name in (name for name, entry in packages.items() if name and not entry.get("dev")):
        parts += (f"{name.removeprefix('node_modules/')}\n\n{f.read_text('utf-8')}" for f in (HERE / name).glob("LIC*"))
    return "\n----\n\n".join(parts)


def build(folder: Path) -> None:
    """Into an empty folder, once `npm ci` has run."""
    assets = folder / "assets"
    run("npm", "run", "bundle", "--", f"--outdir={assets}")
    add_wheels(assets)
    for name in ("pyodide.asm.wasm", "python_stdlib.zip"):
        shutil.copy(PYODIDE / name, assets)
    # Named after its content, so that no cache mixes two builds.
    digest = sha256(b"".join(path.read_bytes() for path in sorted(assets.iterdir()))).hexdigest()
    assets = assets.rename(folder / f"assets-{digest[:10]}")
    # A result is shown by the page of `--format html`, whose script is the only inline one that may run.
    script = re.findall(r"(?s)<script>(.*?)</script>", (ROOT / "frjlog/render/html/page.html").read_text("utf-8"))[0]
    offered = catalogue() | {"wheels": sorted(path.name for path in assets.glob("*.whl"))}
    page = Template((HERE / "src" / "index.html").read_text("utf-8")).substitute(
        assets=assets.name,
        script=b64encode(sha256(script.encode()).digest()).decode(),
        catalogue=json.dumps(offered).replace("<", "\\u003c"),
    )
    (folder / "index.html").write_text(page, "utf-8")
    (folder / "licences.txt").write_text(licences(), "utf-8")


class Handler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass

    def handle(self) -> None:
        with suppress(ConnectionError):  # The stop button ends a worker in the middle of a download.
            super().handle()


def server(folder: Path, port: int) -> ThreadingHTTPServer:
    return ThreadingHTTPServer(("127.0.0.1", port), partial(Handler, directory=str(folder)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--serve", action="store_true", help="then serve them on this machine, until Ctrl-C")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes a free one")
    arguments, dist = parser.parse_args(), HERE / "dist"
    try:
        serving = server(dist, arguments.port) if arguments.serve else None
    except (OSError, OverflowError) as error:
        sys.exit(f"error: cannot serve on port {arguments.port} ({error}); choose another with --port")
    print("Building the playground...", flush=True)
    run("npm", "ci", "--ignore-scripts")
    with tempfile.TemporaryDirectory() as scratch:
        (folder := Path(scratch, "dist")).mkdir()
        build(folder)
        shutil.rmtree(dist, ignore_errors=True)
        shutil.move(folder, dist)
    print(f"It is in {dist}")
    if serving:
        print(f"Open http://127.0.0.1:{serving.server_port}/ (Ctrl-C ends this)", flush=True)
        with serving, suppress(KeyboardInterrupt):
            serving.serve_forever()


if __name__ == "__main__":
    main()
