import { hasValidCorrelation, regimesOf } from '../../src-core/domain/model.ts';
import type { DatedMarket } from '../../src-core/market/schema.ts';
import type { Calibrated } from '../../src-main/store/calibrations.ts';
import { legibleModel } from '../views/calibrate/legible-model.ts';

/**
 * The market of the underlyings that were fitted. Quotes bring their own spots, rate and yields, since those give their
 * forwards only together, and take the names of the market's first underlyings. With a history, an underlying that the
 * market has already keeps its terms.
 */
export function withCalibration(market: DatedMarket, calibration: Calibrated): DatedMarket {
  const model = legibleModel(calibration.fit.model);
  if (calibration.source === 'quotes') {
    const { spots, rate, dividendYields, foreignRate } = calibration.fit.market;
    // A quanto's second vol is that of its exchange rate, which has no spot.
    const underlyings = regimesOf(model)[0].vols.map((_, i) => ({
      name: market.underlyings[i]?.name ?? `S${i + 1}`,
      spot: spots[i] ?? 1,
      dividendYield: i < spots.length ? dividendYields?.[i] : foreignRate,
    }));
    return { ...market, rate, currencies: undefined, underlyings, model };
  }
  const { names, prices } = calibration.request.history;
  const underlyings = names.map(
    (name, i) => market.underlyings.find((one) => one.name === name) ?? { name, spot: prices[i][prices[i].length - 1] },
  );
  const currencies = market.currencies?.filter(
    ({ name, fx }) => names.includes(fx) || underlyings.some(({ currency }) => currency === name),
  );
  return { ...market, currencies, underlyings, model };
}

/**
 * The whole market with a fit in it, where nothing has to be invented or dropped: the fit covers every underlying, or
 * both are constant and it covers some. A fit's regimes say nothing of other underlyings, and quotes have no names.
 */
export function mergedCalibration(market: DatedMarket, calibration: Calibrated): DatedMarket | undefined {
  if (calibration.source === 'quotes') return undefined;
  const { names } = calibration.request.history;
  const places = market.underlyings.map(({ name }) => names.indexOf(name));
  const covered = places.filter((place) => place >= 0).length;
  if (covered === places.length) return withCalibration(market, calibration);
  const [own, fit] = [market.model, legibleModel(calibration.fit.model)];
  if (covered < names.length || own.type !== 'constant' || fit.type !== 'constant') return undefined;
  const entry = ({ correlation = 0 }: typeof own, i: number, j: number): number =>
    i === j ? 1 : typeof correlation === 'number' ? correlation : correlation[i][j];
  const model = {
    ...own,
    vols: places.map((place, i) => (place < 0 ? own.vols[i] : fit.vols[place])),
    correlation: places.map((a, i) => places.map((b, j) => (a < 0 || b < 0 ? entry(own, i, j) : entry(fit, a, b)))),
  };
  return hasValidCorrelation(model) ? { ...market, model } : undefined;
}
