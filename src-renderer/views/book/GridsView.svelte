<script lang="ts">
  import type { DatedRiskGridInput } from '../../../src-core/risk/inputs.ts';
  import Labelled from '../../components/Labelled.svelte';
  import NumberInput from '../../components/NumberInput.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { bookMarket, bookState, valued } from './book-state.svelte.ts';
  import GridResult from './GridResult.svelte';
  import { REACHES, readAxes, SHOCKS } from './shocks.ts';

  const task = new Task<'riskGrid', DatedRiskGridInput>('riskGrid');
  task.follow(() => valued({ axes: readAxes(bookState.axes) }), 250);
</script>

<section class="card stack" aria-label="Axes">
  <div class="settings">
    {#each bookState.axes as axis, k (k)}
      <div class="fields grow" role="group" aria-label={k ? 'Up' : 'Across'}>
        <Labelled label={k ? 'Up' : 'Across'}>
          <select
            bind:value={
              () => axis.shock, (shock) => Object.assign(axis, { shock, reach: shock ? REACHES[shock] : axis.reach })
            }
          >
            {#if k}<option value="">Nothing</option>{/if}
            {#each SHOCKS.filter(({ key }) => key in REACHES) as { key, label } (key)}<option value={key}>
                {label}
              </option>{/each}
          </select>
        </Labelled>
        {#if axis.shock}
          <Labelled label="Of">
            <select bind:value={axis.underlying}>
              <option value="">All</option>
              {#each bookMarket().names as name, i (i)}<option>{name}</option>{/each}
            </select>
          </Labelled>
          <Labelled label="Plus or minus">
            <NumberInput
              label="Plus or minus"
              isPercent={axis.shock !== 'correlation'}
              isFraction
              bind:value={axis.reach}
            />
          </Labelled>
          <Labelled label="Points">
            <select bind:value={axis.count}>
              {#each new Set([5, 9, 11, 21, 41, axis.count]) as count (count)}<option value={count}>
                  {count}
                </option>{/each}
            </select>
          </Labelled>
        {/if}
      </div>
    {/each}
  </div>
  <TaskStatus {task} label="Revaluing" />
</section>
{#if task.answer}
  <GridResult grid={task.answer.output} isStale={task.isStale}>
    {#snippet actions()}<SaveButton kind="riskGrid" {task} />{/snippet}
  </GridResult>
{/if}
