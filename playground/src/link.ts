/** A question as the part of a link after "#", which no server sees. Links in papers must keep working. */

import { BLANK, shipped } from "./catalogue";
import type { Question } from "./protocol";

const PLAIN = ["formula", "logic", "axiom", "rules"] as const;
const MOST_BYTES = 2 ** 20; // As for a rule file.

async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const digits = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return digits.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Null if it is too large. A few kilobytes can unpack to gigabytes. */
async function unpack(packed: string): Promise<string | null> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MOST_BYTES) return null;
    text += decoder.decode(piece.value, { stream: true });
  }
  return text + decoder.decode();
}

export async function writeLink(question: Question): Promise<string> {
  const parts = new URLSearchParams();
  // The rules come first: a link that is cut short within them fails their checksum, and has no formula either.
  if (question.text !== null) parts.set("text", await pack(question.text));
  for (const key of PLAIN) if (question[key] !== BLANK[key]) parts.set(key, question[key]);
  return `#${parts.toString()}`;
}

/** Throws an error whose message is for the user. */
export async function readLink(hash: string): Promise<Question> {
  const question = { ...BLANK };
  const parts = new URLSearchParams(hash.slice(1));
  for (const [key, value] of parts) {
    const plain = PLAIN.find((known) => known === key);
    if (parts.getAll(key).length > 1) throw new Error(`it gives "${key}" twice`);
    if (plain) question[plain] = value;
    else if (key !== "text") throw new Error(`it has the unknown part "${key}"; in a formula, & is written %26`);
    else {
      question.text = await unpack(value).catch(() => {
        throw new Error("its rules are damaged or cut short");
      });
      if (question.text === null) throw new Error("its rules are larger than 1 MB, which is the limit");
    }
  }
  if (!shipped.has(question.rules)) throw new Error(`no shipped rule set is named "${question.rules}"`);
  return question;
}
