/** A density wave in a periodic box, which moves with the gas. Its mass is 1. */
export const WAVE = {
  name: "wave",
  t_end: 0.25,
  domain: { x: [0, 1] },
  boundary: "periodic",
  initial: { rho: "1 + 0.2 * sin(2 * pi * x)", u: 1, p: 1 },
  mesh: { cells: 10, levels: 0 },
  solution: { rho: "1 + 0.2 * sin(2 * pi * (x - t))" },
};

/** An off-centre explosion in a closed box, on a mesh that adapts. Its mass is 1. */
export const BLAST_TOML = `
name = "blast"
t_end = 0.1

[domain]
x = [0, 1]
y = [0, 1]

[boundary]
left = "wall"
right = "wall"
bottom = "wall"
top = "wall"

[[initial]]
rho = 1
p = "hypot(x - 0.4, y - 0.45) < 0.15 ? 10 : 1"

[mesh]
cells = [10, 10]
levels = 2

[scheme]
degree = 2
`;
