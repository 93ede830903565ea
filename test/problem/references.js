// Answers to the hard flows by methods that share nothing with the solver.

/** Linear between points in order. */
function polyline(xs, values) {
  return (x) => {
    const after = xs.findIndex((point) => point > x);
    const i = after < 0 ? xs.length - 1 : Math.max(1, after);
    return values[i - 1] + ((values[i] - values[i - 1]) * (x - xs[i - 1])) / (xs[i] - xs[i - 1]);
  };
}

/**
 * The density at `time` by Godunov's scheme in cells that move with the gas, with an acoustic Riemann solver, for gamma
 * = 1.4. The two ends keep their initial speeds. With `radial`, x is the distance from an axis.
 */
export function lagrangianDensity({ span: [low, high], cells, time, initial, radial = false }) {
  const gamma = 1.4;
  const x = Float64Array.from({ length: cells + 1 }, (_, i) => low + (i / cells) * (high - low));
  const area = (i) => (radial ? x[i] : 1);
  const volumeOf = (i) => ((x[i + 1] - x[i]) * (area(i) + area(i + 1))) / 2;
  const centres = () => x.subarray(1).map((edge, i) => (edge + x[i]) / 2);
  const [rho, u, p] = ["rho", "u", "p"].map((name) => centres().map((centre) => initial(centre)[name] ?? 0));
  const mass = rho.map((density, i) => density * volumeOf(i));
  const energy = p.map((pressure, i) => pressure / ((gamma - 1) * rho[i]) + u[i] ** 2 / 2);
  const [impedance, faceU, faceP] = [new Float64Array(cells), new Float64Array(cells + 1), new Float64Array(cells + 1)];
  [faceU[0], faceU[cells]] = [u[0], u[cells - 1]];

  function solveFaces() {
    let dt = Infinity;
    for (let i = 0; i < cells; i++) impedance[i] = Math.sqrt(gamma * p[i] * rho[i]);
    for (let i = 1; i < cells; i++) {
      // A shock is stiffer than a sound wave.
      const squeeze = ((gamma + 1) / 4) * Math.max(0, u[i - 1] - u[i]);
      const left = impedance[i - 1] + rho[i - 1] * squeeze;
      const right = impedance[i] + rho[i] * squeeze;
      faceU[i] = (left * u[i - 1] + right * u[i] + p[i - 1] - p[i]) / (left + right);
      faceP[i] = p[i] + right * (faceU[i] - u[i]);
      dt = Math.min(dt, (0.8 * rho[i] * (x[i + 1] - x[i])) / Math.max(left, right));
    }
    [faceP[0], faceP[cells]] = [p[0], p[cells - 1]];
    return dt;
  }

  function advance(dt) {
    for (let i = 0; i < cells; i++) {
      u[i] -= (dt * (area(i + 1) * (faceP[i + 1] - p[i]) - area(i) * (faceP[i] - p[i]))) / mass[i];
      energy[i] -= (dt * (area(i + 1) * faceP[i + 1] * faceU[i + 1] - area(i) * faceP[i] * faceU[i])) / mass[i];
    }
    for (let i = 0; i <= cells; i++) x[i] += dt * faceU[i];
    for (let i = 0; i < cells; i++) {
      rho[i] = mass[i] / volumeOf(i);
      p[i] = (gamma - 1) * rho[i] * (energy[i] - (u[i] * u[i]) / 2);
    }
  }

  for (let left = time; left > 0; ) {
    const dt = Math.min(solveFaces(), left);
    advance(dt);
    left -= dt;
  }
  return polyline(centres(), rho);
}

/** One step of the classical Runge-Kutta method for y' = slope(s, y). */
function rungeKutta(slope, s, y, h) {
  const moved = (k, by) => y.map((value, i) => value + by * k[i]);
  const k1 = slope(s, y);
  const k2 = slope(s + h / 2, moved(k1, h / 2));
  const k3 = slope(s + h / 2, moved(k2, h / 2));
  const k4 = slope(s + h, moved(k3, h));
  return y.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
}

/**
 * Sedov's cylindrical blast in gas of unit density. With the shock at R ~ sqrt(t), s = r / R, u = R' f(s), rho = g(s)
 * and p = R'^2 h(s), the Euler equations become ordinary ones. They are integrated inward from the strong shock, with
 * the energy.
 */
