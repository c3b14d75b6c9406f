/** Small helpers for the document. */

import type { Format } from "./protocol";

export function element<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

export function button(label: string, action: () => unknown): HTMLButtonElement {
  return Object.assign(document.createElement("button"), { type: "button", textContent: label, onclick: action });
}

export function showText(target: HTMLElement, text: string): void {
  target.textContent = text;
  target.hidden = !text;
}

export const FORMATS: Record<Format, { label: string; suffix: string }> = {
  latex: { label: "LaTeX", suffix: "tex" },
  svg: { label: "SVG", suffix: "svg" },
  json: { label: "JSON", suffix: "json" },
  coq: { label: "Coq", suffix: "v" },
};

export function save(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}

/** A frame that navigates would add to the history, and so spoil the back button. A new one does not. */
export function fill(holder: HTMLElement, title: string, sandbox: string, page: string): HTMLIFrameElement {
  const frame = document.createElement("iframe");
  frame.setAttribute("sandbox", sandbox);
  frame.style.height = holder.querySelector("iframe")?.style.height ?? "";
  holder.replaceChildren(Object.assign(frame, { title, srcdoc: page }));
  return frame;
}
