// Puts the licences of what the binaries contain beside them.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell';
import { zigLibrary } from './zig';

export function copyLicences(fftw: string): void {
  const licences = {
    'FFTW-COPYRIGHT': join(fftw, 'COPYRIGHT'),
    'FFTW-GPL-2.0': join(fftw, 'COPYING'),
    LLVM: join(zigLibrary, 'libcxx/LICENSE.TXT'),
    'MinGW-w64': join(zigLibrary, 'libc/mingw/COPYING'),
    musl: join(zigLibrary, 'libc/musl/COPYRIGHT'),
    Zig: join(zigLibrary, 'LICENSE'),
    'node-addon-api': join(root, 'node_modules/node-addon-api/LICENSE.md'),
  };
  const folder = join(root, 'prebuilds/licences');
  mkdirSync(folder, { recursive: true });
  for (const [name, path] of Object.entries(licences)) {
    copyFileSync(path, join(folder, `${name}.txt`));
  }
}
