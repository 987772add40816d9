<script lang="ts">
  import DatabaseBackup from '@lucide/svelte/icons/database-backup';
  import Info from '@lucide/svelte/icons/info';
  import Moon from '@lucide/svelte/icons/moon';
  import Redo from '@lucide/svelte/icons/redo-2';
  import Sun from '@lucide/svelte/icons/sun';
  import Undo from '@lucide/svelte/icons/undo-2';
  import { flushSync, type Component } from 'svelte';
  import type { MenuCommand } from '../src-main/hosts/electron/bridge.ts';
  import BackupsDialog from './components/BackupsDialog.svelte';
  import LicencesDialog from './components/LicencesDialog.svelte';
  import { saveRun } from './components/SaveButton.svelte';
  import SaveDialog from './components/SaveDialog.svelte';
  import StorageAlert from './components/StorageAlert.svelte';
  import Tabs from './components/Tabs.svelte';
  import UndoToast from './components/UndoToast.svelte';
  import logo from './logo.svg';
  import { bridge } from './state/client.ts';
  import { writeWorkNow } from './state/kept.svelte.ts';
  import { session, type Screen } from './state/session.svelte.ts';
  import { finishTyping, isInTextField } from './state/typing.ts';
  import { steps } from './state/undo.svelte.ts';
  import BookScreen from './views/book/BookScreen.svelte';
  import CalibrateScreen from './views/calibrate/CalibrateScreen.svelte';
  import CompareScreen from './views/compare/CompareScreen.svelte';
  import HistoryScreen from './views/history/HistoryScreen.svelte';
  import MarketScreen from './views/market/MarketScreen.svelte';
  import PriceScreen from './views/price/PriceScreen.svelte';
  import ValidateScreen from './views/validate/ValidateScreen.svelte';

  const SCREENS: [Screen, string, Component][] = [
    ['market', 'Market', MarketScreen],
    ['price', 'Price', PriceScreen],
    ['compare', 'Compare', CompareScreen],
    ['calibrate', 'Calibrate', CalibrateScreen],
    ['book', 'Book', BookScreen],
    ['validate', 'Validate', ValidateScreen],
    ['history', 'History', HistoryScreen],
  ];
  const WAYS = [
    ['undo', 'Undo', Undo],
    ['redo', 'Redo', Redo],
  ] as const;
  const Current = $derived(SCREENS.find(([id]) => id === session.screen)?.[2]);

  /** A text field keeps its own undo. */
  function goBack(direction: 'undo' | 'redo'): void {
    if (isInTextField()) document.execCommand(direction);
    else if (!document.querySelector('dialog[open]')) steps.take(direction);
  }

  function obey(command: MenuCommand): void {
    if (command === 'undo' || command === 'redo') return goBack(command);
    finishTyping();
    if (command === 'save') saveRun();
    else if (command === 'backups' || command === 'licences') session.dialog = command;
    else if (command === 'toggle-theme') session.toggleTheme();
    else session.screen = command.replace('show-', '') as Screen;
  }

  /** In Electron the menu owns Ctrl+S. A key that is handled here does not go on to the menu. */
  function onkeydown(event: KeyboardEvent): void {
    if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
    const key = event.key.toLowerCase();
    if (key === 's' && !bridge) obey('save');
    else if ((key === 'z' || key === 'y') && !isInTextField()) obey(key === 'y' || event.shiftKey ? 'redo' : 'undo');
    else return;
    event.preventDefault();
  }

  function onbeforeunload(): void {
    flushSync(finishTyping);
    writeWorkNow();
  }

  /** A panel of inputs explains, at its foot, the one that has the focus. */
  function onfocusin({ target }: FocusEvent): void {
    if (target instanceof HTMLElement)
      target.closest('.inputs')?.setAttribute('data-explains', target.dataset.hint ?? '');
  }

  bridge?.onCommand(obey);
  void session.restoreTheme();
  void session.checkStorage();
  $effect(() => void (document.documentElement.dataset.theme = session.theme));
  $effect(() => void document.body.classList.toggle('printing', session.isPrinting));
</script>

<svelte:window {onkeydown} {onfocusin} {onbeforeunload} />

<header>
  <div class="row bar">
    <img src={logo} alt="" width="20" height="20" />
    <h1>Rhoscope</h1>
    <nav class="grow">
      <Tabs label="Screens" tabs={SCREENS.map(([id, name]) => [id, name])} bind:selected={session.screen} />
    </nav>
    <span role="status" style:color="var(--{session.notice.tone})">{session.notice.text}</span>
    {#each WAYS as [direction, label, Icon] (direction)}
      {@const step = steps[direction].at(-1)}
      <button
        class="quiet"
        aria-label="{label} the last change"
        title={step ? `${label}: ${step.text}` : label}
        disabled={!step}
        onclick={() => steps.take(direction)}
      >
        <Icon size={16} />
      </button>
    {/each}
    <button class="quiet" onclick={() => obey('backups')}><DatabaseBackup size={16} /> Backups</button>
    <button
      class="quiet"
      aria-label="Third-party licences"
      title="Third-party licences"
      onclick={() => obey('licences')}
    >
      <Info size={16} />
    </button>
    <button
      class="quiet"
      aria-label="Switch to the {session.theme === 'dark' ? 'light' : 'dark'} theme"
      onclick={() => session.toggleTheme()}
    >
      {#if session.theme === 'dark'}<Sun size={16} />{:else}<Moon size={16} />{/if}
    </button>
  </div>
  <StorageAlert />
</header>

<main><Current /></main>
<UndoToast />

{#if session.dialog === 'backups'}<BackupsDialog />{:else if session.dialog === 'licences'}<LicencesDialog />{/if}
{#if session.saving}<SaveDialog run={session.saving} />{/if}

<style>
  .bar {
    padding: 6px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
  h1 {
    margin-right: 14px;
    font-size: 14px;
    font-weight: 650;
  }
  [role='status'] {
    font-weight: 550;
  }
  main {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
</style>
