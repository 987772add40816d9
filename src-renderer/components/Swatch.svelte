<script lang="ts">
  import { seriesColour } from '../charts/theme.ts';

  const { index }: { index: number } = $props();
</script>

<span style:background={seriesColour(index)}></span>

<style>
  span {
    display: inline-block;
    flex: none;
    width: 9px;
    height: 9px;
    border-radius: 50%;
  }
</style>
