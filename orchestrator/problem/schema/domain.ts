// Whether a problem's settings suit its dimension and its geometry.

import { AXES, dimensionOf, opposite, radialPower, SIDE_NAMES } from "../../axes.js";
import { keyName, parseKey, SettingError } from "../keys.js";
import { LIMITS } from "../limits.js";
import { listWords } from "../suggest.js";
import type { Problem } from "../types.js";
import { matches, valueAt } from "./document.js";

const IN_WORDS = ["", "one number", "two numbers", "three numbers"];

function checkAxes({ domain }: Problem): void {
  if (domain.z && !domain.y) {
    throw new SettingError(["domain", "z"], "domain.z needs domain.y. The axes of a 2D problem are x and y.");
  }
  if (domain.geometry === "spherical" && domain.y) {
    const advice = 'Remove domain.y, or use geometry = "cylindrical" for a flow in radius and height.';
    throw new SettingError(["domain", "geometry"], `a spherical problem is 1D, with x as its radius. ${advice}`);
  }
  if (domain.geometry === "cylindrical" && domain.z) {
    const fault = "a cylindrical problem is 1D or 2D, with x as its radius and y along its axis";
    throw new SettingError(["domain", "geometry"], `${fault}. Remove domain.z, or the geometry.`);
  }
  if (radialPower(domain) && domain.x[0] < 0) {
    const fault = `domain.x is the radius of a ${domain.geometry} problem, so it cannot start at ${domain.x[0]}`;
    throw new SettingError(["domain", "x"], `${fault}. Start it at 0 or above.`);
  }
}

function refuseAbsentAxes(problem: Problem): void {
  const dimension = dimensionOf(problem.domain);
  for (let axis: number = dimension; axis < AXES.length; axis++) {
    const patterns = [
      ...SIDE_NAMES.slice(2 * axis, 2 * axis + 2).map((side) => `boundary.${side}`),
      `mesh.refine.*.${AXES[axis]}`,
    ];
    for (const path of patterns.flatMap((pattern) => matches(problem, parseKey(pattern)))) {
      if (valueAt(problem, path) === undefined) continue;
      const axes = listWords(AXES.slice(dimension, axis + 1), "and");
      const advice = radialPower(problem.domain) && axis > 1 ? "" : `, or add ${axes} to [domain]`;
      throw new SettingError(path, `${keyName(path)} has no meaning in ${dimension}D. Remove it${advice}.`);
    }
  }
}

function checkRadialSides({ boundary, domain }: Problem): void {
  const isRadial = radialPower(domain) > 0;
  const hasAxis = isRadial && domain.x[0] === 0;
  for (const [i, side] of SIDE_NAMES.entries()) {
    const [path, kind] = [["boundary", side], boundary[side]];
    if (kind === "periodic" && isRadial && i < 2) {
      throw new SettingError(
        path,
        `boundary.${side} cannot be periodic: x is the radius of a ${domain.geometry} problem.`,
      );
    }
    if (hasAxis && i === 0 && kind !== "axis" && kind !== "wall") {
      throw new SettingError(path, 'boundary.left is at radius 0, which nothing can cross. Write left = "axis".');
    }
    if (kind === "axis" && !(hasAxis && i === 0)) {
      const reason = !isRadial
        ? 'the geometry is cartesian. Write "wall", or set domain.geometry to "cylindrical" or "spherical"'
        : i === 0
          ? `it lies at radius ${domain.x[0]}, not 0. Write "wall", or start domain.x at 0`
          : 'only the left side can be, at radius 0. Write "wall" for a mirror';
      throw new SettingError(path, `boundary.${side} cannot be the axis: ${reason}.`);
    }
  }
}

function checkSides({ boundary, domain }: Problem): void {
  const dimension = dimensionOf(domain);
  for (const [i, side] of SIDE_NAMES.slice(0, 2 * dimension).entries()) {
    const [path, other] = [["boundary", side], SIDE_NAMES[opposite(i)]];
    if (!boundary[side]) {
      const sides = dimension === 2 ? "four sides" : "six sides, with back at low z and front at high z";
      throw new SettingError(path, `boundary.${side} is missing. A ${dimension}D problem has ${sides}.`);
    }
    if (boundary[side] === "periodic" && boundary[other] && boundary[other] !== "periodic") {
      const advice = "Make both periodic, or neither.";
      throw new SettingError(path, `boundary.${side} is periodic and boundary.${other} is not. ${advice}`);
    }
  }
}

function checkCells({ mesh, domain, scheme }: Problem): void {
  const [path, dimension] = [["mesh", "cells"], dimensionOf(domain)];
  if (mesh.cells.length !== dimension) {
    const hint =
      mesh.cells.length > dimension && dimension !== 3
        ? ` (a ${dimension + 1}D problem has ${AXES[dimension]} in [domain])`
        : "";
    const given = mesh.cells.slice(0, 4).join(" x ") || "none";
    throw new SettingError(path, `mesh.cells must be ${IN_WORDS[dimension]} in ${dimension}D${hint}, not ${given}.`);
  }
  if (dimension === 3 && scheme.degree > LIMITS.degreeIn3D) {
    const fault = `scheme.degree must be from 1 to ${LIMITS.degreeIn3D} in 3D, not ${scheme.degree}`;
    throw new SettingError(["scheme", "degree"], `${fault}. Use a lower degree on more cells.`);
  }
  if (mesh.cells.reduce((product, count) => product * count) > LIMITS.baseCells) {
    const fault = `mesh.cells = ${mesh.cells.join(" x ")} cannot fit in memory`;
    throw new SettingError(path, `${fault}: the limit is ${LIMITS.baseCells} cells. Use fewer, with more mesh.levels.`);
  }
  for (const [axis, name] of AXES.entries()) {
    const [low, high] = domain[name] ?? [];
    if (low === undefined || high === undefined) continue;
    const width = (high - low) / (mesh.cells[axis] * 2 ** mesh.levels);
    if (width < 4 * Number.EPSILON * Math.max(-low, high)) {
      const advice = "Lower mesh.cells or mesh.levels, or move the origin into the domain.";
      throw new SettingError(
        ["domain", name],
        `the finest cells are too narrow to tell apart in domain.${name}. ${advice}`,
      );
    }
  }
}

function checkProbes({ history, domain }: Problem): void {
  const dimension = dimensionOf(domain);
  for (const [name, point] of Object.entries(history?.probes ?? {})) {
    const path = ["history", "probes", name];
    if (point.length !== dimension) {
      throw new SettingError(
        path,
        `${keyName(path)} must be ${IN_WORDS[dimension]} in ${dimension}D, not ${point.length}.`,
      );
    }
    for (const [axis, position] of point.entries()) {
      const [low, high] = domain[AXES[axis]] as number[];
      if (position >= low && position <= high) continue;
      const fault = `${keyName(path)} has ${AXES[axis]} = ${position}`;
      throw new SettingError(path, `${fault}, which lies outside domain.${AXES[axis]} = [${low}, ${high}].`);
    }
  }
}

export function checkDomain(problem: Problem): void {
  for (const check of [checkAxes, refuseAbsentAxes, checkRadialSides, checkSides, checkCells, checkProbes])
    check(problem);
}
