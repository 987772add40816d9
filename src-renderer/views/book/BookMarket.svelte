<!-- The market that the book is valued in, with its spots at hand. -->
<script lang="ts">
  import Section from '../../components/Section.svelte';
  import FormInput from '../../forms/FormInput.svelte';
  import { pasteOver } from '../../forms/paste.ts';
  import Remarks from '../../forms/Remarks.svelte';
  import MarketBadge from '../../market/MarketBadge.svelte';
  import { markets } from '../../market/markets.svelte.ts';
  import { HINTS } from '../../trade/hints.ts';
  import { bookMarket } from './book-state.svelte.ts';

  const { reading, draft } = $derived(bookMarket());
</script>

<Section title="Market">
  <MarketBadge use="ofBook" onback={() => (markets.ofBook = undefined)} />
  <Remarks {reading} section="market" />
  <table class="entry" onpaste={pasteOver}>
    <thead><tr><th>Underlying</th><th>Spot</th></tr></thead>
    <tbody>
      {#each draft.underlyings as one, i (one)}
        <tr>
          <th scope="row">{one.name} <span class="muted small">{draft.currencies[one.currency]?.name}</span></th>
          <td><FormInput {reading} field="market.underlyings[{i}].spot" bind:value={one.spot} hint={HINTS.spot} /></td>
        </tr>
      {/each}
    </tbody>
  </table>
</Section>
