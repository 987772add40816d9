// Words and digits for people: the same on the command line, in the window and in the history.
import type { Model, Regime } from '../domain/model-schema.ts';
import { regimeNames } from '../domain/model.ts';
import { PRODUCTS } from '../products/table.ts';
import type { Trade } from '../requests/flat.ts';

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

export function describeModel(model: Model): string {
  if (model.type !== 'regime-switching')
    return model.type === 'constant' ? 'constant parameters' : 'stochastic correlation';
  return `${model.regimes.length} ${model.regimes.length === 1 ? 'regime' : 'regimes'}${model.switchJumps ? ' with jumps' : ''}`;
}

export function describeTrade({ contract: { payoff, maturity, exercise, barrier }, model }: Trade): string {
  const style =
    exercise && exercise.style !== 'european' ? exercise.style[0].toUpperCase() + exercise.style.slice(1) : undefined;
  const name = [style, style ? payoff.type : PRODUCTS[payoff.type].label, 'option' in payoff && payoff.option]
    .filter(Boolean)
    .join(' ');
  const strikes = 'strike' in payoff ? [payoff.strike] : 'strikes' in payoff ? payoff.strikes : [];
  return [
    name,
    strikes.length > 0 && `strike ${strikes.map((strike) => formatNumber(strike, 8)).join(' and ')}`,
    barrier && `${barrier.type} at ${formatNumber(barrier.level, 8)}`,
    `${formatNumber(maturity, 3)}Y`,
    describeModel(model),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A model's parameters in one line. */
export function describeParameters(model: Model, rate?: number): string {
  const percent = (value: number): string => `${formatNumber(100 * value, 4)}%`;
  const diffusion = ({ vols, correlation }: Regime): string[] => [
    `${vols.length > 1 ? 'vols' : 'vol'} ${vols.map(percent).join(' / ')}`,
    ...(correlation === undefined
      ? []
      : [typeof correlation === 'number' ? `correlation ${formatNumber(correlation, 3)}` : 'a correlation matrix']),
  ];
  if (model.type === 'regime-switching')
    return model.regimes.map((regime, i) => `${regimeNames(model)[i]}: ${diffusion(regime).join(', ')}`).join('; ');
  const reverting = model.type === 'stochastic-correlation' && [
    `reverting to ${formatNumber(model.longRunCorrelation, 3)} at speed ${formatNumber(model.meanReversion, 3)}`,
    `correlation vol ${percent(model.correlationVol)}`,
  ];
  return [...diffusion(model), ...(reverting || []), ...(rate === undefined ? [] : [`rate ${percent(rate)}`])].join(
    ', ',
  );
}
