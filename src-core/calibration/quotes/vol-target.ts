// One asset's quotes as errors in implied vol.
import type { Chain, Period } from '../../domain/dynamics.ts';
import type { Model, RegimeModel } from '../../domain/model-schema.ts';
import { startWeights } from '../../domain/model.ts';
import { priceByCosines } from '../../engines/fourier/cosine.ts';
import { dynamicsOf } from '../../market/dynamics.ts';
import { dot } from '../../numerics/matrix.ts';
import { onSum } from '../../products/product.ts';
import type { FittedQuote } from '../fit.ts';
import { blackVega, impliedDeviation } from './black.ts';
import { blackPrice } from './conversion.ts';
import { termsOf } from './screening.ts';
import { FINE, ROUGH, timeValues, timeValueSlopes, type Accuracy } from './smile-pricer.ts';
import { atTheMoneyVol, sketchOf, type Smile, type SmilePoint } from './smiles.ts';
import type { Misfit, Target } from './target.ts';

/** Below this share of the market's time value, the vol goes on in a straight line, so that noise cannot steer a search. */
const LINEAR_BELOW = 0.01;
/** As a share of the forward. */
const REPRICING_TOLERANCE = 1e-11;
/** A tilt in the residuals counts as a skew when it is this large in vol, and this many standard errors from none. */
const SKEW = { size: 0.002, deviations: 4 };

function volError({ ratio, vol, timeValue, quote }: SmilePoint, value: number): { error: number; vega: number } {
  const rootTime = Math.sqrt(quote.maturity);
  const floored = Math.max(value, LINEAR_BELOW * timeValue);
  const deviation = impliedDeviation(ratio, floored, vol * rootTime);
  const vega = blackVega(ratio, deviation) * rootTime;
  return { error: deviation / rootTime + (value - floored) / vega - vol, vega };
}

/** Each error in vol, times its quote's weight. */
export function chainMisfit(smiles: Smile[], accuracy: Accuracy): Required<Misfit> {
  const count = smiles.reduce((sum, { points }) => sum + points.length, 0);
  // Slopes are asked for where the residuals just were.
  let last = { key: '', errors: new Float64Array(), vegas: new Float64Array() };
  const errorsOf = (model: RegimeModel): typeof last => {
    const key = JSON.stringify(model);
    if (key === last.key) return last;
    last = { key, errors: new Float64Array(count), vegas: new Float64Array(count) };
    let at = 0;
    for (const smile of smiles) {
      timeValues(model, smile, accuracy).forEach((value, k) => {
        const { error, vega } = volError(smile.points[k], value);
        last.errors[at] = error * smile.points[k].weight;
        last.vegas[at++] = vega / smile.points[k].weight;
      });
    }
    return last;
  };
  return {
    residuals: (model: RegimeModel) => errorsOf(model).errors,
    slopes(model: RegimeModel) {
      const { vegas } = errorsOf(model);
      const bySmile = smiles.map((smile) => timeValueSlopes(model, smile, accuracy));
      return bySmile[0].map((_, unknown) => {
        const column = new Float64Array(count);
        let at = 0;
        for (const slopes of bySmile) for (const slope of slopes[unknown]) column[at] = slope / vegas[at++];
        return column;
      });
    },
  };
}

function flatMisfit(smiles: Smile[]): Misfit {
  const points = smiles.flatMap((smile) => smile.points);
  return {
    residuals: (model: Extract<Model, { type: 'constant' }>) =>
      Float64Array.from(points, ({ vol, weight }) => weight * (model.vols[0] - vol)),
  };
}

/** By the pricing engine, and not the search's own pricer, so that the errors reported are those a user will find. */
export function modelVols(periods: Period<Chain>[], today: number, { expiry, points }: Smile): number[] {
  const payoffs = points.map(({ ratio }) => onSum(ratio < 1 ? 'put' : 'call', [1], ratio).payoff);
  const rootTime = Math.sqrt(expiry.maturity);
  return priceByCosines(periods, 1, payoffs, REPRICING_TOLERANCE).map((byRegime, k) => {
    const value = Math.max(byRegime[today].value, REPRICING_TOLERANCE / 10);
    return impliedDeviation(points[k].ratio, value, points[k].vol * rootTime) / rootTime;
  });
}

/** With their own prices: the model's has the same premium for early exercise as was taken out of the market's. */
export function fittedQuotes({ expiry, points }: Smile, vols: number[]): FittedQuote[] {
  return points.map(({ quote, price, vol, sides }, k) => {
    const { premium = 0 } = quote;
    return {
      ...termsOf(quote),
      marketPrice: price + premium,
      modelPrice: blackPrice(quote, expiry, vols[k]) + premium,
      marketVol: vol,
      modelVol: vols[k],
      ...(sides && { bidVol: sides[0], askVol: sides[1] }),
    };
  });
}

/** Whether the errors tilt with the strike, within expiries. */
function isSkewed(smiles: Smile[], vols: number[][]): boolean {
  const distances = smiles.flatMap((smile) => {
    const deviation = atTheMoneyVol(smile) * Math.sqrt(smile.expiry.maturity);
    const own = smile.points.map(({ ratio }) => Math.log(ratio) / deviation);
    const centre = own.reduce((sum, distance) => sum + distance, 0) / own.length;
    return own.map((distance) => distance - centre);
  });
  const errors = smiles.flatMap(({ points }, i) => points.map(({ vol }, k) => vols[i][k] - vol));
  const explained = dot(distances, errors) ** 2 / dot(distances, distances);
  const noise = (dot(errors, errors) - explained) / errors.length;
  return explained > errors.length * SKEW.size ** 2 && explained > SKEW.deviations ** 2 * noise;
}

function reprice(model: Model, smiles: Smile[]): ReturnType<Target['reprice']> {
  const vols = smiles.map((smile) => {
    if (model.type === 'constant') return smile.points.map(() => model.vols[0]);
    const periods = [{ end: smile.expiry.maturity, dynamics: dynamicsOf(model) as Chain }];
    return modelVols(periods, startWeights(model).indexOf(1), smile);
  });
  const quotes = smiles.flatMap((smile, i) => fittedQuotes(smile, vols[i]));
  const needsJumps = !('switchJumps' in model) && isSkewed(smiles, vols);
  const advice =
    'The quotes are skewed, and without jumps the model has a symmetric smile. Fit regimes with switch jumps.';
  return { quotes, warnings: needsJumps ? [advice] : [] };
}

export function volTarget(smiles: Smile[], isFlat: boolean): Target {
  const misfitOf = isFlat ? flatMisfit : chainMisfit;
  return {
    misfit: misfitOf(smiles, FINE),
    sketch: misfitOf(sketchOf(smiles), ROUGH),
    resolution: 1e-7,
    reprice: (model) => reprice(model, smiles),
  };
}
