<script lang="ts">
  import Tabbed from '../../components/Tabbed.svelte';
  import WithTrade from '../../trade/WithTrade.svelte';
  import { compareState } from './compare-state.svelte.ts';
  import ModelsView from './ModelsView.svelte';
  import PapersView from './PapersView.svelte';
  import SweepView from './SweepView.svelte';

  const TABS: [typeof compareState.tab, string][] = [
    ['models', 'Models'],
    ['sweep', 'Sweep'],
    ['smile', 'Smile'],
    ['papers', "The papers' figures"],
  ];
</script>

<Tabbed label="Compare" tabs={TABS} bind:selected={compareState.tab}>
  {#if compareState.tab === 'papers'}
    <div class="results"><PapersView /></div>
  {:else}
    {@const { tab } = compareState}
    <WithTrade>
      {#snippet children(request, isValid)}
        {#if tab === 'models'}<ModelsView {request} {isValid} />{:else}{#key tab}<SweepView
              {request}
              {isValid}
              {tab}
            />{/key}{/if}
      {/snippet}
    </WithTrade>
  {/if}
</Tabbed>
