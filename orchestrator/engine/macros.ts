// Four things that the kernels need and AssemblyScript lacks, expanded as text before it compiles them.
// They rely on the formatter's layout: a block ends at the first brace with the indentation of its opening line.

/** The most nodes along an axis. */
const MOST_COPIES = 10;
const INDICES = Array.from({ length: MOST_COPIES }, (_, index) => index);

const UNROLLED_LOOP = /^( *)for \(let (\w+) = 0; \2 < unrolled\((.+)\); \2\+\+\) \{\n([\s\S]*?)^\1\}$/gm;

/** `for (let i = 0; i < unrolled(n); i++) { … }` becomes a copy of the body for each i, a constant in its copy. */
function unroll(source: string): string {
  return source.replace(UNROLLED_LOOP, (_, indent: string, name: string, bound: string, body: string) => {
    const inner = unroll(body);
    const copy = (index: number): string =>
      `${indent}if (${index} < (${bound})) { const ${name} = ${index};\n${inner.replaceAll(`[${name}]`, `[${index}]`)}${indent}}`;
    return INDICES.map(copy).join("\n");
  });
}

const PLAIN_LOOP = /^( *)for \((let [^;\n]+); ([^;\n]+); ([^;\n)]+)\) (\{\n[\s\S]*?^\1\}|[^{\n]+;)$/gm;

/**
 * Moves each loop's test to its end. V8 hoists invariants only from code that runs before every exit of a loop:
 * with the test first, it rebuilds each constant and redoes each invariant division on every turn.
 */
function rotate(source: string): string {
  return source.replace(PLAIN_LOOP, (_, indent: string, start: string, test: string, step: string, body: string) =>
    /\bcontinue\b/.test(body)
      ? `${indent}for (${start}; ${test}; ${step}) ${rotate(body)}`
      : `${indent}{ ${start}; if (${test}) do { ${rotate(body)} ${step}; } while (${test}); }`,
  );
}

/** `const a = registers(x)` declares locals that start as x; `a[i]` takes a literal or an unrolled loop's index. */
function nameRegisters(source: string): string {
  return source
    .replace(/const (\w+) = registers\((.+)\);/g, (_, name: string, start: string) =>
      INDICES.map((index) => `let ${name}_${index} = ${start};`).join(" "),
    )
    .replace(/(\w)\[(\d)\]/g, "$1_$2");
}

/** A doc comment that ends in `@inline` inlines its function: TypeScript's tools reject the decorator there. */
function markInline(source: string): string {
  return source.replace(/@inline\s*\*\/\n/g, "*/ @inline\n");
}

export function expandMacros(source: string): string {
  return markInline(nameRegisters(rotate(unroll(source.replaceAll("\r\n", "\n")))));
}
