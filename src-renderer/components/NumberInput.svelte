<!-- A text box bound to a number. What is not a number is marked and bound as NaN, so that nothing is computed from it. -->
<script lang="ts">
  import { attempt, isFailure } from '../../src-core/domain/failure.ts';
  import { parseFraction, parseNumber, parsePercent, percentText } from '../trade/typed-values.ts';

  interface Props {
    label: string;
    hint?: string;
    value: number;
    isPercent?: boolean;
    /** For a number, such as a correlation, that may also be typed with a percent sign. */
    isFraction?: boolean;
    /** What is wrong with the number, if its owner knows of something. */
    fault?: string;
  }

  let { label, value = $bindable(), isPercent = false, isFraction = false, hint, fault }: Props = $props();
  let typed = $state<string>();
  const read = (text: string): ReturnType<typeof attempt<number>> =>
    attempt(() => (isPercent ? parsePercent : isFraction ? parseFraction : parseNumber)(text));
  const isValid = $derived(Number.isFinite(value));
  const reading = $derived(read(typed ?? ''));

  function shown(): string {
    if (typed !== undefined && (isValid ? reading === value : isFailure(reading))) return typed;
    return isValid ? (isPercent ? percentText : String)(value) : '';
  }

  function take(text: string): void {
    typed = text;
    value = isFailure(reading) ? NaN : reading;
  }
</script>

<input
  bind:value={shown, take}
  autocomplete="off"
  aria-label={label}
  aria-invalid={!isValid || fault !== undefined}
  title={!isValid && isFailure(reading) ? `${label} ${reading.error.message}` : (fault ?? hint)}
  data-hint={hint}
/>

<style>
  input {
    text-align: right;
  }
</style>
