// From the chains on screen, and the user's market, to what a fit is asked.
import type { MarketFitRequest } from '../../../src-core/calibration/market/request.ts';
import { regimesOf } from '../../../src-core/domain/model.ts';
import { findName } from '../../../src-core/market/market.ts';
import type { DatedMarket } from '../../../src-core/market/schema.ts';
import { FieldReader } from '../../forms/field-reader.ts';
import type { marketFit } from './market-fit.svelte.ts';

type State = typeof marketFit;

export interface Asked {
  request?: MarketFitRequest;
  faults: string[];
  /** Whether the fit keeps the rest of the user's market, or makes one of the chains' names alone. */
  isInOwn: boolean;
  canStayNear: boolean;
}

/** `own` is undefined while the user's market has a fault. */
export function askedOf({ chains, prices, settings, day }: State, own: DatedMarket | undefined): Asked {
  const isInOwn = own !== undefined && chains.every(({ name }) => findName(own.underlyings, name) >= 0);
  const canStayNear =
    own?.model.type === 'regime-switching' &&
    chains.some(({ name }) => findName(own.underlyings, name) >= 0) &&
    regimesOf(own.model).length === settings.regimes &&
    Boolean(own.model.switchJumps) === settings.jumps;
  const reader = new FieldReader();
  const spots = chains.map(({ name, typed, usualSpot }) =>
    typed.spot.trim() || usualSpot === undefined ? reader.read(`The spot of ${name}`, typed.spot) : usualSpot,
  );
  const rate = settings.rate.trim() || !own ? reader.rate('The rate', settings.rate) : own.rate;
  const history = prices.task.isStale ? undefined : prices.task.answer?.output.history;
  const isReady = chains.length > 0 && chains.every(({ table }) => table) && (history || prices.files.length === 0);
  if (!isReady) return { faults: [], isInOwn, canStayNear };

  const faults = reader.remarks.map(({ field, text }) => `${field} ${text.replace(/[^?]$/, '$&.')}`);
  if (!day) faults.push('Give the day of the quotes.');
  if (!day || !reader.isSound) return { faults, isInOwn, canStayNear };
  const fresh = chains.map(({ name }, i) => ({ name, spot: spots[i] }));
  const underlyings = isInOwn
    ? own.underlyings.map((one) => ({ ...one, spot: fresh[findName(fresh, one.name)]?.spot ?? one.spot }))
    : fresh;
  const request = {
    market: { ...(isInOwn ? own : { currency: own?.currency }), valuationDate: day, rate, underlyings },
    chains: chains.flatMap(({ name, table, typed }) => (table ? { name, table, style: typed.style || undefined } : [])),
    history,
    regimes: settings.regimes,
    jumps: settings.jumps,
    previous: settings.staysNear && canStayNear ? own : undefined,
  };
  return { request, faults, isInOwn, canStayNear };
}
