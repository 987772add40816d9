import { regimesOf } from '../../src-core/domain/model.ts';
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
