<!-- A text box for one field of a form, marked when that field is at fault. -->
<script lang="ts">
  import { labelIn, remarkOn, sentenceOf, type CheckedForm } from './remarks.ts';

  interface Props {
    reading: CheckedForm;
    field: string;
    value: string;
    placeholder?: string;
    /** One line on what the number means. */
    hint: string;
    label?: string;
    isText?: boolean;
  }

  let { reading, field, value = $bindable(), placeholder, hint, label, isText = false }: Props = $props();
  const remark = $derived(remarkOn(reading, field));
</script>

<input
  bind:value
  {placeholder}
  name={field}
  autocomplete="off"
  spellcheck="false"
  aria-label={label ?? labelIn(reading, field)}
  aria-invalid={remark && !remark.isQuestion}
  data-hint={hint}
  title={remark ? sentenceOf(reading, remark) : hint}
  class:figure={!isText}
  class:doubtful={remark?.isQuestion}
/>

<style>
  .figure {
    text-align: right;
  }
  .doubtful {
    border-color: var(--warn);
    background: var(--warn-tint);
  }
</style>
