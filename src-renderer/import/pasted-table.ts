import { sourceOf, type Source } from '../../src-core/tables/source.ts';

export const PASTED = 'Pasted table';

export const sourceOfText = (text: string): Source => sourceOf(PASTED, new TextEncoder().encode(text));
