// The models that can be fitted, each as a list of unknowns and the way from their values to a model.
import { withBalancedRows } from '../../domain/dynamics.ts';
import { LIMITS } from '../../domain/limits.ts';
import type { Model, Regime } from '../../domain/model-schema.ts';
import { matrixOf, switchesOf, vectorOf } from '../../numerics/matrix.ts';
import type { Settings } from './request.ts';
import type { Unknown } from './unknowns.ts';

/** A member of a family. `today` is the regime it starts in, from 0. */
export interface Candidate {
  values: number[];
  today: number;
}

export interface ModelForm {
  /** With regimes: each one's vol or correlation, then the transition rates, then any jumps. */
  unknowns: Unknown[];
  regimes: number;
  modelOf(candidate: Candidate): Model;
}

type Kind = Omit<Unknown, 'field' | 'label'>;

const logBetween = (low: number, high: number) => (share: number) => low * (high / low) ** share;

const FASTEST_RATE = 250;
const RATE: Kind = {
  lower: 0,
  upper: FASTEST_RATE,
  allowed: [0, 1e4],
  scale: { offset: 0.1 },
  guess: logBetween(0.2, 8),
};
const CORRELATION: Kind = {
  lower: -1,
  upper: 1,
  allowed: [-1, 1],
  scale: { unit: 0.4 },
  guess: (share) => 1.8 * share - 0.9,
};
const CORRELATION_VOL: Kind = {
  lower: 0,
  upper: 10,
  allowed: [0, 100],
  scale: { offset: 0.2 },
  guess: logBetween(0.3, 2),
};

function volKind(marketVols: number[]): Kind {
  const sorted = Float64Array.from(marketVols).sort();
  const [lowest, middle, highest] = [0, sorted.length >> 1, sorted.length - 1].map((at) => sorted[at]);
  return {
    lower: Number((lowest / 10).toPrecision(1)),
    upper: Math.min(LIMITS.vol, Number((8 * highest).toPrecision(1))),
    allowed: [0.001, LIMITS.vol],
    scale: { offset: lowest / 4 },
    guess: logBetween(0.35 * middle, 1.8 * middle),
  };
}

/** Starts lean to falls, as most skews do. */
const JUMP: Kind = {
  lower: -1,
  upper: 1,
  allowed: [-2, 2],
  scale: { unit: 0.15 },
  guess: (share) => 0.3 * share - 0.19,
};

/** Where a switch stands in `switchesOf`. */
const placeOf = (regimes: number, from: number, to: number): number => from * (regimes - 1) + to - Number(to > from);

function chainFamily(levels: Unknown[], regimeOf: (level: number) => Regime, hasJumps: boolean): ModelForm {
  const regimes = levels.length;
  const switches = switchesOf(regimes);
  const rates = switches.map(({ from, to }) => ({
    ...RATE,
    field: `generator[${from}][${to}]`,
    label: `Rate from regime ${from + 1} to ${to + 1}`,
  }));
  const jumps = switches.map(({ from, to }) => ({
    ...JUMP,
    field: `switchJumps[${from}][${to}][0]`,
    label: `Jump from regime ${from + 1} to ${to + 1}`,
  }));
  return {
    unknowns: [...levels, ...rates, ...(hasJumps ? jumps : [])],
    regimes,
    modelOf({ values, today }) {
      const square = (first: number): number[][] =>
        matrixOf(regimes, (from, to) => (from === to ? 0 : values[first + placeOf(regimes, from, to)]));
      return {
        type: 'regime-switching',
        regimes: values.slice(0, regimes).map(regimeOf),
        generator: withBalancedRows(square(regimes)),
        startRegime: today + 1,
        ...(hasJumps && { switchJumps: square(regimes + switches.length).map((row) => row.map((jump) => [jump])) }),
      };
    },
  };
}

/** The same model, with its regimes numbered from the lowest vol or correlation up. */
export function inRisingOrder({ regimes }: ModelForm, { values, today }: Candidate): Candidate {
  const order = vectorOf(regimes, (i) => i).sort((a, b) => values[a] - values[b]);
  const switches = switchesOf(regimes);
  const source = (at: number): number => {
    if (at < regimes) return order[at];
    const place = (at - regimes) % switches.length;
    return at - place + placeOf(regimes, order[switches[place].from], order[switches[place].to]);
  };
  return regimes === 1
    ? { values, today }
    : { values: values.map((_, at) => values[source(at)]), today: order.indexOf(today) };
}

export function volFamily({ model, regimes, jumps }: Settings, marketVols: number[]): ModelForm {
  const kind = volKind(marketVols);
  if (model === 'constant') {
    return {
      unknowns: [{ ...kind, field: 'vols[0]', label: 'Vol' }],
      regimes: 1,
      modelOf: ({ values }) => ({ type: 'constant', vols: values }),
    };
  }
  const levels = vectorOf(regimes, (i) => ({
    ...kind,
    field: `regimes[${i}].vols[0]`,
    label: `Vol in regime ${i + 1}`,
  }));
  return chainFamily(levels, (vol) => ({ vols: [vol] }), jumps);
}

export function correlationFamily({ model, regimes }: Settings, vols: number[]): ModelForm {
  if (model === 'constant') {
    return {
      unknowns: [{ ...CORRELATION, field: 'correlation', label: 'Correlation' }],
      regimes: 1,
      modelOf: ({ values: [correlation] }) => ({ type: model, vols, correlation }),
    };
  }
  if (model === 'stochastic-correlation') {
    return {
      unknowns: [
        { ...CORRELATION, field: 'correlation', label: 'Correlation today' },
        { ...RATE, field: 'meanReversion', label: 'Mean reversion' },
        { ...CORRELATION, field: 'longRunCorrelation', label: 'Long-run correlation' },
        { ...CORRELATION_VOL, field: 'correlationVol', label: 'Vol of correlation' },
      ],
      regimes: 1,
      modelOf: ({ values: [correlation, meanReversion, longRunCorrelation, correlationVol] }) => ({
        type: model,
        vols,
        correlation,
        meanReversion,
        longRunCorrelation,
        correlationVol,
      }),
    };
  }
  const levels = vectorOf(regimes, (i) => ({
    ...CORRELATION,
    field: `regimes[${i}].correlation`,
    label: `Correlation in regime ${i + 1}`,
  }));
  return chainFamily(levels, (correlation) => ({ vols, correlation }), false);
}
