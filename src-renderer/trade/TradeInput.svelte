<!-- A text box for one number of the trade, marked when that number is at fault. -->
<script lang="ts">
  import { draftLabel, remarkOn, sentenceOf } from './remarks.ts';

  interface Props {
    field: string;
    value: string;
    placeholder?: string;
    /** One line on what the number means. */
    hint: string;
    label?: string;
  }

  let { field, value = $bindable(), placeholder, hint, label }: Props = $props();
  const remark = $derived(remarkOn(field));
</script>

<input
  bind:value
  {placeholder}
  name={field}
  autocomplete="off"
  spellcheck="false"
  aria-label={label ?? draftLabel(field)}
  aria-invalid={remark && !remark.isQuestion}
  data-hint={hint}
  title={remark ? sentenceOf(remark) : hint}
  class:doubtful={remark?.isQuestion}
/>

<style>
  input {
    text-align: right;
  }
  .doubtful {
    border-color: var(--warn);
    background: var(--warn-tint);
  }
</style>
