/** The worker, as the page sees it: one request at a time, and a new worker after one that had to be ended. */

import type { FromWorker, Replies, Request, ToWorker } from "./protocol";

/** Why a request has no reply. Bad input is `refused`, with the message that the command line would print. */
export class NoReply extends Error {
  constructor(
    readonly reason: "refused" | "stopped" | "timeout" | "memory" | "failed",
    message = "",
  ) {
    super(message);
  }
}

export interface Terms {
  /** They count from when the prover has loaded, and takes up the request. */
  seconds: number;
  signal?: AbortSignal;
  progress?: (done: number, all: number) => void;
}

export type State = "loading" | "ready" | "failed";

export class Prover {
  #worker: Promise<Worker>;
  #last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly wheels: string[],
    private readonly onState: (state: State, message?: string) => void,
  ) {
    this.#worker = this.#start();
  }

  ask<R extends Request>(request: R, terms: Terms): Promise<Replies[R["kind"]]> {
    const turn = this.#last.then(() => this.#run(request, terms)) as Promise<Replies[R["kind"]]>;
    this.#last = turn.catch(() => undefined);
    // One that still waits for its turn is stopped at once, too.
    return new Promise((resolve, reject) => {
      terms.signal?.addEventListener("abort", () => {
        reject(new NoReply("stopped"));
      });
      turn.then(resolve, reject);
    });
  }

  #start(): Promise<Worker> {
    this.onState("loading");
    const started = new Promise<Worker>((resolve, reject) => {
      const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      const fail = (message: string) => {
        worker.terminate();
        reject(new NoReply("failed", `it could not be loaded: ${message}`));
      };
      worker.onerror = (event) => {
        fail(event.message || "worker.js is missing");
      };
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (data.kind === "ready") resolve(worker);
        else fail(data.kind === "failed" ? data.message : "out of memory");
      };
      worker.postMessage({ kind: "start", wheels: this.wheels } satisfies ToWorker);
    });
    started.then(
      () => {
        this.onState("ready");
      },
      (error: unknown) => {
        this.onState("failed", (error as Error).message);
      },
    );
    return started;
  }

  async #run(request: Request, { seconds, signal, progress }: Terms): Promise<unknown> {
    const worker = await this.#worker.catch(() => (this.#worker = this.#start()));
    if (signal?.aborted) throw new NoReply("stopped");
    return new Promise((resolve, reject) => {
      const finish = () => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
        worker.onmessage = worker.onerror = null;
      };
      const end = (reason: NoReply["reason"], message?: string) => {
        finish();
        worker.terminate();
        this.#worker = this.#start();
        reject(new NoReply(reason, message));
      };
      const stop = () => {
        end("stopped");
      };
      const timer = setTimeout(end, 1000 * seconds, "timeout");
      signal?.addEventListener("abort", stop);
      worker.onerror = (event) => {
        end("failed", event.message);
      };
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if (data.kind === "progress") progress?.(data.done, data.all);
        else if (data.kind === "memory") end("memory");
        else if (data.kind === "failed") end("failed", data.message);
        else {
          finish();
          if (data.kind === "reply") resolve(data.reply);
          else if (data.kind === "refused") reject(new NoReply("refused", data.message));
        }
      };
      worker.postMessage(request);
    });
  }
}
