<script lang="ts">
  import Tabbed from '../../components/Tabbed.svelte';
  import { bookState } from './book-state.svelte.ts';
  import BookPanel from './BookPanel.svelte';
  import GridsView from './GridsView.svelte';
  import BookMarket from './BookMarket.svelte';
  import ScenariosView from './ScenariosView.svelte';
  import TradesView from './TradesView.svelte';
  import VarView from './VarView.svelte';
  import WhatIfView from './WhatIfView.svelte';

  const TABS: [typeof bookState.tab, string][] = [
    ['trades', 'Trades'],
    ['whatIf', 'What if'],
    ['scenarios', 'Scenarios'],
    ['grids', 'Ladders and grids'],
    ['var', 'Value at risk'],
  ];
  const View = $derived(
    { trades: TradesView, whatIf: WhatIfView, scenarios: ScenariosView, grids: GridsView, var: VarView }[bookState.tab],
  );
</script>

<Tabbed label="Book" tabs={TABS} bind:selected={bookState.tab}>
  <div class="screen" style:--inputs="330px">
    <div class="inputs"><BookPanel /><BookMarket /></div>
    <div class="results"><View /></div>
  </div>
</Tabbed>
