/** Colours for rule files, forward and printed. Only frjlog says whether one is right. */

import { StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tagHighlighter, tags } from "@lezer/highlight";

const TOKENS: [RegExp, string | null][] = [
  [/^(?:%|\/\/).*/, "comment"],
  [/^(?:"[^"]*"|“[^”]*”)/, "string"],
  [/^\.[A-Za-z][\w-]*/, "keyword"],
  [/^(?:rule|world|cluster|for|if|not|in)(?![\p{L}\p{N}_'])/u, "keyword"],
  [/^(?:\$\w+|[0-9]+|[⊥⊤∅])/, "atom"],
  [/^\p{Ll}[\p{L}\p{N}_']*(?=\()/u, "typeName"],
  [/^[\p{L}_][\p{L}\p{N}_']*/u, null],
  [/^(?:[-─—━]{3,}|:-|[⇒⊢⟹](?:_\w+)?|[-+&|~!<=>→⊃∧∨¬□◇↔∈∉⊆∪∩])/, "operator"],
];

const language = StreamLanguage.define<{ inComment: boolean }>({
  startState: () => ({ inComment: false }),
  token(stream, state) {
    if (state.inComment || stream.match("/*")) {
      state.inComment = !stream.match(/^.*?\*\//);
      if (state.inComment) stream.skipToEnd();
      return "comment";
    }
    const token = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!token) stream.next();
    return token ? token[1] : null;
  },
  languageData: { commentTokens: { line: "%" } },
});

const names = ["comment", "string", "keyword", "atom", "typeName", "operator"] as const;
const classes = tagHighlighter(names.map((name) => ({ tag: tags[name], class: `token-${name}` })));

export const ruleFile = [language, syntaxHighlighting(classes)];
