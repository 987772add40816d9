import '@fontsource-variable/inter/wght.css';
import './app.css';
import './scroll-cues.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { restoreWork } from './state/kept.svelte.ts';

await restoreWork();
mount(App, { target: document.body });
