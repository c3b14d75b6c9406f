/** What the page and the worker say to each other. bridge.py is the other end. */

/** All that a link holds. */
export interface Question {
  formula: string;
  /** Empty for the logic of the rules. */
  logic: string;
  axiom: string;
  /** A shipped rule set. */
  rules: string;
  /** Its text, if that was edited. */
  text: string | null;
}

export type Format = "latex" | "svg" | "json" | "coq";

export type Request = { question: Question } & (
  | { kind: "check" | "decide" | "figure" }
  | { kind: "export"; format: Format }
  | { kind: "audit"; count: number }
);

export interface Replies {
  /** The figure as HTML, and the messages about each editor. */
  check: { figure: string | null; rules: string; formula: string };
  decide: {
    verdict: "valid" | "invalid" | "unknown";
    reason: string | null;
    certified: boolean;
    warnings: string;
    page: string;
  };
  export: { text: string };
  figure: { text: string };
  audit: { findings: number; inconclusive: boolean; report: string; files: Partial<Record<Format, string>> };
}

export type ToWorker = Request | { kind: "start"; wheels: string[] };

export type FromWorker =
  | { kind: "ready" }
  | { kind: "progress"; done: number; all: number }
  | { kind: "reply"; reply: Replies[keyof Replies] }
  | { kind: "refused"; message: string }
  | { kind: "memory" }
  | { kind: "failed"; message: string };
