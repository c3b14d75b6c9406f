/** Puts the page together. All logic is frjlog's, in the worker. */

import { Answers } from "./answers";
import { BLANK, examples, version, wheels } from "./catalogue";
import { button, element, save, showText } from "./dom";
import { Form } from "./form";
import { readLink, writeLink } from "./link";
import type { Question } from "./protocol";
import { Prover } from "./prover";
import { Task } from "./task";

const PAUSE = 300; // Milliseconds without typing, after which the text is checked and the link is written.
const notice = element("notice", HTMLElement);
const state = element("state", HTMLElement);
let pause: number | undefined;

const prover = new Prover(wheels, (now, message = "") => {
  state.dataset.state = now;
  state.textContent = {
    loading: "Loading the prover…",
    ready: `frjlog ${version} runs in your browser`,
    failed: `The prover failed: ${message}`,
  }[now];
});
const form = new Form(edited, () => void answers.decide());
const answers = new Answers(form, prover);

async function updateLink(): Promise<void> {
  clearTimeout(pause);
  history.replaceState(null, "", await writeLink(form.question));
}

function edited(): void {
  answers.markStale();
  clearTimeout(pause);
  pause = setTimeout(() => {
    void updateLink();
    void answers.check();
  }, PAUSE);
}

function show(question: Question): void {
  clearTimeout(pause);
  form.question = question;
  answers.clear();
  void answers.check(); // First, or the figure would wait for a long search.
  if (question.formula.trim()) void answers.decide();
}

async function followLink(): Promise<void> {
  showText(notice, "");
  try {
    show(await readLink(location.hash));
  } catch (error) {
    showText(notice, `This link cannot be read: ${(error as Error).message.slice(0, 200)}.`);
    show(BLANK);
  }
}

/** A new entry in the history, so that the back button returns to the user's own work. */
async function showExample(example: Partial<Question>): Promise<void> {
  if (notice.hidden) await updateLink();
  history.pushState(null, "", await writeLink({ ...BLANK, ...example }));
  await followLink();
}

async function copyLink(): Promise<void> {
  await updateLink();
  const copied = element("copied", HTMLElement);
  try {
    await navigator.clipboard.writeText(location.href);
    copied.textContent = "Copied.";
  } catch {
    copied.textContent = "Copy it from the address bar.";
  }
  setTimeout(() => (copied.textContent = ""), 4000);
}

for (const [title, group] of Object.entries(examples)) {
  const row = Object.assign(document.createElement("div"), { className: "row", role: "group", ariaLabel: title });
  row.append(Object.assign(document.createElement("span"), { textContent: title }));
  row.append(...Object.entries(group).map(([label, example]) => button(label, () => showExample(example))));
  element("examples", HTMLElement).append(row);
}
const actions: Record<string, () => unknown> = {
  decide: () => answers.decide(),
  audit: () => answers.audit(Number(element("count", HTMLSelectElement).value)),
  "copy-link": copyLink,
  "save-figure": () => answers.saveFigure(),
  "save-rules": () => {
    save("mine.dl", form.rules.text);
  },
};
for (const [id, action] of Object.entries(actions)) element(id, HTMLButtonElement).onclick = action;
addEventListener("keydown", ({ key }) => {
  if (key === "Escape") Task.stop();
});
addEventListener("hashchange", () => void followLink());
void followLink();
