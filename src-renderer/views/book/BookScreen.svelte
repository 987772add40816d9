<script lang="ts">
  import Tabbed from '../../components/Tabbed.svelte';
  import { bookState } from './book-state.svelte.ts';
  import BookPanel from './BookPanel.svelte';
  import GridsView from './GridsView.svelte';
  import MarketPanel from './MarketPanel.svelte';
  import ModelPanel from './ModelPanel.svelte';
  import ScenariosView from './ScenariosView.svelte';
  import TradesView from './TradesView.svelte';
  import VarView from './VarView.svelte';

  const TABS: [typeof bookState.tab, string][] = [
    ['trades', 'Trades'],
    ['scenarios', 'Scenarios'],
    ['grids', 'Ladders and grids'],
    ['var', 'Value at risk'],
  ];
  const View = $derived(
    { trades: TradesView, scenarios: ScenariosView, grids: GridsView, var: VarView }[bookState.tab],
  );
</script>

<Tabbed label="Book" tabs={TABS} bind:selected={bookState.tab}>
  <div class="screen">
    <div class="inputs"><BookPanel /><MarketPanel /><ModelPanel /></div>
    <div class="results"><View /></div>
  </div>
</Tabbed>
