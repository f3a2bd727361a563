// Puts the licences of what the binaries contain beside them.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell';
import type { Zig } from './zig-install';

export function copyLicences(fftw: string, zig: Zig): void {
  const licences = {
    'FFTW-COPYRIGHT': join(fftw, 'COPYRIGHT'),
    'FFTW-GPL-2.0': join(fftw, 'COPYING'),
    LLVM: join(zig.library, 'libcxx/LICENSE.TXT'),
    'MinGW-w64': join(zig.library, 'libc/mingw/COPYING'),
    musl: join(zig.library, 'libc/musl/COPYRIGHT'),
    Zig: zig.licence,
    'node-addon-api': join(root, 'node_modules/node-addon-api/LICENSE.md'),
  };
  const folder = join(root, 'prebuilds/licences');
  mkdirSync(folder, { recursive: true });
  for (const [name, path] of Object.entries(licences)) {
    copyFileSync(path, join(folder, `${name}.txt`));
  }
}
