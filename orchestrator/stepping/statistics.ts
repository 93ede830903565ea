import type { Mesh } from "../mesh/mesh.js";
import { driftOf } from "./budget.js";
import type { SolverState, Statistics } from "./types.js";

type Counts = { cellUpdates: number; troubledUpdates: number };
const NONE: Counts = { cellUpdates: 0, troubledUpdates: 0 };

function troubledFraction(now: Counts, before: Counts = NONE): number {
  return (now.troubledUpdates - before.troubledUpdates) / Math.max(1, now.cellUpdates - before.cellUpdates);
}

export function statisticsOf(mesh: Mesh, state: SolverState, potentialDrift: number): Statistics {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const now = {
    time: state.time,
    cellUpdates: sum(state.levels.map((level) => level.cellUpdates)),
    troubledUpdates: sum(state.levels.map((level) => level.troubledUpdates)),
  };
  const history = now.time > (state.history.at(-1)?.time ?? 0) ? [...state.history, now] : state.history;
  return {
    time: state.time,
    steps: state.levels[0].steps,
    dofUpdates: now.cellUpdates * mesh.engine.layout.CELL_NODES,
    leaves: sum(mesh.levels.map((level) => level.leaves.length)),
    troubledFraction: troubledFraction(now),
    drift: driftOf(mesh, state, potentialDrift),
    ...(state.hypersonic && { hypersonic: true }),
    levels: mesh.levels.map((level) => ({
      level: level.index,
      cells: level.leaves.length,
      steps: level.steps,
      cellUpdates: level.cellUpdates,
      troubledFraction: troubledFraction(level),
    })),
    troubledHistory: history.map((point, k) => ({
      time: point.time,
      fraction: troubledFraction(point, history[k - 1]),
    })),
  };
}
