import { expect, test } from "vitest";
import { Field, integrate } from "../../orchestrator/index.js";
import { boxSolution, roundSolution } from "../analysis/flows.js";

const { PI } = Math;
const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));

test.each([
  ["a sphere", "spherical", undefined, (32 / 3) * PI, (128 / 5) * PI],
  ["a disc", "cylindrical", undefined, 4 * PI, 8 * PI],
  ["a cylinder", "cylindrical", [-1, 2], 12 * PI, 24 * PI],
])("the weights of %s give its volume and its second moment", (_, geometry, y, volume, moment) => {
  const smooth = roundSolution(geometry, y, (x) => ({ rho: 1 + x * x }));
  expect(integrate(smooth, "rho")).toBeCloseTo(volume + moment, 11);
  const limited = roundSolution(geometry, y, () => ({}), { troubled: ({ x }) => x < 1 });
  expect(integrate(limited, "rho")).toBeCloseTo(volume, 11);
  const field = new Field(limited);
  expect(field.level.reduce((sum, _, cell) => sum + field.volume(cell), 0)).toBeCloseTo(volume, 11);
  expect(limited.schema.metadata.get("aderdg.version")).toBe("2");
});

test("the subcell at the centre of a sphere weighs what a ball of its width does", () => {
  const solution = roundSolution("spherical", undefined, () => ({}), { troubled: () => true });
  expect(solution.getChild("weight").get(0) / ((4 / 3) * PI * (0.25 / 7) ** 3)).toBeCloseTo(1, 12);
});

const sheared = (x, y, z) => ({ rho: 2, u: y, v: z, w: x, p: 1 + x * y * z, dye: (x * z) / 3 });

test("a 3D table has z, w and its tracer, and integrates any expression", () => {
  const solution = boxSolution(sheared);
  expect(solution.schema.fields.map(({ name }) => name).join()).toBe(
    "t,cell,level,x,y,z,weight,rho,u,v,w,p,dye,troubled",
  );
  const integrands = ["rho", "momentumZ", "dye", "rho * dye * y", "T", "energy", (rho, u, v) => rho * u * v];
  const [pressure, kinetic] = [6 + 4.5, 8 + 18 + 2];
  expect(integrands.map((integrand) => integrate(solution, integrand))).toEqual(
    near([12, 6, 1.5, 3, pressure / 2, pressure / 0.4 + kinetic, 18], 11),
  );
  expect(() => integrate(solution, "die")).toThrow(/cannot integrate "die".*dye/);
});

test("a 3D field is its polynomials on every level, and a troubled cell's subcells", () => {
  const field = new Field(boxSolution(sheared, { troubled: ({ z }) => z > 2.5 }));
  for (const point of [
    [0.1, 0.2, 0.3],
    [0.45, 0.6, 1.4],
    [0.9, 1.7, 0.2],
    [0.2, 1.1, 2.2],
  ]) {
    const { rho, u, v, p, w, dye } = sheared(...point);
    expect([...field.stateAt(...point)]).toEqual(near([rho, u, v, p, w, dye]));
  }
  const [, u, v, , w] = field.stateAt(0.99, 0.01, 2.41);
  expect([w, u, v]).toEqual(near([0.95, 1 / 15, 2.475]));
  const cell = field.locate(0.3, 0.1, 1.2);
  expect([field.level, field.i, field.j, field.k].map((list) => list[cell])).toEqual([1, 1, 0, 3]);
  expect(() => field.at(0.5, 0.5)).toThrow("a point needs z");
});

test("a tracer stays a fraction between the nodes of a cell that holds its edge", () => {
  const field = new Field(boxSolution((x) => ({ dye: x > 0.7 ? 1 : 0 })));
  const fractions = Array.from({ length: 100 }, (_, k) => field.stateAt(k / 99, 1, 2)[5]);
  expect([Math.min(...fractions), Math.max(...fractions)]).toEqual([0, 1]);
});
