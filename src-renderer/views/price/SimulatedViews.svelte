<!-- The views of a trade that is slow to price. Only the one that is open is computed. -->
<script lang="ts">
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import Tabs from '../../components/Tabs.svelte';
  import MapChart from './MapChart.svelte';
  import NoteLife from './NoteLife.svelte';
  import NoteOutlook from './NoteOutlook.svelte';
  import SpotChart from './SpotChart.svelte';

  type View = 'life' | 'chances' | 'cash' | 'correlation' | 'spot' | 'map';

  const { request, isStale }: { request: DatedRequest; isStale: boolean } = $props();
  const tabs = $derived.by(() => {
    const { payoff, underlyings } = request.contract;
    const [isNote, hasSeveral] = [payoff.type === 'note', underlyings.length > 1];
    const all: [View, string, boolean][] = [
      ['life', 'Fixings', isNote],
      ['chances', 'Chances and coupon', isNote],
      ['cash', 'Cash flows', isNote],
      ['correlation', 'Against correlation', isNote && hasSeveral],
      ['spot', 'Against spot', true],
      ['map', 'Other views', isNote ? hasSeveral : !('notional' in payoff)],
    ];
    return all.filter(([, , isOffered]) => isOffered).map(([id, name]): [View, string] => [id, name]);
  });
  let chosen = $state<View>();
  const view = $derived((tabs.find(([id]) => id === chosen) ?? tabs[0])[0]);
</script>

<Tabs label="Views of the trade" {tabs} bind:selected={() => view, (next) => (chosen = next)} />
{#if view === 'life'}
  <NoteLife {request} {isStale} />
{:else if view === 'spot'}
  <div class="charts"><SpotChart {request} {isStale} /></div>
{:else if view === 'map'}
  <div class="charts"><MapChart {request} {isStale} /></div>
{:else}
  <NoteOutlook {request} {view} {isStale} />
{/if}
