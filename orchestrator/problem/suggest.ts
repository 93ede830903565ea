import { distance } from "fastest-levenshtein";

/** A user's text in quotes for a message, on one line and cut short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

const sortedLetters = (word: string) => [...word].sort().join("");

/** The candidate that `word` most likely stands for, if any is near. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.slice(0, 80).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length * 0.45)) + 0.5;
  for (const candidate of candidates) {
    const meant = candidate.slice(0, 80).toLowerCase();
    let edits = distance(typed, meant);
    const [short, long] = typed.length < meant.length ? [typed, meant] : [meant, typed];
    const swapped = sortedLetters(typed) === sortedLetters(meant);
    if (swapped || (short.length > 2 && long.startsWith(short))) edits = Math.min(edits, 1.25);
    if (edits < least && edits < long.length) [nearest, least] = [candidate, edits];
  }
  return nearest;
}

/** The end of a message about an unknown word: ` Did you mean "degree"?`, or nothing when no candidate is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const nearest = nearestWord(word, candidates);
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}

/** "a, b or c". */
export function listWords(words: readonly string[], conjunction = "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}