export function sedovBlast({ gamma, energy, time }) {
  const slope = (s, [f, g, h]) => {
    const w = f - s;
    const df = ((h / g) * ((gamma * f) / s - 2) + f * w) / (w * w - (gamma * h) / g);
    const spread = df + f / s;
    return [df, (-g * spread) / w, (h * (2 - gamma * spread)) / w, -((g * f * f) / 2 + h / (gamma - 1)) * s];
  };
  const steps = 1000;
  const rows = [[2 / (gamma + 1), (gamma + 1) / (gamma - 1), 2 / (gamma + 1), 0]];
  for (let k = steps; k > steps / 10; k--) rows.unshift(rungeKutta(slope, k / steps, rows[0], -1 / steps));
  // Inside s = 0.1 the pressure is uniform and the gas all but weightless.
  const integral = rows[0][3] + (rows[0][2] / (gamma - 1)) * 0.005;
  const radius = ((2 * energy * time ** 2) / (Math.PI * integral)) ** 0.25;
  const radii = rows.map((_, k) => radius * (0.1 + k / steps));
  const profile = (column, scale) =>
    polyline(
      radii,
      rows.map((row) => row[column] * scale),
    );
  const speed = radius / (2 * time);
  return { radius, u: profile(0, speed), rho: profile(1, 1), p: profile(2, speed ** 2) };
}

/**
 * The angle between the wedge and the triple point's path, by von Neumann's three-shock theory. The Mach stem meets the
 * triple point at `lean` from the normal to the wedge, with its foot ahead.
 */
export function triplePointAngle({ gamma, mach, wedge, lean }) {
  const shock = (upstream, angle) => {
    const normal = (upstream * Math.sin(angle)) ** 2;
    const pressure = 1 + ((2 * gamma) / (gamma + 1)) * (normal - 1);
    const compression = ((gamma + 1) * normal) / ((gamma - 1) * normal + 2);
    const behind = Math.atan(Math.tan(angle) / compression);
    const downstream = Math.sqrt(normal / (pressure * compression)) / Math.sin(behind);
    return { pressure, turn: angle - behind, downstream };
  };
  // The gas through two shocks and the gas through the stem end with one pressure and one direction.
  const mismatch = (path) => {
    const upstream = mach / Math.cos(wedge + path);
    const [incident, stem] = [shock(upstream, Math.PI / 2 - wedge - path), shock(upstream, Math.PI / 2 - path + lean)];
    const normal = 1 + ((stem.pressure / incident.pressure - 1) * (gamma + 1)) / (2 * gamma);
    const reflected = shock(incident.downstream, Math.asin(Math.sqrt(normal) / incident.downstream));
    return incident.turn - reflected.turn - stem.turn;
  };
  let [low, high] = [0.05, 0.25];
  while (high - low > 1e-9) {
    const middle = (low + high) / 2;
    if (mismatch(middle) > 0) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * By how much the mean of rho v^2 grows in McNally's shear layers, from the linearised Euler equations for one
 * wavenumber in x, with fourth-order differences in y. The unknowns are the real and imaginary parts of u, v and p.
 */
function growthOnGrid(time, points) {
  const [k, stiffness, width] = [4 * Math.PI, (5 / 3) * 2.5, 0.025];
  const depths = Array.from({ length: points }, (_, j) => (j + 0.5) / points - 0.5).map((y) => [
    0.25 - Math.abs(y),
    Math.sign(y),
  ]);
  const tails = depths.map(([depth]) => Math.exp(-Math.abs(depth) / width) / 2);
  const rho = tails.map((tail, j) => (depths[j][0] < 0 ? 1 + tail : 2 - tail));
  const shear = tails.map((tail, j) => (depths[j][1] * tail) / width);
  const slope = (_, q) => {
    const at = (row, j) => q[row * points + ((j + points) % points)];
    const dy = (row, j) => ((8 * (at(row, j + 1) - at(row, j - 1)) - at(row, j + 2) + at(row, j - 2)) * points) / 12;
    const dx = (row, j) => (row % 2 ? k * at(row - 1, j) : -k * at(row + 1, j));
    const rates = new Float64Array(q.length);
    for (let j = 0; j < points; j++) {
      const flow = 1.5 - rho[j];
      for (let part = 0; part < 2; part++) {
        const [u, v, p] = [part, 2 + part, 4 + part];
        rates[u * points + j] = -flow * dx(u, j) - shear[j] * at(v, j) - dx(p, j) / rho[j];
        rates[v * points + j] = -flow * dx(v, j) - dy(p, j) / rho[j];
        rates[p * points + j] = -flow * dx(p, j) - stiffness * (dx(u, j) + dy(v, j));
      }
    }
    return rates;
  };
  const energyOf = (q) =>
    rho.reduce((sum, density, j) => sum + density * (q[2 * points + j] ** 2 + q[3 * points + j] ** 2), 0);
  const start = new Float64Array(6 * points).fill(1, 2 * points, 3 * points);
  const steps = Math.ceil(2 * time * points);
  let q = start;
  for (let step = 0; step < steps; step++) q = rungeKutta(slope, 0, q, time / steps);
  return energyOf(q) / energyOf(start);
}

/** The kink in the shear limits `growthOnGrid` to second order, so two grids are extrapolated. */
export const shearLayerGrowth = (time) => (4 * growthOnGrid(time, 200) - growthOnGrid(time, 100)) / 3;
