<!-- A fit that has just been made. Sending it anywhere saves it first, so that a run can say where its model came from. -->
<script lang="ts" module>
  const savedIds = new WeakMap<object, number>();
</script>

<script lang="ts">
  import Save from '@lucide/svelte/icons/save';
  import { describeModel } from '../../../src-core/analysis/describe.ts';
  import { isFailure } from '../../../src-core/domain/failure.ts';
  import type { Calibrated } from '../../../src-main/store/calibrations.ts';
  import Fault from '../../components/Fault.svelte';
  import { call } from '../../state/client.ts';
  import { session } from '../../state/session.svelte.ts';
  import FitReport from './FitReport.svelte';
  import { sendToCompare, sendToPrice, type Sendable } from './send.ts';

  const { calibration, origin, isStale }: { calibration: Calibrated; origin: string; isStale: boolean } = $props();
  let typed = $state('');
  let fault = $state('');
  let isSaving = $state(false);
  const suggested = $derived(`${origin}: ${describeModel(calibration.fit.model)}`.slice(0, 200));

  async function save(then?: (saved: Sendable) => void): Promise<void> {
    const name = typed.trim() || suggested;
    const id = savedIds.get(calibration.fit);
    isSaving = true;
    const saved = await (id
      ? call('calibrations.update', { id, name: typed.trim() || undefined, isDeleted: false })
      : call('calibrations.save', { ...calibration, name, origin }));
    isSaving = false;
    fault = isFailure(saved) ? saved.error.message : '';
    if (isFailure(saved)) return;
    savedIds.set(calibration.fit, saved.id);
    session.notify(`Saved as calibration ${saved.id}.`);
    then?.({ ...calibration, id: saved.id, name });
  }
</script>

<Fault bind:text={fault} />
<FitReport {calibration} {isStale}>
  {#snippet actions()}
    <input
      class="grow"
      aria-label="Name of the calibration"
      placeholder={suggested}
      maxlength="200"
      bind:value={typed}
    />
    <button disabled={isStale || isSaving} onclick={() => save(sendToPrice)}>Send to Price</button>
    <button disabled={isStale || isSaving} onclick={() => save(sendToCompare)}>Send to Compare</button>
    <button class="primary" disabled={isStale || isSaving} onclick={() => save()}>
      <Save size={14} /> Save calibration
    </button>
  {/snippet}
</FitReport>
