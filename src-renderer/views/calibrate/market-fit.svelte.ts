// The chains and histories of a market's fit, its settings and its answer, which outlive a visit to another screen.
import type { MarketFitRequest } from '../../../src-core/calibration/market/request.ts';
import type { QuotesReadRequest, ReadSettings, Source } from '../../../src-core/index.ts';
import { findName } from '../../../src-core/market/market.ts';
import { TABLE_LIMITS } from '../../../src-core/tables/limits.ts';
import { HistoryImport } from '../../import/history-import.svelte.ts';
import { ImportedFile } from '../../import/imported-file.svelte.ts';
import { withRememberedMapping, type Layouts } from '../../import/layouts.ts';
import { markets } from '../../market/markets.svelte.ts';
import { keep } from '../../state/kept.svelte.ts';
import { Task } from '../../state/task.svelte.ts';

interface KeptChain {
  source: Source;
  /** Each is blank until the user types it. */
  typed: { name: string; spot: string; style: '' | 'european' | 'american' };
}

export class ChainFile {
  readonly file: ImportedFile;
  readonly reading = new Task<'readQuotes', QuotesReadRequest>('readQuotes');
  typed: KeptChain['typed'];

  constructor({ source, typed }: KeptChain) {
    this.file = new ImportedFile(source);
    this.typed = $state(typed);
  }

  get table(): MarketFitRequest['chains'][number]['table'] | undefined {
    return this.reading.isStale ? undefined : this.reading.answer?.output.table;
  }

  get name(): string {
    return this.typed.name.trim() || (this.table?.underlying ?? this.file.source.name.replace(/\.\w+$/, ''));
  }

  /** The spot that is used unless one is typed: the user's market's on that day, or else the file's. */
  get usualSpot(): number | undefined {
    const { underlyings, valuationDate } = markets.own.reading.typed.market;
    const own = underlyings[findName(underlyings, this.name)]?.spot;
    // Vendors' files often hold single-precision noise in the later digits.
    const stated = this.table?.spot && Number(this.table.spot.toPrecision(7));
    return valuationDate === marketFit.day ? (own ?? stated) : (stated ?? own);
  }

  async read(settings?: ReadSettings): Promise<void> {
    this.reading.stop();
    if (settings) await this.file.inspect(settings);
    if (this.file.isReady)
      await this.reading.run({ source: this.file.source, date: marketFit.settings.date || undefined });
  }
}

class MarketFitState {
  chains = $state.raw<ChainFile[]>([]);
  readonly prices = new HistoryImport(TABLE_LIMITS.series);
  settings = $state({
    date: '',
    rate: '',
    regimes: 3,
    jumps: true,
    staysNear: false,
    correlationShift: 0,
    layouts: {} as Layouts,
  });
  readonly task = new Task<'calibrateMarket', MarketFitRequest>('calibrateMarket');

  /** As typed, or as the chains tell. */
  get day(): string | undefined {
    return this.settings.date || this.chains.find(({ table }) => table?.date)?.table?.date;
  }

  /** A file of the same name is replaced. */
  add(source: Source): void {
    const chain = new ChainFile({
      source: withRememberedMapping(source, 'quotes', this.settings.layouts),
      typed: { name: '', spot: '', style: '' },
    });
    const isPasted = source.name.startsWith('Pasted');
    this.chains = [...this.chains.filter(({ file }) => isPasted || file.source.name !== source.name), chain];
    void chain.read({});
  }

  setDay(date: string): void {
    this.settings.date = date;
    for (const chain of this.chains) void chain.read();
  }
}

export const marketFit = new MarketFitState();

keep(
  'chains',
  () => ({
    chains: marketFit.chains.map(({ file, typed }): KeptChain => ({ source: file.source, typed })),
    prices: marketFit.prices.kept,
    settings: marketFit.settings,
  }),
  ({ chains, prices, settings }) => {
    Object.assign(marketFit, { settings, chains: chains.map((kept) => new ChainFile(kept)) });
    for (const chain of marketFit.chains) void chain.read({});
    void marketFit.prices.restore(prices);
  },
);
