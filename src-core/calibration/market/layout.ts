// The parameters of one chain of regimes and its names, as the coordinates of a search.
import { withBalancedRows } from '../../domain/dynamics.ts';
import type { RegimeModel } from '../../domain/model-schema.ts';
import { matrixOf, switchesOf, vectorOf, type Matrix } from '../../numerics/matrix.ts';
import type { NamedSurface } from './surfaces.ts';

/** In coordinates: the log of each vol over the name's level, each jump over that level, and the log of each vol scale. */
export interface NameCoordinates {
  vols: number[];
  /** In the order of `switchesOf`. Empty without jumps. */
  jumps: number[];
  /** One for each smile. */
  scales: number[];
}

export interface Coordinates {
  /** The log of each transition rate, in the order of `switchesOf`. */
  rates: number[];
  /** The regime that it starts in, from 0. */
  today: number;
  names: NameCoordinates[];
}

export const flattened = ({ rates, names }: Coordinates): number[] => [
  ...rates,
  ...names.flatMap(({ vols, jumps, scales }) => [...vols, ...jumps, ...scales]),
];

/** Coordinates of the same shape, made from each one's place among them all and its value. */
export function mapped(
  { rates, today, names }: Coordinates,
  change: (place: number, value: number) => number,
): Coordinates {
  let place = 0;
  const next = (values: number[]): number[] => values.map((value) => change(place++, value));
  return {
    rates: next(rates),
    today,
    names: names.map(({ vols, jumps, scales }) => ({ vols: next(vols), jumps: next(jumps), scales: next(scales) })),
  };
}

export function limitsOf({ rates, today, names }: Coordinates, surfaces: NamedSurface[], side: 0 | 1): number[] {
  const all = (values: number[], limits: number[]): number[] => values.map(() => limits[side]);
  return flattened({
    rates: all(rates, [0.005, 100].map(Math.log)),
    today,
    names: names.map(({ vols, jumps, scales }, i) => ({
      vols: all(vols, [0.1, Math.min(8, 4.9 / surfaces[i].level)].map(Math.log)),
      jumps: all(
        jumps,
        [-1.5, 0.7].map((jump) => jump / surfaces[i].level),
      ),
      scales: all(scales, [0.2, 5].map(Math.log)),
    })),
  });
}

/** A matrix with these off its diagonal. */
export function offDiagonal(regimes: number, values: number[]): Matrix {
  return matrixOf(regimes, (from, to) => (from === to ? 0 : values[from * (regimes - 1) + to - Number(to > from)]));
}

/** One name's own model, with its vols times `scale`. */
export function modelOf(
  { rates, today }: Coordinates,
  { vols, jumps }: NameCoordinates,
  level: number,
  scale = 1,
): RegimeModel {
  const regimes = vols.length;
  return {
    type: 'regime-switching',
    regimes: vols.map((vol) => ({ vols: [scale * level * Math.exp(vol)] })),
    generator: withBalancedRows(offDiagonal(regimes, rates.map(Math.exp))),
    startRegime: today + 1,
    ...(jumps.length > 0 && {
      switchJumps: offDiagonal(regimes, jumps).map((row) => row.map((jump) => [level * jump])),
    }),
  };
}

/** The same fit, with its regimes numbered from the lowest mean vol up. */
export function inRisingOrder({ rates, today, names }: Coordinates): Coordinates {
  const regimes = names[0].vols.length;
  const height = (regime: number): number => names.reduce((sum, { vols }) => sum + vols[regime], 0);
  const order = vectorOf(regimes, (k) => k).sort((a, b) => height(a) - height(b));
  const moved = (values: number[]): number[] =>
    values.length > 0
      ? switchesOf(regimes).map(({ from, to }) => offDiagonal(regimes, values)[order[from]][order[to]])
      : [];
  return {
    rates: moved(rates),
    today: order.indexOf(today),
    names: names.map(({ vols, jumps, scales }) => ({ vols: order.map((k) => vols[k]), jumps: moved(jumps), scales })),
  };
}
