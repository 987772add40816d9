<!-- A market's regimes: how many, which is today's, and their switches, rates and jumps. -->
<script lang="ts">
  import { withBalancedRows } from '../../../src-core/domain/dynamics.ts';
  import { regimeNames } from '../../../src-core/domain/model.ts';
  import { switchesOf } from '../../../src-core/numerics/matrix.ts';
  import Labelled from '../../components/Labelled.svelte';
  import { HINTS } from '../../trade/hints.ts';
  import { withRegimeCount, type Chain } from './market-edits.ts';
  import MatrixInput from './MatrixInput.svelte';

  /** `names` are the underlyings', and `rate` is the market's. */
  let { chain = $bindable(), names, rate }: { chain: Chain; names: string[]; rate: number } = $props();
  const regimes = $derived(regimeNames(chain));
  const switches = $derived(switchesOf(regimes.length));
  const hasRates = $derived(chain.regimes.some((regime) => regime.rate !== undefined));

  function setJumps(isOn: boolean): void {
    chain.switchJumps = isOn ? regimes.map(() => regimes.map(() => names.map(() => 0))) : undefined;
  }
</script>

<div class="fields" style:--columns={3}>
  <Labelled label="Regimes">
    <select bind:value={() => chain.regimes.length, (count) => (chain = withRegimeCount(chain, count))}>
      {#each { length: Math.max(6, chain.regimes.length) }, k (k)}<option value={k + 1}>{k + 1}</option>{/each}
    </select>
  </Labelled>
  <Labelled label="Today">
    <select
      data-hint={HINTS.start}
      bind:value={
        () => (chain.startProbabilities ? 0 : (chain.startRegime ?? 1)),
        (startRegime) => Object.assign(chain, { startRegime, startProbabilities: undefined })
      }
    >
      {#if chain.startProbabilities}<option value={0}>
          {chain.startProbabilities.map((weight) => `${Math.round(100 * weight)}%`).join(' / ')}
        </option>{/if}
      {#each regimes as name, k (k)}<option value={k + 1}>{name}</option>{/each}
    </select>
  </Labelled>
</div>
<MatrixInput
  title="Switches a year, from row"
  hint={HINTS.switchRate}
  names={regimes}
  entry={(i, j) => (i === j ? undefined : chain.generator[i][j])}
  onentry={(i, j, value) =>
    (chain.generator = withBalancedRows(chain.generator.with(i, chain.generator[i].with(j, value))))}
/>
<div class="row">
  <label class="row grow">
    <input type="checkbox" data-hint={HINTS.jumps} bind:checked={() => chain.switchJumps !== undefined, setJumps} />
    Prices jump at a switch
  </label>
  <label class="row">
    <input
      type="checkbox"
      data-hint={HINTS.rate}
      bind:checked={
        () => hasRates, (isOn) => chain.regimes.forEach((regime) => (regime.rate = isOn ? rate : undefined))
      }
    />
    A rate for each regime
  </label>
</div>
{#if hasRates}
  <MatrixInput
    title="In each regime"
    hint={HINTS.rate}
    names={['Rate (%)']}
    columnNames={regimes}
    isPercent
    entry={(_, k) => chain.regimes[k].rate ?? rate}
    onentry={(_, k, value) => (chain.regimes[k].rate = value)}
  />
{/if}
{#if chain.switchJumps}
  {@const jumps = chain.switchJumps}
  <MatrixInput
    title="Log jump (%)"
    hint={HINTS.jumps}
    {names}
    columnNames={switches.map(({ from, to }) => `${from + 1} to ${to + 1}`)}
    isPercent
    entry={(i, k) => jumps[switches[k].from][switches[k].to][i]}
    onentry={(i, k, value) => (jumps[switches[k].from][switches[k].to][i] = value)}
  />
{/if}
