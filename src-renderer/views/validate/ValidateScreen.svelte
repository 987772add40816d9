<script lang="ts">
  import Tabbed from '../../components/Tabbed.svelte';
  import WithTrade from '../../trade/WithTrade.svelte';
  import ConvergenceView from './ConvergenceView.svelte';
  import MeshView from './MeshView.svelte';
  import SplittingView from './SplittingView.svelte';
  import TablesView from './TablesView.svelte';
  import { validateState } from './validate-state.svelte.ts';

  const TABS: [typeof validateState.tab, string][] = [
    ['convergence', 'Convergence'],
    ['mesh', 'Mesh study'],
    ['splitting', 'Splitting against ADI'],
    ['tables', 'Published tables'],
  ];
  const VIEWS = { mesh: MeshView, splitting: SplittingView, tables: TablesView };
</script>

<Tabbed label="Validate" tabs={TABS} bind:selected={validateState.tab}>
  {#if validateState.tab === 'convergence'}
    <WithTrade>
      {#snippet children(request, isValid)}<ConvergenceView {request} {isValid} />{/snippet}
    </WithTrade>
  {:else}
    {@const View = VIEWS[validateState.tab]}
    <div class="results"><View /></div>
  {/if}
</Tabbed>
