/** Asks the prover about the form's question, and shows what it says. */

import { button, element, fill, FORMATS, save } from "./dom";
import type { Form } from "./form";
import type { Format, Question } from "./protocol";
import { NoReply, type Prover } from "./prover";
import { secondsAllowed, Task } from "./task";

const CHECK_SECONDS = 10;
const FIGURE_STYLE = `<!DOCTYPE html><meta name="color-scheme" content="light dark">
<style>body { margin: 0; font-size: 15px } h3 { margin-top: 0 }</style>`;

const whole = (question: Question) => JSON.stringify(question);
const calculus = ({ rules, text }: Question) => JSON.stringify([rules, text]);

export class Answers {
  readonly #deciding: Task;
  readonly #auditing: Task;
  readonly #result = element("result", HTMLElement);
  readonly #figure = element("figure", HTMLElement);
  #checking = false;
  #drawn: string | null = null;

  constructor(
    private readonly form: Form,
    private readonly prover: Prover,
  ) {
    this.#deciding = new Task("decide", (message) => form.place(message));
    this.#auditing = new Task("audit", (message) => form.place(message));
    // The result's page has no access to this one, and can only say how high it is.
    addEventListener("message", ({ source, data }: MessageEvent<unknown>) => {
      const frame = this.#result.querySelector("iframe");
      if (frame && source === frame.contentWindow && typeof data === "number") frame.style.height = `${data}px`;
    });
  }

  clear(): void {
    this.#deciding.clear();
    this.#auditing.clear();
    this.markStale();
  }

  markStale(): void {
    const { question } = this.form;
    this.#deciding.compareWith(whole(question));
    this.#auditing.compareWith(calculus(question));
  }

  decide(): Promise<void> {
    const [task, { question }] = [this.#deciding, this.form];
    task.output.hidden = true;
    return task.run(whole(question), "Searching…", async (terms) => {
      const reply = await this.prover.ask({ kind: "decide", question }, terms);
      const { verdict, reason, certified } = reply;
      const remark = reason ? ` (${reason})` : certified ? ", certified" : ", not certified";
      task.say(verdict + remark, verdict === "valid" ? "good" : verdict === "invalid" ? "bad" : "neutral");
      if (whole(question) === whole(this.form.question)) {
        this.form.formula.report(reply.warnings);
        this.form.axiom.report("");
      }
      fill(this.#result, "The result", "allow-scripts", reply.page);
      offer("downloads", Object.keys(FORMATS) as Format[], (format) => this.#export(question, format));
      task.output.hidden = false;
    });
  }

  #export(question: Question, format: Format): Promise<void> {
    const asked = this.prover.ask({ kind: "export", question, format }, { seconds: secondsAllowed() });
    return download(`result.${FORMATS[format].suffix}`, asked, "download-problem");
  }

  saveFigure(): Promise<void> {
    const asked = this.prover.ask({ kind: "figure", question: this.form.question }, { seconds: secondsAllowed() });
    return download("figure.tex", asked, "figure-problem");
  }

  audit(count: number): Promise<void> {
    const [task, { question }] = [this.#auditing, this.form];
    task.output.hidden = true;
    return task.run(calculus(question), "Auditing…", async (terms) => {
      const { findings, inconclusive, report, files } = await this.prover.ask(
        { kind: "audit", question, count },
        terms,
      );
      if (findings) task.say(findings === 1 ? "1 finding" : `${findings} findings`, "bad");
      else task.say(inconclusive ? "inconclusive" : "no finding", inconclusive ? "neutral" : "good");
      element("report", HTMLElement).textContent = report;
      offer("audit-downloads", Object.keys(files) as Format[], (format) => {
        save(`audit.${FORMATS[format].suffix}`, files[format] ?? "");
      });
      task.output.hidden = false;
    });
  }

  /** Marks errors and redraws the figure. Edits that come meanwhile are checked next, all at once. */
  async check(): Promise<void> {
    if (this.#checking) return;
    this.#checking = true;
    const { question } = this.form;
    const reply = await this.prover
      .ask({ kind: "check", question }, { seconds: CHECK_SECONDS })
      .catch((error: unknown) => ({
        figure: null,
        formula: "",
        rules: `The text could not be checked (${error instanceof NoReply ? error.reason : "failed"}).`,
      }));
    this.#checking = false;
    if (whole(question) !== whole(this.form.question)) return this.check();
    // Warnings about a formula come with its verdict, and stay until it is edited.
    if (reply.formula || this.#deciding.output.hidden || this.#deciding.isStale)
      this.form.formula.report(reply.formula);
    this.form.rules.report(reply.rules);
    this.#draw(reply.figure);
  }

  #draw(figure: string | null): void {
    if (figure === null)
      this.#figure.textContent = "The figure appears when the rules have been read without an error.";
    else if (figure !== this.#drawn) {
      // No script runs in this frame. So it can be of our origin, which lets us measure it.
      const frame = fill(this.#figure, "The rules as a figure", "allow-same-origin", FIGURE_STYLE + figure);
      frame.onload = () => {
        const root = frame.contentDocument?.documentElement;
        if (root) new ResizeObserver(() => (frame.style.height = `${root.offsetHeight + 1}px`)).observe(root);
      };
    }
    this.#drawn = figure;
  }
}

function offer(id: string, formats: Format[], action: (format: Format) => unknown): void {
  element(id, HTMLElement).replaceChildren(
    ...formats.map((format) => button(FORMATS[format].label, () => action(format))),
  );
}

async function download(name: string, asked: Promise<{ text: string }>, problemId: string): Promise<void> {
  const problem = element(problemId, HTMLElement);
  problem.textContent = "";
  try {
    save(name, (await asked).text);
  } catch (error) {
    if (!(error instanceof NoReply)) throw error;
    problem.textContent = `${name} was not written: ${error.message.split("\n")[0] || error.reason}`;
  }
}
