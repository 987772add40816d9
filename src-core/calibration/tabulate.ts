// Fits as rows of text.
import { describeModel, formatError, formatNumber } from '../analysis/describe.ts';
import type { Rows } from '../analysis/tabulate.ts';
import { startWeights } from '../domain/model.ts';
import { counted } from '../domain/words.ts';
import type { Fit, HistoryFit, Parameter, QuotesFit } from './fit.ts';

export type AnyFit = HistoryFit | QuotesFit;

export const isHistoryFit = (fit: AnyFit): fit is HistoryFit => 'logLikelihood' in fit;

/** Vols and jumps are quoted in percent. */
export const isInPercent = (field: string): boolean => /vols|Vol|Jumps/.test(field);

export function parameterName({ field, label }: Parameter): string {
  return `${label}${isInPercent(field) ? ' (%)' : /generator|Reversion/.test(field) ? ' (per year)' : ''}`;
}

function parameterCells({ field, value, standardError, isFixed }: Parameter): [string, string] {
  const scale = isInPercent(field) ? 100 : 1;
  const error = isFixed ? 'fixed' : standardError === null ? 'unknown' : formatError(scale * standardError);
  return [formatNumber(Math.abs(value) < 1e-6 ? 0 : scale * value, 4), error];
}

export function parameterRows({ parameters }: Fit): Rows {
  return [
    ['Parameter', 'Estimate', 'Standard error'],
    ...parameters.map((one) => [parameterName(one), ...parameterCells(one)]),
  ];
}

export function regimeCountRows({ byRegimeCount }: HistoryFit): Rows {
  const lowest = Math.min(...byRegimeCount.map(({ bic }) => bic));
  return [
    ['Regimes', 'Log-likelihood', 'AIC', 'BIC', 'Verdict'],
    ...byRegimeCount.map(({ regimes, logLikelihood, aic, bic }) => [
      String(regimes),
      ...[logLikelihood, aic, bic].map((value) => value.toFixed(1)),
      bic === lowest ? 'lowest BIC' : '',
    ]),
  ];
}

export function expiryRows({ expiries }: QuotesFit): Rows {
  return [
    ['Expiry', 'Years', 'Forward', 'Discount', 'From'],
    ...expiries.map(({ expiry = '', maturity, forward, discount, from }) => [
      expiry,
      maturity.toFixed(4),
      formatNumber(forward, 6),
      discount.toFixed(5),
      from,
    ]),
  ];
}

export function flaggedRows({ flagged }: Pick<QuotesFit, 'flagged'>): Rows {
  return [['Row', 'Left out because'], ...flagged.map(({ row, reason }) => [String(row ?? ''), reason])];
}

function qualityText(fit: AnyFit): string {
  if (isHistoryFit(fit)) return `${fit.observations} returns, log-likelihood ${fit.logLikelihood.toFixed(2)}`;
  const error =
    fit.rmseVol === null
      ? `${formatNumber(fit.rmsePrice, 3)} in price`
      : `${formatNumber(100 * fit.rmseVol, 3)} vol points`;
  return `${counted(fit.quotesUsed, 'quote')}, RMSE ${error}`;
}

export function fitSummary(fit: AnyFit): string {
  return `${describeModel(fit.model)}, ${qualityText(fit)}`;
}

export function todayText({ model }: Fit): string {
  if (model.type !== 'regime-switching') return '';
  const weights = startWeights(model).flatMap((weight, k) =>
    weight < 5e-4 ? [] : `regime ${k + 1}, ${formatNumber(100 * weight, 3)}%`,
  );
  return `Today: ${weights.join('; ')}.`;
}

export const MEASURE_TEXTS: Record<Fit['measure'], string> = {
  'real-world':
    'Real-world: these dynamics are the ones observed. A price made with them charges nothing for the risk of a switch.',
  'risk-neutral': 'Risk-neutral: these dynamics are the ones that the quotes price in. They are not a forecast.',
};

/** Several fits side by side, a row for each parameter that any of them has. */
export function sideBySideRows(fits: { name: string; fit: AnyFit }[]): Rows {
  const everyParameter = new Map(fits.flatMap(({ fit }) => fit.parameters.map((one) => [parameterName(one), one])));
  const row = (heading: string, cell: (fit: AnyFit) => string): string[] => [
    heading,
    ...fits.map(({ fit }) => cell(fit)),
  ];
  return [
    ['Calibration', ...fits.map(({ name }) => name)],
    row('Model', ({ model }) => describeModel(model)),
    row('Measure', ({ measure }) => measure),
    row('Fit', qualityText),
    ...[...everyParameter.keys()].map((name) =>
      row(name, ({ parameters }) => {
        const own = parameters.find((one) => parameterName(one) === name);
        return own
          ? parameterCells(own)
              .join(own.standardError === null ? ', ' : ' ± ')
              .replace(', unknown', '')
          : '';
      }),
    ),
  ];
}
