// The settings of a fit to quotes, as they are typed.
import type { Parameter } from '../../../src-core/calibration/fit.ts';
import { isInPercent } from '../../../src-core/calibration/tabulate.ts';
import type { QuotesFitRequest, QuoteTable } from '../../../src-core/index.ts';
import { FieldReader } from '../../forms/field-reader.ts';
import type { Layouts } from '../../import/layouts.ts';
import { parseFraction, parsePercent } from '../../trade/typed-values.ts';

export interface QuotesDraft {
  model: NonNullable<QuotesFitRequest['model']>;
  regimes: number;
  jumps: boolean;
  moneyness: string;
  includeInTheMoney: boolean;
  /** Empty for that of the file or its symbols. */
  style: '' | 'european' | 'american';
  assets: { spot: string; dividendYield: string; vol: string }[];
  rate: string;
  foreignRate: string;
  /** By field. An empty one is fitted. */
  held: Record<string, string>;
  layouts: Layouts;
}

export function emptyQuotesDraft(): QuotesDraft {
  return {
    model: 'regime-switching',
    regimes: 2,
    jumps: true,
    moneyness: '20',
    includeInTheMoney: false,
    style: '',
    assets: [0, 1].map(() => ({ spot: '', dividendYield: '0', vol: '' })),
    rate: '0',
    foreignRate: '0',
    held: {},
    layouts: {},
  };
}

export function kindOfQuotes({ quotes }: QuoteTable): 'one-asset' | 'two-asset' | 'quanto' {
  const payoff = quotes.find((quote) => (quote.payoff ?? 'vanilla') !== 'vanilla')?.payoff;
  return payoff === undefined ? 'one-asset' : payoff === 'quanto' ? 'quanto' : 'two-asset';
}

/** `parameters` are those that can be held. */
export function readQuotesDraft(
  draft: QuotesDraft,
  table: QuoteTable,
  parameters: Parameter[],
): { request?: QuotesFitRequest; faults: string[] } {
  const reader = new FieldReader();
  const kind = kindOfQuotes(table);
  const assets = draft.assets.slice(0, kind === 'two-asset' ? 2 : 1);
  const hasRegimes = draft.model === 'regime-switching';
  const market =
    kind === 'one-asset' && assets[0].spot.trim() === ''
      ? undefined
      : {
          spots: assets.map(({ spot }, i) => reader.read(`Spot ${i + 1}`, spot)),
          dividendYields: assets.map(({ dividendYield }, i) => reader.rate(`Dividend ${i + 1}`, dividendYield)),
          rate: reader.rate('The rate', draft.rate),
          foreignRate: kind === 'quanto' ? reader.rate('The foreign rate', draft.foreignRate) : undefined,
        };
  const held = parameters.filter(({ field }) => draft.held[field]?.trim());
  const request: QuotesFitRequest = {
    table,
    model: draft.model,
    regimes: hasRegimes ? draft.regimes : undefined,
    market,
    fixed: Object.fromEntries(
      held.map(({ field, label }) => [
        field,
        reader.read(label, draft.held[field], isInPercent(field) ? parsePercent : parseFraction),
      ]),
    ),
    ...(kind === 'one-asset'
      ? {
          jumps: hasRegimes && draft.jumps,
          moneyness: reader.percent('The strike range', draft.moneyness, 0, 10),
          includeInTheMoney: draft.includeInTheMoney,
          ...(draft.style && { style: draft.style }),
        }
      : { vols: draft.assets.map(({ vol }, i) => reader.vol(`Vol ${i + 1}`, vol)) }),
  };
  const faults = reader.remarks.map(({ field, text }) => `${field} ${text}`);
  return { request: reader.remarks.every(({ isQuestion }) => isQuestion) ? request : undefined, faults };
}
