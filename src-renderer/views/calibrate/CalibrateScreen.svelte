<script lang="ts">
  import Tabbed from '../../components/Tabbed.svelte';
  import { calibrateState } from './calibrate-state.svelte.ts';
  import HistoryView from './HistoryView.svelte';
  import MarketFitView from './MarketFitView.svelte';
  import QuotesView from './QuotesView.svelte';
  import SavedView from './SavedView.svelte';

  const TABS: [typeof calibrateState.tab, string][] = [
    ['history', 'From history'],
    ['quotes', 'From quotes'],
    ['market', 'Whole market'],
    ['saved', 'Saved'],
  ];
  const View = $derived(
    { history: HistoryView, quotes: QuotesView, market: MarketFitView, saved: SavedView }[calibrateState.tab],
  );
</script>

<Tabbed label="Calibrate" tabs={TABS} bind:selected={calibrateState.tab}><View /></Tabbed>
