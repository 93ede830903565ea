/** A number as it is printed in a paper, such as 2.5×10¹⁹. */
export function scientific(mantissa: number, exponent: number): string {
  const power = String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");
  return `${mantissa === 1 ? "" : `${mantissa}×`}10${power}`;
}

/** A number to five digits. */
export function short(value: number): string {
  const rounded = Number(value.toPrecision(5));
  if (rounded === 0 || (Math.abs(rounded) < 1e6 && Math.abs(rounded) >= 1e-6)) return String(rounded);
  const [mantissa, exponent] = rounded.toExponential().split("e").map(Number);
  return scientific(mantissa, exponent);
}
