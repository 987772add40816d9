<!-- A button that opens a JSON file. -->
<script lang="ts">
  import { attempt, isFailure } from '../../src-core/domain/failure.ts';
  import { parseJson } from '../../src-core/domain/json.ts';

  interface Props {
    label: string;
    onjson: (content: unknown, name: string) => void;
    onfault: (text: string) => void;
  }

  const { label, onjson, onfault }: Props = $props();
  let picker = $state<HTMLInputElement>();

  async function onchange({ currentTarget: input }: { currentTarget: HTMLInputElement }): Promise<void> {
    const [file] = input.files ?? [];
    input.value = '';
    if (!file) return;
    const bytes = await file.arrayBuffer().catch(() => onfault(`${file.name} cannot be read.`));
    if (!bytes) return;
    const read = attempt(() => ({ content: parseJson(new Uint8Array(bytes), file.name) }));
    if (isFailure(read)) onfault(read.error.message);
    else onjson(read.content, file.name);
  }
</script>

<button onclick={() => picker?.click()}>{label}</button>
<input bind:this={picker} type="file" accept=".json,application/json" aria-label={label} hidden {onchange} />
