<!-- A button that opens a JSON file. -->
<script lang="ts">
  import { isFailure, toFailure } from '../../src-core/domain/failure.ts';
  import { parseJson } from '../../src-core/domain/json.ts';
  import { LIMITS } from '../../src-core/domain/limits.ts';
  import { readBytes } from './read-file.ts';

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
    const read = await readBytes(file, LIMITS.jsonBytes)
      .then((bytes) => ({ content: parseJson(bytes, file.name) }))
      .catch(toFailure);
    if (isFailure(read)) onfault(read.error.message);
    else onjson(read.content, file.name);
  }
</script>

<button onclick={() => picker?.click()}>{label}</button>
<input bind:this={picker} type="file" accept=".json,application/json" aria-label={label} hidden {onchange} />
