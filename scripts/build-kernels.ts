// Compiles the AssemblyScript kernels and embeds the bytes in a module, so that the core needs no file access.
// Arguments name the engines to compile, if not all.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

// Warning 112 is about passing vectors to JavaScript, which no exported kernel does.
const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--disableWarning', '112'];

const named = process.argv.slice(2);

for (const engine of named.length > 0 ? named : ['pde', 'monte-carlo', 'regression', 'fourier', 'gaussian']) {
  const folder = fileURLToPath(new URL(`../src-core/engines/${engine}/kernels/`, import.meta.url));
  const { error } = await asc.main(['assembly/index.ts', '--baseDir', folder, '--outFile', 'kernels.wasm', ...flags], {
    stderr: process.stderr,
    writeFile(_name, bytes): void {
      const source = `export const KERNEL_BYTES: Uint8Array<ArrayBuffer> = new Uint8Array([${[...bytes].join(',')}]);\n`;
      writeFileSync(`${folder}bytes.generated.ts`, source);
    },
  });
  if (error) throw error;
}
