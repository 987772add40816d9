<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import { version } from '../../../package.json';
  import { validationReport } from '../../../src-core/validation/report.ts';
  import type { Validation } from '../../../src-core/validation/validate.ts';
  import { download } from '../../components/export.ts';

  /** A saved run brings its own version and time. */
  const {
    validation,
    appVersion = version,
    createdAt,
  }: { validation?: Validation; appVersion?: string; createdAt?: string } = $props();

  function save(): void {
    if (!validation) return;
    const html = validationReport(validation, appVersion, createdAt ?? new Date().toISOString());
    download('Rhoscope validation', 'html', `data:text/html;charset=utf-8,${encodeURIComponent(html)}`);
  }
</script>

<button disabled={!validation} onclick={save}><FileDown size={14} /> HTML report</button>
