// Calibration to a history of prices. The chosen model is one part, and each rival number of regimes another.
import { z } from 'zod';
import type { Analysis } from '../../analysis/analysis.ts';
import { invalid, isFailure } from '../../domain/failure.ts';
import { LIMITS } from '../../domain/limits.ts';
import { validate } from '../../domain/validate.ts';
import type { ReportProgress } from '../../engines/engine.ts';
import { historySchema } from '../data.ts';
import type { HistoryFit, Likelihood } from '../fit.ts';
import { periodsOf } from '../periods.ts';
import { constantLikelihood, fitConstant, type Estimated } from './constant.ts';
import { fitJacobi } from './jacobi.ts';
import { fitRegimes, regimeLikelihood } from './regimes.ts';
import { returnsOf, rollingCorrelation, type Returns } from './returns.ts';

const MOST_REGIMES = 5;
/** In `regime-correlation`, the regimes share their vols. */
export const HISTORY_MODELS = ['regime-switching', 'regime-correlation', 'stochastic-correlation', 'constant'] as const;

const requestSchema = z.strictObject({
  history: historySchema,
  model: z.enum(HISTORY_MODELS).default('regime-switching'),
  regimes: z.int().min(2).max(MOST_REGIMES).default(2),
  /** AIC and BIC are given for each number of regimes up to this one. */
  compareUpTo: z.int().min(1).max(MOST_REGIMES).default(4),
  starts: z.int().min(1).max(1000).default(20),
  seed: z.int32().default(1),
});

export type HistoryFitRequest = z.input<typeof requestSchema>;
type Settings = z.output<typeof requestSchema>;
type Chosen = Omit<HistoryFit, 'byRegimeCount'>;

function check({ model }: Settings, { series, vols, names }: Returns): void {
  if (model === 'stochastic-correlation' && series.length !== 2)
    throw invalid(
      'model',
      `"${model}" needs exactly two series, and there ${series.length === 1 ? 'is 1' : `are ${series.length}`}`,
    );
  if (model === 'regime-correlation' && series.length < 2)
    throw invalid('model', `"${model}" needs at least two series`);
  const wild = vols.findIndex((vol) => vol > LIMITS.vol);
  if (wild >= 0)
    throw invalid(
      `history.prices[${wild}]`,
      `(${names[wild]}) has a vol of ${Math.round(100 * vols[wild])}% a year, above the limit of ${100 * LIMITS.vol}%; it may not hold prices`,
    );
}

function run({ settings, rival }: { settings: Settings; rival?: number }, report: ReportProgress): Chosen | Likelihood {
  const returns = returnsOf(settings.history);
  const search = { ...settings, sharesVols: settings.model === 'regime-correlation' };
  if (rival) return regimeLikelihood(returns, { ...search, regimes: rival }, report);
  const { correlations, ...fit }: Estimated =
    settings.model === 'constant'
      ? fitConstant(returns)
      : settings.model === 'stochastic-correlation'
        ? fitJacobi(returns, report)
        : fitRegimes(returns, search, report);
  // A quarter of a year, for daily prices.
  const window = Math.min(Math.floor(returns.count / 3), Math.max(20, Math.round(0.25 / returns.step)));
  const correlationPath = correlations && {
    window,
    rolling: rollingCorrelation(returns, window),
    fitted: correlations,
  };
  return { ...fit, measure: 'real-world', observations: returns.count, correlationPath };
}

function verdictOnCount(counts: HistoryFit['byRegimeCount'], chosen: number): string[] {
  const { regimes } = counts.reduce((best, count) => (count.bic < best.bic ? count : best));
  if (regimes === 1) return ['The data show no regimes: by BIC, constant parameters describe them better.'];
  return regimes < chosen ? [`By BIC, ${regimes} regimes are enough for these data.`] : [];
}

export const calibrateHistory: Analysis<Parameters<typeof run>[0], Chosen | Likelihood, HistoryFit> = {
  plan(input) {
    const settings = validate(requestSchema, input);
    const returns = returnsOf(settings.history);
    check(settings, returns);
    const { gaps, warnings: aboutData } = periodsOf(settings.history);
    const hasRegimes = settings.model.startsWith('regime-');
    const rivals = [2, 3, 4, 5].filter(
      (count) => hasRegimes && count <= settings.compareUpTo && count !== settings.regimes,
    );
    return {
      parts: [{ settings }, ...rivals.map((rival) => ({ settings, rival }))],
      assemble(outputs) {
        if (isFailure(outputs[0])) return outputs[0];
        const fit = { ...(outputs[0] as Chosen), ...(gaps.length > 0 && { gaps }) };
        const byRegimeCount = [{ regimes: 1, ...constantLikelihood(returns) }];
        if (!hasRegimes) return { ...fit, byRegimeCount, warnings: [...aboutData, ...fit.warnings] };
        const warnings = [...fit.warnings];
        [settings.regimes, ...rivals].forEach((regimes, k) => {
          const output = outputs[k];
          if (isFailure(output))
            warnings.push(`There is no AIC or BIC for ${regimes} regimes. ${output.error.message}`);
          else byRegimeCount.push({ regimes, logLikelihood: output.logLikelihood, aic: output.aic, bic: output.bic });
        });
        byRegimeCount.sort((a, b) => a.regimes - b.regimes);
        return {
          ...fit,
          byRegimeCount,
          warnings: [...aboutData, ...verdictOnCount(byRegimeCount, settings.regimes), ...warnings],
        };
      },
    };
  },
  run,
};
