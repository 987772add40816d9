// Writes the licences of every package that is shipped, bundled or not, beside the window's files.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  dependencies?: Record<string, string>;
}

const ROOT = join(import.meta.dirname, '..');
/** Development dependencies whose code is bundled into the window. */
const BUNDLED = ['svelte', 'echarts', 'echarts-gl', 'tabulator-tables', '@lucide/svelte', '@fontsource-variable/inter'];

const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function locate(name: string, from: string): string {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (from === dirname(from)) throw new Error(`${name} is not installed.`);
  return locate(name, dirname(from));
}

const notices = new Map<string, string>();

function add(folder: string): void {
  const { name, version, license, licenses, dependencies = {} } = manifestIn(folder);
  const title = `${name} ${version}`;
  if (notices.has(title)) return;
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(licen[cs]e|notice|copying)/i.test(file.name))
    .map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  const terms = license ?? licenses?.map(({ type }) => type).join(' or ');
  if (!terms && texts.length === 0) throw new Error(`${title} states no licence.`);
  notices.set(title, [terms ? `${title} (${terms})` : title, ...texts].join('\n\n'));
  for (const dependency of Object.keys(dependencies)) add(locate(dependency, folder));
}

for (const name of [...Object.keys(manifestIn(ROOT).dependencies ?? {}), ...BUNDLED]) add(locate(name, ROOT));

const preface = `Rhoscope includes the software below, and SQLite, which is in the public domain. PDF reports
embed the Roboto font that comes with pdfmake, by Google, under the SIL Open Font License 1.1. The installers also hold
Electron and Chromium, whose notices are LICENSE.electron.txt and LICENSES.chromium.html in the app's folder.`;
const sections = [preface, ...[...notices.values()].sort()];
writeFileSync(
  join(ROOT, 'out', 'renderer', 'third-party-notices.txt'),
  `${sections.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`,
);
