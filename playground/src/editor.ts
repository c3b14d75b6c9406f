/** A text field that marks the places which frjlog's messages name. */

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap } from "@codemirror/view";
import { element, showText } from "./dom";

const PLACED = /^(\S+):(\d+):(\d+): (error|warning): (.*)$/gm;

export interface Field {
  /** Of its element. Its messages go to `ID-messages`. */
  id: string;
  label: string;
  /** What frjlog's messages call the text. */
  source: string;
  onEdit: () => void;
  extensions: Extension;
}

export class Editor {
  readonly #view: EditorView;
  readonly #messages: HTMLElement;
  readonly #source: string;

  constructor({ id, label, source, onEdit, extensions }: Field) {
    this.#messages = element(`${id}-messages`, HTMLElement);
    this.#source = source;
    this.#view = new EditorView({
      parent: element(id, HTMLElement),
      extensions: [
        extensions,
        history(),
        highlightSpecialChars(),
        keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
        EditorView.contentAttributes.of({ "aria-label": label, "aria-describedby": this.#messages.id }),
        EditorView.updateListener.of(({ transactions }) => {
          if (transactions.some((each) => each.docChanged && !each.isUserEvent("load"))) onEdit();
        }),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set text(insert: string) {
    if (insert === this.text) return;
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: false, userEvent: "load" });
    this.#view.scrollDOM.scrollTop = 0;
    this.report("");
  }

  focus(): void {
    this.#view.focus();
  }

  isNamedIn(messages: string): boolean {
    return messages.startsWith(`${this.#source}:`);
  }

  report(messages: string): void {
    showText(this.#messages, messages);
    this.#messages.classList.toggle("error", /^\S* ?error: /m.test(messages));
    const { state } = this.#view;
    const marks: Diagnostic[] = [];
    for (const [, source, row, column, severity, message] of messages.matchAll(PLACED)) {
      if (source !== this.#source || Number(row) > state.doc.lines) continue;
      const line = state.doc.line(Number(row));
      // Python counts code points, and JavaScript halves of them.
      const before = Array.from(line.text)
        .slice(0, Number(column) - 1)
        .join("");
      const word = /^(?:\.?[\p{L}\p{N}_]+|<?[-=]+>|.)/u.exec(line.text.slice(before.length))?.[0] ?? "";
      const from = line.from + before.length;
      marks.push({
        from,
        to: from + word.length,
        severity: severity === "error" ? "error" : "warning",
        message: message ?? "",
      });
    }
    this.#view.dispatch(setDiagnostics(state, marks));
  }
}
