<!-- The one model across a market's underlyings. Its vols are beside the underlyings. -->
<script lang="ts">
  import type { Regime } from '../../../src-core/domain/model-schema.ts';
  import { regimesOf } from '../../../src-core/domain/model.ts';
  import NumberInput from '../../components/NumberInput.svelte';
  import Section from '../../components/Section.svelte';
  import { undoable } from '../../state/undo.svelte.ts';
  import { bookState } from './book-state.svelte.ts';
  import ChainEditor from './ChainEditor.svelte';
  import { diffusionField, setCorrelation, withModelType } from './market-edits.ts';
  import { marketFault } from './market-fault.svelte.ts';
  import MatrixInput from './MatrixInput.svelte';
  import { HINTS } from '../../trade/hints.ts';

  /** Beyond this many underlyings the pairs are too many to type. */
  const MOST_SHOWN = 20;
  const PROCESS = [
    ['correlation', 'Today'],
    ['longRunCorrelation', 'Long run'],
    ['meanReversion', 'Reversion'],
    ['correlationVol', 'Vol (%)'],
  ] as const;
  const market = $derived(bookState.market);
  const model = $derived(market.model);
  const names = $derived(market.underlyings.map(({ name }) => name));

  const correlationOf = ({ correlation = 0 }: Regime, i: number, j: number): number | undefined =>
    j >= i ? undefined : Array.isArray(correlation) ? correlation[i][j] : correlation;
</script>

<Section title="Model">
  {#snippet actions()}
    <select
      aria-label="Model"
      data-hint={HINTS.model}
      bind:value={
        () => model.type, (type) => undoable('Replaced the model.', () => (market.model = withModelType(market, type)))
      }
    >
      <option value="constant">Constant</option>
      <option value="regime-switching">Regime switching</option>
      <option value="stochastic-correlation">Stochastic correlation</option>
    </select>
  {/snippet}
  {#if model.type === 'regime-switching'}
    <ChainEditor bind:chain={() => model, (next) => (market.model = next)} {names} rate={market.rate} />
  {/if}
  {#if names.length > MOST_SHOWN}
    <p class="muted small">With more than {MOST_SHOWN} underlyings, correlations are edited in the market's file.</p>
  {:else if model.type === 'stochastic-correlation'}
    <table class="entry">
      <thead>
        <tr>
          <th>Correlation</th>{#each PROCESS as [key, label] (key)}<th>{label}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each [...(model.pairs ?? []), ...(model.correlation === undefined ? [] : [model])] as process, k (process)}
          {@const name =
            'underlyings' in process
              ? process.underlyings.join('/')
              : model.pairs?.length
                ? 'Other pairs'
                : 'Every pair'}
          <tr>
            <th scope="row">{name}</th>
            {#each PROCESS as [key, label] (key)}
              <td>
                <NumberInput
                  label="{label}, {name}"
                  hint={HINTS[key]}
                  isPercent={key === 'correlationVol'}
                  isFraction
                  fault={marketFault(`model.${process === model ? '' : `pairs[${k}].`}${key}`)}
                  bind:value={() => process[key] ?? NaN, (value) => (process[key] = value)}
                />
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {:else if names.length > 1}
    {#each regimesOf(model) as regime, k (regime)}
      <MatrixInput
        title={model.type === 'constant' ? 'Correlation' : `Correlation, regime ${k + 1}`}
        {names}
        hint={HINTS.correlation}
        field={(i, j) => `${diffusionField(model, k)}.correlation[${j}][${i}]`}
        entry={(i, j) => correlationOf(regime, i, j)}
        onentry={(i, j, value) => setCorrelation(regime, i, j, value)}
      />
    {/each}
  {/if}
</Section>
