<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';

  const { title, width, onclose, children }: { title: string; width: number; onclose: () => void; children: Snippet } =
    $props();
</script>

<dialog class="card" aria-label={title} style:width="{width}px" {onclose} {@attach (dialog) => dialog.showModal()}>
  <div class="stack">
    <h2>{title}</h2>
    {@render children()}
  </div>
  <form method="dialog"><button class="quiet" aria-label="Close"><X size={16} /></button></form>
</dialog>

<style>
  dialog {
    padding: 14px 16px;
    color: inherit;
    box-shadow: 0 12px 40px #0005;
  }
  dialog::backdrop {
    background: #0006;
  }
  h2 {
    font-size: 14px;
  }
  form {
    position: absolute;
    top: 10px;
    right: 10px;
  }
</style>
