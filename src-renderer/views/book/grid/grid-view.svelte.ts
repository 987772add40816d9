// How the grid is being looked at. It changes nothing in the book.
import type { Arrangement } from './arrangement.ts';
import type { Pair } from './trade-figures.ts';

interface GridView extends Arrangement {
  search: string;
  onlyFailed: boolean;
  /** Only the trades that join it are listed. */
  pair?: Pair;
  showsRisk: boolean;
  showsAll: boolean;
  /** Columns asked for, though no row may use them yet. */
  added: string[];
}

export const gridView: GridView = $state({
  filters: [],
  groupBy: '',
  showsTrades: true,
  search: '',
  onlyFailed: false,
  showsRisk: false,
  showsAll: false,
  added: [],
});

export function listEveryTrade(): void {
  Object.assign(gridView, { filters: [], search: '', onlyFailed: false, pair: undefined, showsTrades: true });
}

export function listTradesOf(pair: Pair): void {
  listEveryTrade();
  Object.assign(gridView, { pair, showsRisk: true });
}

/** Up, then down, then the book's own order. */
export function sortBy(key: string): void {
  const { sort } = gridView;
  gridView.sort =
    sort?.key !== key ? { key, isDescending: false } : sort.isDescending ? undefined : { key, isDescending: true };
}
