/** Deciding or auditing, as the user sees it: a button to start, one to stop, progress, a status and an output. */

import { element } from "./dom";
import { NoReply, type Terms } from "./prover";

export type Tone = "good" | "bad" | "neutral";

const limit = element("limit", HTMLSelectElement);

export const secondsAllowed = () => Number(limit.value);

export class Task {
  /** There is one worker, so a new task ends the one before it. */
  static #running: AbortController | null = null;
  readonly output: HTMLElement;
  readonly #start: HTMLButtonElement;
  readonly #stop: HTMLButtonElement;
  readonly #progress: HTMLProgressElement;
  readonly #status: HTMLElement;
  #own: AbortController | null = null;
  /** What the output answers. */
  #subject = "";

  /** `place` shows an error beside the text that it is about, and says whether it did. */
  constructor(
    id: string,
    private readonly place: (message: string) => boolean,
  ) {
    this.output = element(`${id}-output`, HTMLElement);
    this.#start = element(id, HTMLButtonElement);
    this.#stop = element(`${id}-stop`, HTMLButtonElement);
    this.#progress = element(`${id}-progress`, HTMLProgressElement);
    this.#status = element(`${id}-status`, HTMLElement);
    this.#stop.onclick = Task.stop;
  }

  static stop = (): void => {
    Task.#running?.abort();
  };

  say(text: string, tone: Tone = "neutral"): void {
    this.#status.textContent = text;
    this.#status.dataset.tone = tone;
  }

  clear(): void {
    this.#own?.abort();
    this.#own = null;
    this.#showRunning(false);
    this.output.hidden = true;
    this.say("");
  }

  /** An answer to an earlier question must not pass for one to the present. */
  compareWith(subject: string): void {
    this.#status.parentElement?.classList.toggle("stale", this.#subject !== subject && this.#status.textContent !== "");
  }

  get isStale(): boolean {
    return this.#status.parentElement?.classList.contains("stale") ?? false;
  }

  #showRunning(running: boolean): void {
    if (!running && document.activeElement === this.#stop) this.#start.focus();
    this.#stop.hidden = this.#progress.hidden = !running;
    this.#progress.removeAttribute("value");
  }

  async run(subject: string, doing: string, work: (terms: Terms) => Promise<void>): Promise<void> {
    Task.stop();
    const own = (Task.#running = this.#own = new AbortController());
    const seconds = secondsAllowed();
    let after = "";
    const progress = (done: number, all: number) => {
      Object.assign(this.#progress, { max: all, value: done });
      after = `, after ${done.toLocaleString("en")} of ${all.toLocaleString("en")} formulas`;
    };
    this.#showRunning(true);
    this.say(doing);
    this.compareWith((this.#subject = subject));
    try {
      await work({ seconds, signal: own.signal, progress });
    } catch (error) {
      if (!(error instanceof NoReply)) throw error;
      if (this.#own === own) this.#explain(error, seconds, after);
    } finally {
      if (this.#own === own) this.#showRunning(false);
    }
  }

  #explain({ reason, message }: NoReply, seconds: number, after: string): void {
    if (reason === "refused") this.say(this.place(message) ? "There is an error, where it is marked." : message, "bad");
    else if (reason === "failed") this.say(`unknown: the prover failed: ${message}`, "bad");
    else if (reason === "timeout") this.say(`unknown (timeout): the limit of ${seconds} s was reached${after}`);
    else if (reason === "memory") this.say(`unknown (memory): the limit was reached${after}`);
    else this.say(`unknown: stopped${after}`);
  }
}
