<!-- The price as a desk quotes it, and the way back from a premium to a strike, a vol or a correlation. -->
<script lang="ts">
  import { formatNumber } from '../../../src-core/analysis/describe.ts';
  import { baseOf, type SolveInput } from '../../../src-core/analysis/solve.ts';
  import { attempt, isFailure } from '../../../src-core/domain/failure.ts';
  import type { Result } from '../../../src-core/domain/result.ts';
  import { resolveTrade, type DatedRequest } from '../../../src-core/requests/request.ts';
  import Note from '../../components/Note.svelte';
  import TaskStatus from '../../components/TaskStatus.svelte';
  import { Task } from '../../state/task.svelte.ts';
  import { parseLevel } from '../../trade/typed-values.ts';

  const { request, result, isStale }: { request: DatedRequest; result: Result; isStale: boolean } = $props();
  const base = $derived(baseOf(resolveTrade(request)));
  const { underlyings, payoff } = $derived(request.contract);
  /** An implied vol takes some twenty prices, so it comes unasked only where those are quick. */
  const isQuick = $derived(
    underlyings.length <= 2 &&
      result.engine !== 'monte-carlo' &&
      (result.engine !== 'pde' || payoff.type === 'vanilla'),
  );
  const of = $derived(underlyings.length > 1 ? ` of ${underlyings[0]}` : '');
  const implied = new Task<'solve', SolveInput>('solve');
  implied.follow(
    () =>
      isQuick && !isStale ? { request, premium: result.price, error: result.errorEstimate, unknown: 'vol' } : undefined,
    300,
  );
  const vol = $derived(implied.isStale ? undefined : implied.answer?.output);
  const quoted = $derived([
    base.amount > 0 && `${((100 * result.price) / base.amount).toFixed(2)}% of ${base.name}`,
    vol?.status === 'solved' && `implied vol${of} ${(100 * vol.value).toFixed(2)}%`,
  ]);

  let unknown = $state<SolveInput['unknown']>('strike');
  let text = $state('');
  const premium = $derived(
    text.trim() ? attempt(() => parseLevel(text, { name: base.name, value: base.amount })) : undefined,
  );
  const input = $derived(
    isStale || isFailure(premium)
      ? undefined
      : {
          request,
          unknown,
          ...(premium === undefined ? { premium: result.price, error: result.errorEstimate } : { premium }),
        },
  );
  const task = new Task<'solve', SolveInput>('solve');
  $effect(() => () => task.stop());
  const found = $derived(task.isBehind(input) ? undefined : task.answer?.output);
  const textOf = (value: number): string =>
    unknown === 'vol'
      ? `${(100 * value).toFixed(2)}%`
      : unknown === 'correlation'
        ? value.toFixed(3)
        : formatNumber(value, 6);

  function solve(event: SubmitEvent): void {
    event.preventDefault();
    if (input) void task.run(input);
  }
</script>

<form class="row" onsubmit={solve}>
  <span class="grow" class:stale={isStale} data-quoted>
    {quoted.filter(Boolean).join('; ')}
  </span>
  {#if found?.status === 'solved'}<strong data-solved>
      {unknown === 'strike' ? 'Strike' : `Implied ${unknown}`}
      {textOf(found.value)}
    </strong>{/if}
  <label class="row">
    <span class="muted">Solve for</span><select bind:value={unknown}>
      <option value="strike">Strike</option>
      <option value="vol">Vol{of}</option>
      {#if underlyings.length > 1 || request.contract.exchangeRate}<option value="correlation">Correlation</option>{/if}
    </select>
  </label>
  <span class="muted">at</span>
  <input
    aria-label="Premium to solve from"
    placeholder="Premium, or %"
    aria-invalid={isFailure(premium)}
    bind:value={text}
  />
  <button disabled={!input}>Solve</button>
</form>
{#if isFailure(premium)}<Note tone="bad">The premium {premium.error.message}.</Note>{/if}
{#if found && found.status !== 'solved'}
  <Note tone="warn">{found.message} {found.candidates?.map(textOf).join(', ')}</Note>
{/if}
<TaskStatus {task} label="Solving" canDismiss />

<style>
  input {
    width: 104px;
    text-align: right;
  }
</style>
