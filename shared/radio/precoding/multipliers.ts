// The multipliers minimize the convex dual φ(ν) = tr(Xᴴ(A + D)⁻¹X) + ρ·Σν above their floors. Its gradient is ρ − p.
import { normSquared, rowBlock, solveHermitian, zeros } from '../../numeric/linalg/index.js';
import { jointSolver } from './joint-solvers.js';
import type { JointSolution, JointSystem } from './joint-system.js';
import { MULTIPLIER_FLOOR } from './precoders.js';

const MAX_STEPS = 100;
const LOGARITHMIC_STEPS = 15;
const MAX_HALVINGS = 20;
/** How closely a BS at its limit meets it. */
const TOLERANCE = 1e-9;
/** With multipliers near their floors, rounding disturbs the powers about this much. */
const ROUNDING = 1e-5;
/** One step shrinks a multiplier to no less than this share. */
const SHRINK = 0.02;

interface Trial {
  multipliers: number[];
  solution: JointSolution;
  dual: number;
  /** The largest relative violation of the KKT conditions. */
  violation: number;
}

/** Solves H·x = b on the free variables, with the others fixed at their values in x. */
function solveFree(h: number[][], b: number[], x: number[], free: number[]): number[] {
  const matrix = zeros(free.length, free.length);
  const vector = zeros(1, free.length);
  const units = free.map((i) => 1 / Math.sqrt(h[i][i]));
  free.forEach((i, row) => {
    vector.data[2 * row] =
      units[row] * h[i].reduce((rest, slope, j) => (free.includes(j) ? rest : rest - slope * x[j]), b[i]);
    free.forEach((j, col) => {
      matrix.data[2 * (row * free.length + col)] = units[row] * h[i][j] * units[col];
    });
  });
  const { data } = solveHermitian(matrix, vector, 1e-12);
  const solved = [...x];
  free.forEach((i, row) => {
    solved[i] = units[row] * data[2 * row];
  });
  return solved;
}

/** Minimizes ½xᵀHx − bᵀx over x ≥ lowest by the active-set method, from x = 0. */
function boundedStep(h: number[][], b: number[], lowest: number[]): number[] {
  const all = b.map((_, i) => i);
  let free = all.filter((i) => h[i][i] > 0 && (lowest[i] < 0 || b[i] > 0));
  let x = all.map((i) => (h[i][i] > 0 ? 0 : lowest[i]));
  for (let change = 0; change < 4 * all.length; change++) {
    const target = solveFree(h, b, x, free);
    const reach = free.map((i) => (target[i] < lowest[i] ? (lowest[i] - x[i]) / (target[i] - x[i]) : 1));
    const share = Math.min(1, ...reach);
    if (share < 1) {
      const blocked = free[reach.indexOf(share)];
      x = x.map((value, i) => (i === blocked ? lowest[i] : value + share * (target[i] - value)));
      free = free.filter((i) => i !== blocked);
      continue;
    }
    x = target;
    const released = all.find(
      (i) => !free.includes(i) && h[i].reduce((rest, slope, j) => rest - slope * x[j], b[i]) > 0,
    );
    if (released === undefined) break;
    free.push(released);
  }
  return x;
}

/** The solution at which every BS meets its limit, or stays below it with its multiplier at the floor. */
export function findMultipliers(system: JointSystem, powerW: number): JointSolution {
  const floors = system.blocks.map(({ trace }) => MULTIPLIER_FLOOR * trace);
  const solve = jointSolver(system);
  const attempt = (proposed: number[]): Trial => {
    const multipliers = proposed.map((nu, b) => (nu > floors[b] * (1 + TOLERANCE) ? nu : floors[b]));
    const solution = solve(multipliers);
    const excess = solution.powersW.map((usedW) => usedW / powerW - 1);
    return {
      multipliers,
      solution,
      dual: multipliers.reduce((sum, nu) => sum + powerW * nu, solution.gain),
      violation: Math.max(0, ...excess.map((share, b) => (multipliers[b] > floors[b] ? Math.abs(share) : share))),
    };
  };

  const start = system.blocks.map(({ first, beams, trace }) =>
    Math.min(
      Math.sqrt(normSquared(rowBlock(system.targets, first, beams.length)) / powerW),
      Math.max(1e-3 * trace, 1 / powerW),
    ),
  );

  /** Newton's step for log p in log ν. Near zero-forcing, only the ratios of the multipliers set the powers. */
  const logarithmicStep = (from: Trial, slopes: number[][]): Trial | undefined => {
    const { multipliers, solution } = from;
    const lowest = multipliers.map((nu, b) => nu * Math.log(Math.max(floors[b] / nu, SHRINK)));
    const excess = solution.powersW.map((usedW) => usedW * Math.log(Math.max(usedW / powerW, SHRINK)));
    const logs = boundedStep(slopes, excess, lowest).map((change, b) => change / multipliers[b]);
    const share = Math.min(1, -Math.log(SHRINK) / Math.max(0, ...logs));
    const trial = attempt(multipliers.map((nu, b) => nu * Math.exp(share * logs[b])));
    return trial.dual < from.dual || trial.violation < from.violation / 2 ? trial : undefined;
  };

  /** Newton's step on the dual, halved until it descends. It is slower, but always converges. */
  const dampedStep = (from: Trial, slopes: number[][]): Trial | undefined => {
    const { multipliers, solution } = from;
    const lowest = multipliers.map((nu, b) => Math.max(floors[b], SHRINK * nu) - nu);
    const excess = solution.powersW.map((usedW) => usedW - powerW);
    const direction = boundedStep(slopes, excess, lowest);
    for (let halving = 0; halving < MAX_HALVINGS; halving++) {
      const trial = attempt(multipliers.map((nu, b) => nu + direction[b] / 2 ** halving));
      const descent = trial.solution.powersW.reduce((sum, usedW, b) => sum + (usedW - powerW) * direction[b], 0);
      if (trial.dual < from.dual || descent >= 0 || trial.violation < from.violation / 2) return trial;
      if (from.violation < ROUNDING) break;
    }
    return undefined;
  };

  let current = attempt(start);
  for (let step = 0; step < MAX_STEPS && current.violation > TOLERANCE; step++) {
    const slopes = current.solution.powerSlopes();
    const next = (step < LOGARITHMIC_STEPS && logarithmicStep(current, slopes)) || dampedStep(current, slopes);
    if (!next || (current.violation < ROUNDING && next.violation >= current.violation)) break;
    current = next;
  }
  return current.solution;
}
