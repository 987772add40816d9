<!-- A choice for one field of a form. A value that is no longer on offer stays on show. -->
<script lang="ts" generics="Value extends string | number">
  import { labelIn, remarkOn, sentenceOf, type CheckedForm } from './remarks.ts';

  interface Props {
    reading: CheckedForm;
    field: string;
    value: Value;
    options: (readonly [value: Value, text: string])[];
    hint: string;
  }

  let { reading, field, value = $bindable(), options, hint }: Props = $props();
  const remark = $derived(remarkOn(reading, field));
</script>

<select
  bind:value
  name={field}
  aria-label={labelIn(reading, field)}
  aria-invalid={remark && !remark.isQuestion}
  data-hint={hint}
  title={remark ? sentenceOf(reading, remark) : hint}
>
  {#if !options.some(([one]) => one === value)}<option {value}>
      {(typeof value === 'string' && value) || 'Choose…'}
    </option>{/if}
  {#each options as [one, text], k (k)}<option value={one}>{text}</option>{/each}
</select>
