// The Calibrate screen's files, settings and fits, which outlive a visit to another screen.
import type { HistoryFitRequest, QuotesFitRequest, QuotesReadRequest, ReadSettings } from '../../../src-core/index.ts';
import { HistoryImport } from '../../import/history-import.svelte.ts';
import { ImportedFile } from '../../import/imported-file.svelte.ts';
import { keep } from '../../state/kept.svelte.ts';
import { Task } from '../../state/task.svelte.ts';
import { emptyQuotesDraft } from './quotes-draft.ts';

export const prices = new HistoryImport();
export const historyTask = new Task<'calibrateHistory', HistoryFitRequest>('calibrateHistory');
export const quotesReading = new Task<'readQuotes', QuotesReadRequest>('readQuotes');
export const quotesTask = new Task<'calibrateQuotes', QuotesFitRequest>('calibrateQuotes');

export const calibrateState = $state({
  tab: 'history' as 'history' | 'quotes' | 'market' | 'saved',
  history: { model: 'regime-switching' as NonNullable<HistoryFitRequest['model']>, regimes: 2 },
  quotesFile: undefined as ImportedFile | undefined,
  quotesDate: '',
  quotes: emptyQuotesDraft(),
});

/** With settings, the file is inspected again first. */
export async function readQuotesFile(settings?: ReadSettings): Promise<void> {
  const { quotesFile: file, quotesDate } = calibrateState;
  quotesReading.stop();
  if (settings) await file?.inspect(settings);
  if (file?.isReady) await quotesReading.run({ source: file.source, date: quotesDate || undefined });
}

keep(
  'prices',
  () => ({ ...prices.kept, settings: calibrateState.history }),
  (kept) => {
    calibrateState.history = kept.settings;
    void prices.restore(kept);
  },
);

keep(
  'quotes',
  () => ({
    source: calibrateState.quotesFile?.source,
    quotesDate: calibrateState.quotesDate,
    quotes: calibrateState.quotes,
  }),
  ({ source, quotesDate, quotes }) => {
    Object.assign(calibrateState, {
      quotesFile: source && new ImportedFile(source),
      quotesDate,
      quotes: { ...emptyQuotesDraft(), ...quotes },
    });
    void readQuotesFile({});
  },
);
