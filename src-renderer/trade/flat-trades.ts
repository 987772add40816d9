// Trades that have no names or dates: the papers', and those that the first release stored.
import { PRODUCTS } from '../../src-core/products/table.ts';
import { datedTrade } from '../../src-core/requests/flat.ts';
import { isFlat, type AnyTrade, type DatedTrade } from '../../src-core/requests/request.ts';
import { timesDraft } from '../forms/times-draft.ts';
import { curveDraft, type MarketDraft } from '../market/market-draft.ts';
import { fillIn, type ModelDraft, type RegimeDraft } from '../market/model-draft.ts';
import { atTheMoney, type Draft } from './draft.ts';
import { today } from './typed-values.ts';

/** As the papers name them. */
const nameAt = (place: number): string => `S${place + 1}`;

export function asDated(trade: AnyTrade): DatedTrade {
  if (!isFlat(trade)) return trade;
  const { contract, market } = datedTrade(trade, today());
  const underlyings = contract.underlyings.map((_, i) => nameAt(i));
  return {
    contract: { ...contract, underlyings },
    market: {
      ...market,
      underlyings: market.underlyings.map((one, i) => ({ ...one, name: underlyings[i] ?? one.name })),
    },
  };
}

type Texts = 'option' | 'strike' | 'secondStrike' | 'cash' | 'fixedRate' | 'dates' | 'rate' | 'foreignRate';
type ProcessTexts = 'meanReversion' | 'longRunCorrelation' | 'correlationVol' | 'lowerBound' | 'upperBound';
type Shared =
  | 'payoff'
  | 'expiry'
  | 'exercise'
  | 'barrier'
  | 'level'
  | 'rebate'
  | 'assetCount'
  | 'engine'
  | 'tolerance'
  | 'otherSettings';

/** The first release's draft, which held a market and a model too. */
export type FlatDraft = Record<Texts | ProcessTexts, string> &
  Pick<Draft, Shared> &
  Pick<ModelDraft, 'regimes' | 'start' | 'hasJumps'> & {
    model: ModelDraft['type'];
    assets: { spot: string; dividendYield: string; weight: string }[];
  };

function marketIn(old: FlatDraft): MarketDraft {
  const { assets = old.assetCount, isQuanto } = PRODUCTS[old.payoff];
  const listed = old.assets.slice(0, assets).map(({ spot, dividendYield }, i) => [nameAt(i), spot, dividendYield]);
  if (isQuanto) listed.push(['FX', '1', old.foreignRate]);
  const count = listed.length;
  const flat = (text: string): MarketDraft['currencies'][number]['rate'] => ({ ...curveDraft(), flat: text });
  const regimes = old.regimes.map((regime): RegimeDraft => ({
    ...regime,
    vols: regime.vols.slice(0, count),
    pairs: count > 2 ? regime.pairs.slice(0, count) : [],
    switches: regime.switches.map(({ rate, jumps }) => ({ rate, jumps: jumps.slice(0, assets) })),
  }));
  const { meanReversion, longRunCorrelation, correlationVol, start, hasJumps } = old;
  const process = {
    correlation: regimes[0].correlation,
    meanReversion,
    longRunCorrelation,
    correlationVol,
    bounds: [old.lowerBound, old.upperBound],
  };
  return {
    valuationDate: today(),
    currencies: [{ name: '', rate: flat(old.rate), fx: -1 }],
    underlyings: listed.map(([name, spot, text]) => ({
      name,
      spot,
      currency: 0,
      dividendYield: flat(text),
      dividends: [],
      volScale: [],
      fixings: [],
    })),
    dividendModel: 'spot',
    calendars: [],
    model: fillIn({ type: old.model, regimes, start, hasJumps, process, ownPairs: [] }, count),
  };
}

/** Text for text, so that a half-typed field comes through as it was. */
export function fromFlatDraft(old: FlatDraft): { draft: Draft; market: MarketDraft } {
  const {
    payoff,
    option,
    strike,
    cash,
    fixedRate,
    expiry,
    exercise,
    barrier,
    level,
    rebate,
    engine,
    tolerance,
    otherSettings,
  } = old;
  const weights = Object.fromEntries(old.assets.map(({ weight }, i) => [`weights${i + 1}`, weight]));
  const draft: Draft = {
    ...atTheMoney(payoff, option, 1),
    ...{ expiry, exercise, level, rebate, engine, tolerance, otherSettings },
    // That release hid and ignored a barrier on several assets.
    barrier: (PRODUCTS[payoff].assets ?? old.assetCount) === 1 ? barrier : 'none',
    assetCount: old.assetCount,
    terms: { option, strike, strike2: old.secondStrike, cash, fixedRate, ...weights },
    exchangeRate: PRODUCTS[payoff].isQuanto ? 'FX' : '',
    isInYears: true,
    exerciseDates: { ...timesDraft(), list: old.dates },
  };
  return { draft, market: marketIn(old) };
}
