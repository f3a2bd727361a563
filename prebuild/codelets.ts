// FFTW's codelets are hundreds of small files. Compiled one by one, most of the time would go into
// starting the compiler, so each family of them becomes one file.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesIn } from './zig';

/** Every codelet has static data under these names. */
const sharedNames = ['desc', 'twinstr'];

function inclusion(file: string): string {
  const own = basename(file, '.c');
  const renames = sharedNames.map((name) => `#undef ${name}\n#define ${name} ${name}_${own}\n`);
  return `${renames.join('')}#include "${file.replaceAll('\\', '/')}"\n`;
}

/** Writes the joined files into `scratch`, and gives their paths. `prelude` begins each. */
export function joinCodelets(folder: string, prelude: string, scratch: string): string[] {
  const families = new Map<string, string>();
  for (const file of filesIn(folder)) {
    const [family] = basename(file).split(/[_.]/);
    const path = join(scratch, `${basename(folder)}-${family}.c`);
    families.set(path, (families.get(path) ?? prelude) + inclusion(file));
  }
  for (const [path, text] of families) writeFileSync(path, text);
  return [...families.keys()];
}
