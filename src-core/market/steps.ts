// A function of time that is constant between nodes: the forward rates of a curve, or a vol's scale.
import { SAME_MOMENT, yearsUntil, type Time } from '../dates/days.ts';
import type { CurveTerms } from './schema.ts';

/** `values[k]` holds up to `ends[k]`, and the last holds on. Nodes that time has passed stay, so each keeps its place. */
export interface Steps {
  ends: number[];
  values: number[];
  /** The nodes as they were written. Absent for one flat number. */
  labels?: Time[];
}

export const flat = (value: number): Steps => ({ ends: [Infinity], values: [value] });

export function stepsOf(times: Time[], values: number[], valuationDay: number): Steps {
  return { ends: times.map((time) => yearsUntil(time, valuationDay)), values, labels: times };
}

/** The forward rates that make log discount factors linear between the nodes. */
export function curveOf(terms: CurveTerms, valuationDay: number): Steps {
  if (typeof terms === 'number') return flat(terms);
  const zeros = stepsOf(terms.times, terms.zeroRates, valuationDay);
  const { ends, values } = zeros;
  const forward = (rate: number, k: number): number =>
    k === 0 ? rate : rate + ((rate - values[k - 1]) * ends[k - 1]) / (ends[k] - ends[k - 1]);
  return { ...zeros, values: values.map(forward) };
}

/** The node whose value holds just after the time. */
export function nodeAfter({ ends }: Steps, time: number): number {
  let node = 0;
  while (node < ends.length - 1 && ends[node] <= time + SAME_MOMENT) node++;
  return node;
}

/** The average of the product of two, or of one alone. Over no time at all it is the value just after. */
export function averageOf(from: number, to: number, first: Steps, second?: Steps): number {
  if (first.values.length === 1 && (!second || second.values.length === 1))
    return first.values[0] * (second ? second.values[0] : 1);
  const endOf = (steps: Steps, node: number): number => (node < steps.ends.length - 1 ? steps.ends[node] : Infinity);
  let sum = 0;
  for (let time = from; ;) {
    const [i, j] = [nodeAfter(first, time), second ? nodeAfter(second, time) : 0];
    const value = first.values[i] * (second ? second.values[j] : 1);
    const end = Math.min(endOf(first, i), second ? endOf(second, j) : Infinity);
    if (end >= to - SAME_MOMENT) return time === from ? value : (sum + value * (to - time)) / (to - from);
    sum += value * (end - time);
    time = end;
  }
}

/** The times before the horizon at which the value changes, or with `everyNode`, at which it could. */
export function breaksOf({ ends, values }: Steps, horizon: number, everyNode: boolean): number[] {
  return ends.filter(
    (end, k) =>
      k < ends.length - 1 &&
      end > SAME_MOMENT &&
      end < horizon - SAME_MOMENT &&
      (everyNode || Math.abs(values[k] - values[k + 1]) > 1e-13),
  );
}

export function advancedSteps(steps: Steps, years: number): Steps {
  return steps.labels ? { ...steps, ends: steps.ends.map((end) => end - years) } : steps;
}

/** Adds to one node's zero rate, or to all. A node that time has passed no longer counts. */
export function shiftedCurve(curve: Steps, size: number, node?: number): Steps {
  const { ends, values, labels } = curve;
  if (node === undefined || !labels) return { ...curve, values: values.map((value) => value + size) };
  const first = nodeAfter(curve, 0);
  if (node < first) return curve;
  const change = (k: number): number => {
    if (k === node) return k === first ? size : (size * ends[k]) / (ends[k] - ends[k - 1]);
    return k === node + 1 ? (-size * ends[node]) / (ends[k] - ends[node]) : 0;
  };
  return { ...curve, values: values.map((value, k) => value + change(k)) };
}
