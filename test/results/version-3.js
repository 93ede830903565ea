/**
 * The fixtures of version 3, and what each conserves. Both are closed, span [0, 1], and began with rho = 4 below
 * x = 0.5 and rho = 1 above. "swirl-3" is a cylinder with T = 1 and w = x. "isothermal-3" has c = 2,
 * and v = 3 in its lighter gas.
 */
export const TOTALS_OF_VERSION_3 = [
  ["swirl-3", { rho: 1.75 * Math.PI, "rho * w * x": (19 / 32) * Math.PI, energy: (1.75 / 0.4 + 19 / 64) * Math.PI }],
  ["isothermal-3", { rho: 2.5, p: 10, momentumY: 1.5 }],
];
