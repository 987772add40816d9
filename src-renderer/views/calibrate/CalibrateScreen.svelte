<script lang="ts">
  import Tabbed from '../../components/Tabbed.svelte';
  import { calibrateState } from './calibrate-state.svelte.ts';
  import HistoryView from './HistoryView.svelte';
  import QuotesView from './QuotesView.svelte';
  import SavedView from './SavedView.svelte';

  const TABS: [typeof calibrateState.tab, string][] = [
    ['history', 'From history'],
    ['quotes', 'From quotes'],
    ['saved', 'Saved'],
  ];
  const View = $derived({ history: HistoryView, quotes: QuotesView, saved: SavedView }[calibrateState.tab]);
</script>

<Tabbed label="Calibrate" tabs={TABS} bind:selected={calibrateState.tab}><View /></Tabbed>
