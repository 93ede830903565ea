import { createRequire } from "node:module";
import { LIMITS } from "../limits.js";
import { quote } from "../suggest.js";

/** The nodes of jsep's tree that an expression may hold, and one that stands for the rest. */
export type Syntax = { bracketed?: boolean } & (
  | { type: "Literal"; value: unknown }
  | { type: "Identifier"; name: string }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: "CallExpression"; callee: Syntax; arguments: Syntax[] }
  | { type: "Compound" }
);

/** What is wrong with an expression, without its text or its key. */
export class ExpressionError extends Error {}

/** The part of jsep's parser class that is used here: its typings leave the class out. */
interface JsepParser {
  expr: string;
  index: number;
  parse(): Syntax;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax | false;
  gobbleToken(): Syntax | false;
  gobbleGroup(): Syntax | false;
}

const { Jsep } = createRequire(import.meta.url)("jsep") as { Jsep: new (text: string) => JsepParser };

/**
 * Binds a power tighter than a sign, so that -x^2 is negative. A subclass leaves jsep's global operator table alone.
 */
class MathParser extends Jsep {
  private depth = 0;

  /** Each bracket passes through here twice: as a token and as the expression inside it. */
  private nested<T>(read: () => T): T {
    if (++this.depth > 2 * LIMITS.expressionNesting + 2) {
      throw new ExpressionError(`it is nested more than ${LIMITS.expressionNesting} deep, which is the limit.`);
    }
    const result = read();
    this.depth--;
    return result;
  }

  override gobbleExpression(): Syntax | false {
    return this.nested(() => super.gobbleExpression());
  }

  override gobbleToken(): Syntax | false {
    return this.nested(() => {
      const left = super.gobbleToken();
      this.gobbleSpaces();
      if (!left || this.expr[this.index] !== "^") return left;
      this.index++;
      const right = this.gobbleToken();
      if (!right) throw new ExpressionError("a power lacks its exponent.");
      return { type: "BinaryExpression", operator: "^", left, right };
    });
  }

  override gobbleGroup(): Syntax | false {
    const group = super.gobbleGroup();
    if (!group) throw new ExpressionError("a pair of brackets is empty.");
    return { ...group, bracketed: true };
  }
}

const SPELLINGS: Record<string, string> = {
  "**": "^",
  "−": "-",
  "–": "-",
  "×": "*",
  "·": "*",
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
  π: "pi",
  // jsep would read this as optional chaining.
  "?.": "? .",
};

/** Slips that jsep would pass over, or explain badly. */
const SLIPS: [RegExp, string][] = [
  [/^\s*$/, "it is empty."],
  [/^\s*[-+]?\d+,\d+(e[-+]?\d+)?\s*$/i, "write decimals with a point."],
  [/\b(and|or|not)\b/i, 'write "&&" for and, "||" for or, and "!" for not.'],
  [/(?<![<>=!])=(?!=)/, 'a lone "=" compares nothing. Write "==", "<=" or ">=".'],
  [/(^|[(,])\s*,|,\s*($|\))/, "a comma has no value beside it."],
  [/[\p{L}\d_.)]\s+[\p{L}\d_.]|\)[\p{L}\d_.]/u, 'an operator is missing. Write products with "*".'],
  [/(?<![\p{L}\d_.])[\d.]+(?![eE][-+]?\d)\s*[\p{L}(]/u, 'an operator is missing after a number, as in "2*x".'],
];

export function parseExpression(source: string): Syntax {
  if (source.length > LIMITS.expressionLength) {
    throw new ExpressionError(`it is longer than the limit of ${LIMITS.expressionLength} characters.`);
  }
  const text = source.replace(/\*\*|\?\.|[−–×·≤≥≠π]/g, (symbol) => SPELLINGS[symbol]).replace(/\s+/g, " ");
  const stray = /[^\p{L}\d_ .,()+\-*/^<>=!&|?:]/u.exec(text)?.[0];
  if (stray) {
    throw new ExpressionError(`${quote(stray)} has no meaning here.${stray === "%" ? " Write mod(a, b)." : ""}`);
  }
  const slip = SLIPS.find(([pattern]) => pattern.test(text));
  if (slip) throw new ExpressionError(slip[1]);
  try {
    return new MathParser(text).parse();
  } catch (error) {
    if (!(error instanceof Error && "description" in error)) throw error;
    throw new ExpressionError(`${error.message[0].toLowerCase()}${error.message.slice(1)}.`);
  }
}
