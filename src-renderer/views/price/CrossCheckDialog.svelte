<script lang="ts">
  import type { DatedRequest } from '../../../src-core/requests/request.ts';
  import Modal from '../../components/Modal.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import CrossCheckTable from './CrossCheckTable.svelte';

  const { request, onclose }: { request: DatedRequest; onclose: () => void } = $props();
  const task = new Task<'crossCheck', DatedRequest>('crossCheck');
  task.follow(() => request, 0);
</script>

<Modal title="Cross-check" width={640} {onclose}>
  <p class="muted">The same trade, priced afresh on every engine that supports it.</p>
  {#if task.answer}<CrossCheckTable check={task.answer.output} />{/if}
  <TaskStatus {task} label="Pricing" />
</Modal>
