// npm run prebuild [-- TARGET...]
import { statSync } from 'node:fs';
import { relative } from 'node:path';
import { buildAddon } from './addon';
import { fftwSource } from './fftw-source';
import { copyLicences } from './notices';
import { root } from './shell';
import { targets } from './targets';
import { findZig } from './zig-install';

async function main(chosen: string[]): Promise<void> {
  const names = Object.keys(targets);
  const unknown = chosen.find((name) => !names.includes(name));
  if (unknown) throw new Error(`Expected a target among ${names.join(', ')}, but got '${unknown}'`);
  const [fftw, zig] = await Promise.all([fftwSource(), findZig()]);
  for (const name of chosen.length > 0 ? chosen : names) {
    console.error(`Building ${name}`);
    const binary = await buildAddon(targets[name], fftw);
    console.log(`${relative(root, binary)}, ${(statSync(binary).size / 1e6).toFixed(1)} MB`);
  }
  copyLicences(fftw, zig);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`multigabor: ${error.message}`);
  process.exitCode = 1;
});
