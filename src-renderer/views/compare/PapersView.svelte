<script lang="ts">
  import { describeParameters, describeTrade } from '../../../src-core/analysis/describe.ts';
  import { paperStudies } from '../../../src-core/analysis/paper-studies.ts';
  import { modelOf } from '../../../src-core/requests/request.ts';
  import { trade as shown } from '../../trade/trade.svelte.ts';
  import { undoable } from '../../state/undo.svelte.ts';
  import { compareState } from './compare-state.svelte.ts';
  import LiveStudy from './LiveStudy.svelte';

  const studies = paperStudies();
  const papers = [...new Set(studies.map(({ paper }) => paper))];
  const study = $derived(studies.find(({ id }) => id === compareState.paper)?.study ?? compareState.reopened);
  const trade = $derived(study?.sweeps[0].request);

  function edit(): void {
    if (trade)
      undoable('Replaced the trade with the figure’s.', () => shown.load(trade, study?.title ?? 'The figure’s'));
    compareState.tab = 'sweep';
  }
</script>

<LiveStudy {study}>
  <div class="row">
    <select class="grow" aria-label="Figure" bind:value={compareState.paper}>
      {#if compareState.reopened}<option value="">Saved: {compareState.reopened.title ?? 'Study'}</option>{/if}
      {#each papers as paper (paper)}
        <optgroup label={paper}>
          {#each studies.filter((item) => item.paper === paper) as { id, study } (id)}<option value={id}>
              {paper}, {study.title}
            </option>{/each}
        </optgroup>
      {/each}
    </select>
    <button onclick={edit}>Edit this trade</button>
  </div>
  {#if trade}<p class="muted small">
      {describeTrade(trade)}. {describeParameters(modelOf(trade), undefined, trade)}.
    </p>{/if}
</LiveStudy>
