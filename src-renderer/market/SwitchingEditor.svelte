<!-- Transition rates with their meaning, jumps, and where the chain starts. -->
<script lang="ts">
  import { formatNumber } from '../../src-core/analysis/describe.ts';
  import { startWeights } from '../../src-core/domain/model.ts';
  import { longRunShares } from '../../src-core/domain/occupation.ts';
  import Swatch from '../components/Swatch.svelte';
  import FormInput from '../forms/FormInput.svelte';
  import { HINTS } from '../trade/hints.ts';
  import type { MarketForm } from './markets.svelte.ts';
  import { regimeName } from './model-draft.ts';

  const { form, places }: { form: MarketForm; places: number[] } = $props();
  const reading = $derived(form.reading);
  const draft = $derived(form.draft.model);
  const names = $derived(draft.regimes.map((_, i) => regimeName(draft, i)));
  const model = $derived(reading.market?.model);
  const chain = $derived(model?.type === 'regime-switching' ? model : undefined);
  const shares = $derived(chain && longRunShares(chain.generator, startWeights(chain)));

  function stay(leaving: number): string {
    if (leaving === 0) return 'for ever';
    const [count, unit] = leaving <= 1 ? [1, 'years'] : leaving <= 6 ? [12, 'months'] : [365, 'days'];
    return `${formatNumber(count / leaving, 2)} ${count === leaving ? unit.slice(0, -1) : unit}`;
  }
</script>

<div class="scrolls">
  <table class="entry">
    <thead>
      <tr>
        <th>Switches / yr</th>
        {#each names as name, to (to)}<th title={name}>
            to {#if names.length > 2}<Swatch index={to} /><span class="unseen">{name}</span>{:else}<span class="short">
                {name}
              </span>{/if}
          </th>{/each}
        <th>Stay</th>
        <th>Long run</th>
      </tr>
    </thead>
    <tbody>
      {#each draft.regimes as regime, from (from)}
        <tr>
          <th scope="row"><Swatch index={from} /> <span class="short">{names[from]}</span></th>
          {#each regime.switches as move, to (to)}
            <td>
              {#if to !== from}<FormInput
                  {reading}
                  field="market.model.generator[{from}][{to}]"
                  bind:value={move.rate}
                  hint={HINTS.switchRate}
                />{/if}
            </td>
          {/each}
          <td class="muted" title="The average stay in this regime">
            {chain ? stay(-chain.generator[from][from]) : ''}
          </td>
          <td class="muted" title="The long-run share of time in this regime">
            {shares ? `${(100 * shares[from]).toFixed(0)}%` : ''}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<div class="row">
  <label class="row grow">
    Today
    <select class="grow" bind:value={draft.start} name="start" data-hint={HINTS.start}>
      {#each names as name, i (i)}<option value={i}>{name}</option>{/each}
      <option value={-1}>Uncertain: give probabilities</option>
    </select>
  </label>
  <label class="row">
    <input type="checkbox" bind:checked={draft.hasJumps} data-hint={HINTS.jumps} /> Prices jump at a switch
  </label>
</div>

{#if draft.start < 0}
  <table class="entry">
    <tbody>
      {#each draft.regimes as regime, i (i)}
        <tr>
          <th scope="row"><Swatch index={i} /> {names[i]}, chance today %</th>
          <td>
            <FormInput
              {reading}
              field="market.model.startProbabilities[{i}]"
              bind:value={regime.probability}
              hint="The chance of being in this regime now. They add up to 100"
            />
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
{/if}

{#if draft.hasJumps}
  <div class="scrolls">
    <table class="entry">
      <thead>
        <tr>
          <th>Jump in log price, %</th>{#each places as i (i)}<th>{form.names[i]}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each draft.regimes as regime, from (from)}
          {#each regime.switches as move, to (to)}
            {#if to !== from}
              <tr>
                <th scope="row">{names[from]} to {names[to]}</th>
                {#each places as i (i)}
                  <td>
                    <FormInput
                      {reading}
                      field="market.model.switchJumps[{from}][{to}][{i}]"
                      bind:value={move.jumps[i]}
                      hint="The move in the price at this switch: -10 is a fall of about a tenth"
                    />
                  </td>
                {/each}
              </tr>
            {/if}
          {/each}
        {/each}
      </tbody>
    </table>
  </div>
{/if}

<style>
  .short {
    display: inline-block;
    max-width: 72px;
    overflow: hidden;
    text-overflow: ellipsis;
    vertical-align: bottom;
  }
</style>
