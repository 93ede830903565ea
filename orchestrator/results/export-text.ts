/** A user's text on one line, without the characters that XML forbids or that a terminal obeys. */
export function plainText(text: string): string {
  return String(text)
    .replace(/[\t\n\r\u2028\u2029]+/g, " ")
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "\uFFFD");
}

/** For an XML attribute or element. Unlike `plainText` it keeps tabs and line ends, so a file's name survives. */
export function xmlText(text: string): string {
  return plainText(text.replace(/[&<>"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`));
}

/** A CSV field that a spreadsheet shows as text, and never computes. */
export function csvText(text: string): string {
  const inert = plainText(text).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A line of CSV with all digits. Large numbers get an exponent, or pandas would read them as integers and overflow. */
export function csvLine(values: ArrayLike<number>): string {
  let line = "";
  for (let k = 0; k < values.length; k++) {
    line += `${k ? "," : ""}${Math.abs(values[k]) >= 1e9 ? values[k].toExponential() : values[k]}`;
  }
  return `${line}\n`;
}
