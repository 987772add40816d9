// Words and digits for people: the same on the command line, in the window and in the history.
import type { DatedContract } from '../contracts/schema.ts';
import type { MarketModel, Regime } from '../domain/model-schema.ts';
import { regimeNames, sharedProcess } from '../domain/model.ts';
import { factorsOf, modelOn } from '../market/exposure.ts';
import { PRODUCTS } from '../products/table.ts';
import { isFlat, modelOf, resolveTrade, withModel, type AnyTrade } from '../requests/request.ts';

export function formatNumber(value: number, digits = 5): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-6 || size >= 1e15)) return value.toExponential(Math.min(digits, 3) - 1);
  return String(Number(size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits)));
}

/** Rounded up, so that the bar shown still holds. */
export function formatError(error: number): string {
  if (error === 0) return '0';
  const unit = 10 ** (Math.floor(Math.log10(error)) - 1);
  const rounded = Math.ceil(error / unit - 1e-9) * unit;
  return rounded < 1e-5 ? rounded.toExponential(1) : formatNumber(rounded, 2);
}

/** Only the digits that the error bar supports: the last one shown is the first that is uncertain. */
export function formatPrice(price: number, error: number): string {
  if (error === 0) return formatNumber(price, 10);
  const mostDecimals = 9 - Math.floor(Math.log10(Math.max(Math.abs(price), 1)));
  return price.toFixed(Math.max(0, Math.min(mostDecimals, -Math.floor(Math.log10(error)))));
}

export function describeModel(model: MarketModel): string {
  if (model.type !== 'regime-switching')
    return model.type === 'constant' ? 'constant parameters' : 'stochastic correlation';
  return `${model.regimes.length} ${model.regimes.length === 1 ? 'regime' : 'regimes'}${model.switchJumps ? ' with jumps' : ''}`;
}

/** The name of the currency that a valid trade is priced in. Empty where the market gives none. */
export function currencyOf(trade: AnyTrade): string {
  if (isFlat(trade)) return '';
  const { market, timeline } = resolveTrade(trade);
  return market.currencies[timeline.exposure.currency].name;
}

function describeAssets(names: string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(' / ')} and ${names.length - 3} more` : names.join(' / ');
}

function describeBarrier({ type, level, lower, upper, monitoring }: NonNullable<DatedContract['barrier']>): string {
  const levels = [level, lower, upper].flatMap((one) => (one === undefined ? [] : formatNumber(one, 8)));
  return `${type} at ${levels.join(' and ')}${typeof monitoring === 'object' ? ' on set dates' : ''}`;
}

export function describeTrade(trade: AnyTrade): string {
  const { payoff, maturity, exercise, barrier } = trade.contract;
  const { label, fields } = PRODUCTS[payoff.type];
  const termsIn = (unit: string): [label: string, value: unknown][] =>
    fields.flatMap((field) => {
      const value = (payoff as Record<string, unknown>)[field.key];
      return field.unit === unit && value !== undefined ? [[field.label, value]] : [];
    });
  const style =
    exercise && exercise.style !== 'european' ? exercise.style[0].toUpperCase() + exercise.style.slice(1) : undefined;
  const name = [
    style ? `${style} ${label.toLowerCase()}` : label,
    ...termsIn('side').map(([, side]) => side),
    ...(isFlat(trade) ? [] : [`on ${describeAssets(trade.contract.underlyings)}`]),
  ];
  const currency = currencyOf(trade);
  return [
    name.join(' '),
    ...termsIn('strike').map(([term, levels]) => {
      const texts = [levels].flat().map((level) => formatNumber(Number(level), 8));
      return `${term.toLowerCase()} ${texts.join(' and ')}`;
    }),
    'averaging' in trade.contract && trade.contract.averaging && 'averaged',
    barrier && describeBarrier(barrier),
    typeof maturity === 'number' ? `${formatNumber(maturity, 3)}Y` : maturity,
    currency && `in ${currency}`,
    describeModel(modelOf(trade)),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A model's parameters in one line. Given a dated trade whose market takes the model, those of its own factors. */
export function describeParameters(model: MarketModel, rate?: number, trade?: AnyTrade): string {
  if (trade && !isFlat(trade)) {
    const { market, timeline } = resolveTrade(withModel(trade, model));
    const factors = factorsOf(market, timeline.exposure);
    const names = factors.map((place) => market.underlyings[place].name);
    return `${names.join(' / ')}: ${describeParameters(modelOn(market, factors), rate)}`;
  }
  const percent = (value: number): string => `${formatNumber(100 * value, 4)}%`;
  const diffusion = ({ vols, correlation }: Regime): string[] => [
    `${vols.length > 1 ? 'vols' : 'vol'} ${vols.map(percent).join(' / ')}`,
    ...(correlation === undefined
      ? []
      : [typeof correlation === 'number' ? `correlation ${formatNumber(correlation, 3)}` : 'a correlation matrix']),
  ];
  if (model.type === 'regime-switching')
    return model.regimes.map((regime, i) => `${regimeNames(model)[i]}: ${diffusion(regime).join(', ')}`).join('; ');
  const process = model.type === 'stochastic-correlation' && sharedProcess(model);
  const reverting = process && [
    `reverting to ${formatNumber(process.longRunCorrelation, 3)} at speed ${formatNumber(process.meanReversion, 3)}`,
    `correlation vol ${percent(process.correlationVol)}`,
  ];
  return [...diffusion(model), ...(reverting || []), ...(rate === undefined ? [] : [`rate ${percent(rate)}`])].join(
    ', ',
  );
}
