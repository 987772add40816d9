<!-- A market's regimes: how many, which is today's, and their switches, rates and jumps. -->
<script lang="ts">
  import { withBalancedRows } from '../../../src-core/domain/dynamics.ts';
  import { regimeNames } from '../../../src-core/domain/model.ts';
  import { counted } from '../../../src-core/domain/words.ts';
  import { switchesOf } from '../../../src-core/numerics/matrix.ts';
  import Labelled from '../../components/Labelled.svelte';
  import { undoable } from '../../state/undo.svelte.ts';
  import { HINTS } from '../../trade/hints.ts';
  import { withRegimeCount, type Chain } from './market-edits.ts';
  import MatrixInput from './MatrixInput.svelte';

  /** `names` are the underlyings', and `rate` is the market's. */
  let { chain = $bindable(), names, rate }: { chain: Chain; names: string[]; rate: number } = $props();
  const regimes = $derived(regimeNames(chain));
  const switches = $derived(switchesOf(regimes.length));
  const hasRates = $derived(chain.regimes.some((regime) => regime.rate !== undefined));

  function setJumps(isOn: boolean): void {
    if (isOn) chain.switchJumps = regimes.map(() => regimes.map(() => names.map(() => 0)));
    else undoable('Removed the jumps.', () => (chain.switchJumps = undefined));
  }

  function setRates(isOn: boolean): void {
    const change = (): void => chain.regimes.forEach((regime) => (regime.rate = isOn ? rate : undefined));
    if (isOn) change();
    else undoable('Removed the regimes’ rates.', change);
  }

  function setCount(count: number): void {
    undoable(`The model now has ${counted(count, 'regime')}.`, () => (chain = withRegimeCount(chain, count)));
  }

  function setStart(startRegime: number): void {
    const change = (): unknown => Object.assign(chain, { startRegime, startProbabilities: undefined });
    if (chain.startProbabilities) undoable('Replaced the starting probabilities.', change);
    else change();
  }
</script>

<div class="fields" style:--columns={3}>
  <Labelled label="Regimes">
    <select bind:value={() => chain.regimes.length, setCount}>
      {#each { length: Math.max(6, chain.regimes.length) }, k (k)}<option value={k + 1}>{k + 1}</option>{/each}
    </select>
  </Labelled>
  <Labelled label="Today">
    <select
      data-hint={HINTS.start}
      bind:value={() => (chain.startProbabilities ? 0 : (chain.startRegime ?? 1)), setStart}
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
  field={(i, j) => `model.generator[${i}][${j}]`}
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
    <input type="checkbox" data-hint={HINTS.rate} bind:checked={() => hasRates, setRates} />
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
    field={(_, k) => `model.regimes[${k}].rate`}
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
    field={(i, k) => `model.switchJumps[${switches[k].from}][${switches[k].to}][${i}]`}
    entry={(i, k) => jumps[switches[k].from][switches[k].to][i]}
    onentry={(i, k, value) => (jumps[switches[k].from][switches[k].to][i] = value)}
  />
{/if}
