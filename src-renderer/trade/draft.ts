// The trade as it is typed: text in desk units. It keeps what was typed for choices that are not selected just now, so
// switching the payoff or the model and back loses nothing.
import type { Method } from '../../src-core/domain/method.ts';
import type { Model } from '../../src-core/domain/model-schema.ts';
import { correlationBounds, correlationMatrix, regimeNames, regimesOf } from '../../src-core/domain/model.ts';
import { vectorOf } from '../../src-core/numerics/matrix.ts';
import { PRODUCTS, type PayoffTerms } from '../../src-core/products/table.ts';
import type { Contract, Request } from '../../src-core/requests/flat.ts';
import { percentText, yearsText } from './typed-values.ts';

export interface RegimeDraft {
  name: string;
  vols: string[];
  correlation: string;
  /** Below the diagonal: [i][j] for j < i. An empty entry takes `correlation`. */
  pairs: string[][];
  /** Empty for the market's rate. */
  rate: string;
  probability: string;
  /** To each regime. */
  switches: { rate: string; jumps: string[] }[];
}

export interface Draft {
  payoff: PayoffTerms['type'];
  option: 'call' | 'put';
  strike: string;
  secondStrike: string;
  cash: string;
  fixedRate: string;
  expiry: string;
  exercise: NonNullable<Contract['exercise']>['style'];
  dates: string;
  barrier: NonNullable<Contract['barrier']>['type'] | 'none';
  level: string;
  rebate: string;
  /** For the payoffs that take any number. */
  assetCount: number;
  assets: { spot: string; dividendYield: string; weight: string }[];
  rate: string;
  foreignRate: string;
  model: Model['type'];
  /** The other models use the first. */
  regimes: RegimeDraft[];
  /** An index, or -1 for probabilities. */
  start: number;
  hasJumps: boolean;
  meanReversion: string;
  longRunCorrelation: string;
  correlationVol: string;
  lowerBound: string;
  upperBound: string;
  engine: NonNullable<Method['engine']>;
  tolerance: string;
  /** Settings that have no field on screen, from a request made elsewhere. */
  otherSettings: Method;
}

export const assetCount = (draft: Draft): number => PRODUCTS[draft.payoff].assets ?? draft.assetCount;
/** A quanto has a vol for its exchange rate too. */
export const volCount = (draft: Draft): number => (draft.payoff === 'quanto' ? 2 : assetCount(draft));
export const regimeName = ({ regimes }: Draft, index: number): string =>
  regimes[index].name.trim() || `Regime ${index + 1}`;

function padTo<T>(list: T[], length: number, make: (i: number) => T): void {
  while (list.length < length) list.push(make(list.length));
}

/** Grows every list to the number of assets and regimes. Nothing is ever shortened here. */
export function fillIn(draft: Draft): Draft {
  const count = Math.max(2, draft.assetCount, draft.assets.length);
  padTo(draft.assets, count, () => ({ spot: draft.assets[0].spot, dividendYield: '0', weight: '1' }));
  for (const regime of draft.regimes) {
    padTo(regime.vols, count, (i) => regime.vols[i - 1]);
    padTo(regime.pairs, count, (i) => vectorOf(i, () => ''));
    padTo(regime.switches, draft.regimes.length, () => ({ rate: '1', jumps: [] }));
    for (const { jumps } of regime.switches) padTo(jumps, count, () => '0');
  }
  return draft;
}

export function addRegime(draft: Draft): void {
  const { vols, correlation, pairs, rate } = draft.regimes[draft.regimes.length - 1];
  draft.regimes.push({
    name: '',
    vols: [...vols],
    correlation,
    pairs: pairs.map((row) => [...row]),
    rate,
    probability: '0',
    switches: [],
  });
  fillIn(draft);
}

export function removeRegime(draft: Draft, index: number): void {
  draft.regimes.splice(index, 1);
  for (const { switches } of draft.regimes) switches.splice(index, 1);
  if (draft.start >= index) draft.start = Math.max(0, draft.start - 1);
}

function regimeDrafts(model: Model): RegimeDraft[] {
  const chain = model.type === 'regime-switching' ? model : undefined;
  return regimesOf(model).map((regime, from) => {
    const matrix = correlationMatrix(regime);
    const common = matrix[1]?.[0] ?? 0;
    return {
      name: chain ? regimeNames(model)[from] : '',
      vols: regime.vols.map(percentText),
      correlation: String(common),
      pairs: matrix.map((row, i) => row.slice(0, i).map((entry) => (entry === common ? '' : String(entry)))),
      rate: regime.rate === undefined ? '' : percentText(regime.rate),
      probability: percentText(chain?.startProbabilities?.[from] ?? Number(from + 1 === (chain?.startRegime ?? 1))),
      switches: (chain?.generator[from] ?? [0]).map((rate, to) => ({
        rate: String(Math.max(0, rate)),
        jumps: chain?.switchJumps?.[from][to].map(percentText) ?? [],
      })),
    };
  });
}

export function draftOf({
  contract,
  market,
  model,
  method: { engine = 'auto', tolerance, ...otherSettings } = {},
}: Request): Draft {
  const { payoff, exercise, barrier, maturity } = contract;
  const strikes = 'strikes' in payoff ? payoff.strikes : ['strike' in payoff ? payoff.strike : market.spots[0]];
  const jacobi = model.type === 'stochastic-correlation' ? model : undefined;
  const [lower, upper] = correlationBounds(jacobi ?? {});
  return fillIn({
    payoff: payoff.type,
    option: 'option' in payoff ? payoff.option : 'call',
    strike: String(strikes[0]),
    secondStrike: String(strikes[1] ?? strikes[0]),
    cash: String(('cash' in payoff && payoff.cash) || 1),
    fixedRate: String(('fixedRate' in payoff && payoff.fixedRate) || 1),
    expiry: yearsText(maturity),
    exercise: exercise?.style ?? 'european',
    dates: (exercise?.style === 'bermudan' ? exercise.dates : [0.25, 0.5, 0.75].map((share) => share * maturity))
      .map(yearsText)
      .join(' '),
    barrier: barrier?.type ?? 'none',
    level: barrier ? String(barrier.level) : '',
    rebate: String(barrier?.rebate ?? 0),
    assetCount: PRODUCTS[payoff.type].assets ? 2 : market.spots.length,
    assets: market.spots.map((spot, i) => ({
      spot: String(spot),
      dividendYield: percentText(market.dividendYields?.[i] ?? 0),
      weight: String(('weights' in payoff ? payoff.weights?.[i] : undefined) ?? 1),
    })),
    rate: percentText(market.rate),
    foreignRate: percentText(market.foreignRate ?? market.rate),
    model: model.type,
    regimes: regimeDrafts(model),
    start: model.type !== 'regime-switching' ? 0 : model.startProbabilities ? -1 : (model.startRegime ?? 1) - 1,
    hasJumps: 'switchJumps' in model && model.switchJumps !== undefined,
    meanReversion: String(jacobi?.meanReversion ?? 3),
    longRunCorrelation: String(jacobi?.longRunCorrelation ?? 0),
    correlationVol: percentText(jacobi?.correlationVol ?? 0.5),
    lowerBound: String(lower),
    upperBound: String(upper),
    engine,
    tolerance: tolerance === undefined ? '' : String(tolerance),
    otherSettings,
  });
}
