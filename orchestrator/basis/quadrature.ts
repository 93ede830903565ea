export interface Quadrature {
  /** Ascending, on [0, 1]. */
  nodes: Float64Array;
  /** They sum to 1. */
  weights: Float64Array;
  /** The nodes minus 1/2. They are exactly antisymmetric. */
  offsets: Float64Array;
}

/** The Legendre polynomial of this degree at z in [-1, 1], by Bonnet's recurrence. */
export function legendre(degree: number, z: number): number {
  let previous = 0;
  let value = 1;
  for (let k = 0; k < degree; k++) [previous, value] = [value, ((2 * k + 1) * z * value - k * previous) / (k + 1)];
  return value;
}

/** The Gauss–Legendre rule with this many points, by Newton's method. */
export function gaussLegendre(points: number): Quadrature {
  const offsets = new Float64Array(points);
  const weights = new Float64Array(points);
  const slope = (z: number): number => (points * (legendre(points - 1, z) - z * legendre(points, z))) / (1 - z * z);
  for (let i = 0; 2 * i < points; i++) {
    // The guess is rounded so that the nodes' last bits do not depend on the runtime's cosine.
    let z = 2 * i + 1 === points ? 0 : Math.round(1e4 * Math.cos((Math.PI * (i + 0.75)) / (points + 0.5))) / 1e4;
    for (let iteration = 0; iteration < 10; iteration++) z -= legendre(points, z) / slope(z);
    offsets[i] = -z / 2;
    offsets[points - 1 - i] = z / 2;
    weights[i] = weights[points - 1 - i] = 1 / ((1 - z * z) * slope(z) * slope(z));
  }
  return { nodes: offsets.map((offset) => 0.5 + offset), weights, offsets };
}
