import { readFileSync } from "node:fs";
import { packagePath } from "../../orchestrator/paths.js";

export const pageText = (page) => readFileSync(packagePath("docs", page), "utf8");

/** A page's fenced blocks in the given languages, in order. */
export function blocksOf(page, ...languages) {
  const blocks = [...pageText(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, text]) => ({
    language,
    text,
  }));
  return blocks.filter(({ language }) => languages.includes(language));
}
