<script lang="ts">
  import type { MeshStudyRequest } from '../../../src-core/validation/mesh-study.ts';
  import Labelled from '../../components/Labelled.svelte';
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import MeshStudyResult from './MeshStudyResult.svelte';
  import { validateState } from './validate-state.svelte.ts';

  const task = new Task<'meshStudy', MeshStudyRequest>('meshStudy');
  task.follow(() => ({ ...validateState.mesh }), 0);
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    <Labelled label="Initial data">
      <select bind:value={validateState.mesh.data}>
        <option value="dirac">Dirac</option><option value="digital">Digital</option><option value="call">
          Call
        </option><option value="put">Put</option>
      </select>
    </Labelled>
    <Labelled label="Spacing">
      <select bind:value={validateState.mesh.density}>
        {#each [6, 12, 24, 48] as density (density)}<option value={density}>1/{density}</option>{/each}
      </select>
    </Labelled>
    <p class="grow muted small">
      Chapter 2 of Leung's thesis: Crank-Nicolson on a model problem. The predicted error is a discretisation term plus
      a quantisation term, which depends on where the strike falls between two nodes until smoothing removes that. A
      Dirac mass has no unsmoothed form.
    </p>
    <SaveButton kind="meshStudy" {task} />
  </div>
  <TaskStatus {task} label="Solving" />
</section>
{#if task.answer}<MeshStudyResult study={task.answer.output} isStale={task.isStale} />{/if}
