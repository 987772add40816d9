<script lang="ts">
  import SaveButton from '../../components/SaveButton.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import SplittingResult from './SplittingResult.svelte';

  const task = new Task<'splittingStudy', object>('splittingStudy');
  task.follow(() => ({}), 0);
</script>

<section class="card stack" aria-label="Settings">
  <div class="settings">
    <p class="grow muted">
      Kim, Jeong and Shin, section 4.2: a dual-strike call through one time step of half a year. Their ADI takes the
      kink in the second spot explicitly and oscillates there; their splitting does not. Rhoscope's own ADI is another
      scheme, which smooths the payoff and damps its first steps.
    </p>
    <SaveButton kind="splittingStudy" {task} />
  </div>
  <TaskStatus {task} label="Solving" />
</section>
{#if task.answer}<SplittingResult study={task.answer.output} />{/if}
