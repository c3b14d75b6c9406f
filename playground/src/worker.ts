/** Runs frjlog's wheel in Pyodide, away from the page. */

import { loadPyodide, type Lockfile } from "pyodide";
import { info } from "pyodide/pyodide-lock.json";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import bridge from "./bridge.py";
import type { FromWorker, ToWorker } from "./protocol";

type Answer = (request: string, progress: (done: number, all: number) => void) => string;

const MOST_BYTES = 2 ** 30;
const here = new URL(".", import.meta.url).href;
let answer: Answer | undefined;
let exhausted = false;

function send(message: FromWorker): void {
  postMessage(message);
}

function fail(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  send(exhausted ? { kind: "memory" } : { kind: "failed", message: message.trim().split("\n").at(-1) ?? "" });
}

/** Python sees a refusal to grow as a MemoryError. */
function limitMemory(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is called with its memory below
  const grow = WebAssembly.Memory.prototype.grow;
  WebAssembly.Memory.prototype.grow = function (pages) {
    exhausted = this.buffer.byteLength + pages * 2 ** 16 > MOST_BYTES;
    if (exhausted) throw new RangeError("the memory limit");
    return grow.call(this, pages);
  };
}

function found(response: Response): Response {
  if (!response.ok) throw new Error(`${response.url} gave the status ${response.status}`);
  return response;
}

/** Some hosts give .wasm files another type; and if one is missing, Pyodide would wait for ever. */
function acceptAnyHost(): void {
  const instantiate = WebAssembly.instantiateStreaming.bind(WebAssembly);
  WebAssembly.instantiateStreaming = async (source, imports) => {
    try {
      const headers = { "Content-Type": "application/wasm" };
      return await instantiate(new Response(found(await source).body, { headers }), imports);
    } catch (error) {
      fail(error);
      throw error;
    }
  };
}

async function start(wheels: string[]): Promise<void> {
  limitMemory();
  acceptAnyHost();
  const lockFileContents = { info, packages: {} } as Lockfile; // Nothing is to be fetched from Pyodide's own host.
  const [python, archives] = await Promise.all([
    loadPyodide({ indexURL: here, packageBaseUrl: here, lockFileContents, createPyodideModule, jsglobals: {} }),
    Promise.all(wheels.map(async (name) => found(await fetch(here + name)).arrayBuffer())),
  ]);
  const extractDir = python.runPython("import site; site.getsitepackages()[0]") as string;
  for (const archive of archives) python.unpackArchive(archive, "zip", { extractDir });
  answer = python.runPython(`${bridge}\nanswer`) as Answer;
  send({ kind: "ready" });
}

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "start") {
    start(data.wheels).catch(fail);
    return;
  }
  try {
    const reply = answer?.(JSON.stringify(data), (done, all) => {
      send({ kind: "progress", done, all });
    });
    send(JSON.parse(reply ?? "") as FromWorker);
  } catch (error) {
    fail(error);
  }
};
