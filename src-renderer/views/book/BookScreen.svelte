<script lang="ts">
  import type { Component } from 'svelte';
  import Tabbed from '../../components/Tabbed.svelte';
  import DayView from '../day/DayView.svelte';
  import BacktestView from './BacktestView.svelte';
  import { bookState } from './book-state.svelte.ts';
  import BookPanel from './BookPanel.svelte';
  import GridsView from './GridsView.svelte';
  import BookMarket from './BookMarket.svelte';
  import ScenariosView from './ScenariosView.svelte';
  import StressView from './StressView.svelte';
  import TradesView from './TradesView.svelte';
  import VarView from './VarView.svelte';
  import WhatIfView from './WhatIfView.svelte';

  const TABS: [typeof bookState.tab, string, Component][] = [
    ['day', 'Today', DayView],
    ['trades', 'Trades', TradesView],
    ['whatIf', 'What if', WhatIfView],
    ['scenarios', 'Scenarios', ScenariosView],
    ['grids', 'Ladders and grids', GridsView],
    ['var', 'Value at risk', VarView],
    ['backtest', 'Back-test', BacktestView],
    ['stress', 'Reverse stress', StressView],
  ];
  const View = $derived(TABS.find(([id]) => id === bookState.tab)?.[2]);
</script>

<Tabbed label="Book" tabs={TABS.map(([id, name]) => [id, name])} bind:selected={bookState.tab}>
  <div class="screen" style:--inputs="330px">
    <div class="inputs"><BookPanel /><BookMarket /></div>
    <div class="results"><View /></div>
  </div>
</Tabbed>
