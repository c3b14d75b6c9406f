/** The controls that hold the question. */

import { insertNewline } from "@codemirror/commands";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { logics, shipped } from "./catalogue";
import { element } from "./dom";
import { Editor } from "./editor";
import { ruleFile } from "./highlighting";
import type { Question } from "./protocol";

export class Form {
  readonly formula: Editor;
  readonly axiom: Editor;
  readonly rules: Editor;
  readonly #logic = element("logic", HTMLSelectElement);
  readonly #name = element("rule-set", HTMLSelectElement);
  readonly #reset = element("reset", HTMLButtonElement);
  /** Edits that wait while another rule set is looked at. */
  readonly #drafts = new Map<string, string>();

  constructor(onChange: () => void, onSubmit: () => void) {
    const onEdit = () => {
      this.#noteDraft();
      onChange();
    };
    const submit = () => {
      onSubmit();
      return true;
    };
    const anywhere = keymap.of([{ key: "Mod-Enter", run: submit }]);
    const line = [EditorView.lineWrapping, anywhere, keymap.of([{ key: "Enter", run: submit, shift: insertNewline }])];
    const field = (id: string, label: string, hint: string) =>
      new Editor({ id, label, source: `<${id}>`, onEdit, extensions: [line, placeholder(hint)] });
    this.formula = field("formula", "Formula", "~~p -> p");
    this.axiom = field("axiom", "Further axiom scheme", "none");
    const extensions = [lineNumbers(), EditorView.lineWrapping, ruleFile, anywhere];
    this.rules = new Editor({ id: "rules", label: "Rule file", source: "mine.dl", onEdit, extensions });

    for (const [label, names] of Object.entries(logics)) {
      const group = Object.assign(document.createElement("optgroup"), { label });
      group.append(...names.map((name) => new Option(name)));
      this.#logic.append(group);
    }
    for (const [name, text] of shipped) {
      this.#name.append(new Option(`${name}: ${/^% *(.*?)[.:,]? *$/m.exec(text)?.[1] ?? ""}`, name));
    }
    this.#logic.onchange = onChange;
    this.#name.onchange = () => {
      const rules = this.#name.value;
      this.question = { ...this.question, logic: "", rules, text: this.#drafts.get(rules) ?? null };
      onChange();
    };
    this.#reset.onclick = () => {
      this.rules.text = this.#original;
      this.rules.focus();
      onEdit();
    };
  }

  get #original(): string {
    return shipped.get(this.#name.value) ?? "";
  }

  get question(): Question {
    const [formula, axiom, text] = [this.formula.text, this.axiom.text, this.rules.text];
    const [logic, rules] = [this.#logic.value, this.#name.value];
    return { formula, logic, axiom, rules, text: text === this.#original ? null : text };
  }

  set question({ formula, logic, axiom, rules, text }: Question) {
    // A link may name any logic that --logic takes.
    if (![...this.#logic.options].some(({ value }) => value === logic)) this.#logic.append(new Option(logic, logic));
    this.#logic.value = logic;
    this.#name.value = rules;
    this.formula.text = formula;
    this.axiom.text = axiom;
    this.rules.text = text ?? this.#original;
    this.#reset.hidden = this.question.text === null;
  }

  #noteDraft(): void {
    const { rules, text } = this.question;
    if (text === null) this.#drafts.delete(rules);
    else this.#drafts.set(rules, text);
    this.#reset.hidden = text === null;
  }

  /** Shows an error under the editor that it is about, if there is one. */
  place(message: string): boolean {
    const editor = [this.formula, this.axiom, this.rules].find((each) => each.isNamedIn(message));
    editor?.report(message);
    return editor !== undefined;
  }
}
