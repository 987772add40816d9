// Chart colours. The series colours are Okabe and Ito's, which stay distinct under colour blindness.
import { session } from '../state/session.svelte.ts';

const SERIES = {
  light: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7a6f00', '#444444'],
  dark: ['#56b4e9', '#f0883e', '#2fc796', '#e08fbd', '#f0e442', '#3d8bd4', '#e69f00', '#bbbbbb'],
};

const INK = {
  light: { text: '#1a2230', muted: '#566173', line: '#e6eaef', edge: '#b4bdc9', panel: '#ffffff', neutral: '#e9edf2' },
  dark: { text: '#e4e9f1', muted: '#9ba7b9', line: '#252d3a', edge: '#475366', panel: '#191f29', neutral: '#2a3341' },
};

/** Indices of series colours. */
export const [GAIN, LOSS] = [0, 1];
/** Viridis. */
export const SCALE = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];
export const FONT = "'Inter Variable', system-ui, sans-serif";

export function seriesColour(index: number): string {
  const colours = SERIES[session.theme];
  return colours[index % colours.length];
}

export function ink(): (typeof INK)['light'] {
  return INK[session.theme];
}
