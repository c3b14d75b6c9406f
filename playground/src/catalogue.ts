/** What build.py has put into the page, and the examples. */

import { element } from "./dom";
import type { Question } from "./protocol";

interface Catalogue {
  version: string;
  wheels: string[];
  /** By family. */
  logics: Record<string, string[]>;
  /** The text of each shipped rule set, and of each file in examples/. */
  rules: Record<string, string>;
  examples: Record<string, string>;
}

const catalogue = JSON.parse(element("catalogue", HTMLScriptElement).text) as Catalogue;

export const { version, wheels, logics } = catalogue;
export const shipped = new Map(Object.entries(catalogue.rules));
export const BLANK: Question = { formula: "", logic: "", axiom: "", rules: "frj", text: null };

const file = (name: string) => catalogue.examples[name] ?? "";
const paper = (name: string) => ({
  formula: file(`${name}.txt`)
    .replace(/^%.*\n/gm, "")
    .trim(),
});

export const examples: Record<string, Record<string, Partial<Question>>> = {
  "From the paper": {
    Scott: paper("S"),
    "Anti-Scott": paper("T"),
    "Kreisel–Putnam": paper("K"),
    "Two linearities": paper("C"),
    "A valid one": paper("E"),
    "Nishimura 17": paper("N17"),
  },
  "Other logics": {
    "Peirce, classically": { formula: "((p -> q) -> p) -> p", logic: "classical" },
    "Jankov in LC": { formula: "~a | ~~a", logic: "lc" },
    "Grzegorczyk in S4": { formula: "[]([](p -> []p) -> p) -> p", logic: "s4" },
    "Löb in GL": { formula: "[]([]p -> p) -> []p", logic: "gl" },
  },
  Calculi: {
    "A proof in G4ip": { formula: "~~(p | ~p)", rules: "g4ip" },
    "A proof in G3s4": { formula: "[](p & q) -> [][]p", rules: "g3s4" },
    "An unsound rule": { formula: "p & (p -> q1 | q2) -> q1 | q2", text: file("unsound-or.dl") },
    "An incomplete rule": { formula: "p & q -> r", text: file("no-closure.dl") },
  },
};
