<script lang="ts">
  import * as outlook from '../../../src-core/risk/outlook-answer.ts';
  import type { Outcome } from '../../../src-core/runs/kinds.ts';
  import DataTable from '../../components/DataTable.svelte';
  import Note from '../../components/Note.svelte';
  import BacktestResult from '../book/BacktestResult.svelte';
  import GridResult from '../book/GridResult.svelte';
  import RiskResult from '../book/RiskResult.svelte';
  import StressResult from '../book/StressResult.svelte';
  import VarResult from '../book/VarResult.svelte';
  import ComparisonTable from '../compare/ComparisonTable.svelte';
  import StudyChart from '../compare/StudyChart.svelte';
  import DayResult from '../day/DayResult.svelte';
  import CrossCheckTable from '../price/CrossCheckTable.svelte';
  import Headline from '../price/Headline.svelte';
  import ConvergenceResult from '../validate/ConvergenceResult.svelte';
  import MeshStudyResult from '../validate/MeshStudyResult.svelte';
  import SplittingResult from '../validate/SplittingResult.svelte';
  import TablesResult from '../validate/TablesResult.svelte';
  import { studyOfSweep } from './reopen.ts';

  const { run }: { run: Outcome } = $props();
</script>

{#if run.kind === 'sweep'}
  <StudyChart request={studyOfSweep(run.request)} sweeps={[run.result]} />
{:else if run.kind === 'study'}
  <StudyChart request={run.request} sweeps={run.result.sweeps} />
{:else if run.kind === 'risk'}
  <RiskResult risk={run.result} />
{:else if run.kind === 'riskGrid'}
  <GridResult grid={run.result} />
{:else if run.kind === 'valueAtRisk'}
  <VarResult risk={run.result} />
{:else if run.kind === 'daily'}
  <DayResult request={run.request} day={run.result} />
{:else if run.kind === 'backtest'}
  <BacktestResult backtest={run.result} />
{:else if run.kind === 'reverseStress'}
  <StressResult stress={run.result} />
{:else if run.kind === 'convergence'}
  <ConvergenceResult study={run.result} />
{:else if run.kind === 'meshStudy'}
  <MeshStudyResult study={run.result} />
{:else if run.kind === 'splittingStudy'}
  <SplittingResult study={run.result} />
{:else if run.kind === 'validate'}
  <TablesResult tables={run.result.tables} />
{:else}
  <section class="card stack" aria-label="Stored result">
    {#if run.kind === 'price'}
      <Headline request={run.request} result={run.result} />
    {:else if run.kind === 'crossCheck'}
      <CrossCheckTable check={run.result} />
    {:else if run.kind === 'noteOutlook'}
      {#each run.result.warnings as warning (warning)}<Note tone="warn">{warning}</Note>{/each}
      <DataTable label="Outlook" rows={outlook.outlookRows(run.result)} />
      <h3>Chance of a call (%)</h3>
      <DataTable label="Chance of a call" rows={outlook.callRows(run.result)} />
      <h3>Expected cash flows</h3>
      <DataTable label="Expected cash flows" rows={outlook.expectedCashRows(run.result)} />
      {#if run.result.correlations.length > 0}
        <h3>Price against correlation</h3>
        <DataTable label="Price against correlation" rows={outlook.correlationRows(run.result)} />
      {/if}
      <p class="muted small">{outlook.RISK_NEUTRAL}</p>
    {:else}
      <ComparisonTable trade={run.request.request} comparison={run.result} />
    {/if}
  </section>
{/if}
