// What the native build is made of: native/build.json, and the FFTW of this system.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** @type {Record<string, string[]>} */
export const config = JSON.parse(readFileSync(join(root, 'native/build.json'), 'utf8'));

/** @typedef {{ includes: string[], libraries: string[], defines: string[] }} Fftw */

/** What fft_fftw.c calls in each of FFTW's libraries. */
const probe = `#include <fftw3.h>
int main(void) {
  fftw_make_planner_thread_safe(); fftw_destroy_plan(0);
  fftwf_make_planner_thread_safe(); fftwf_destroy_plan(0);
}
`;

/** @param {Fftw} fftw @returns {boolean} */
function links(fftw) {
  const folder = mkdtempSync(join(tmpdir(), 'multigabor-'));
  const [compiler, ...options] = (process.env.CC ?? 'cc').split(' ');
  const includes = fftw.includes.map((path) => `-I${path}`);
  const { status } = spawnSync(
    compiler,
    [...options, '-xc', '-', '-o', join(folder, 'probe'), ...includes, ...fftw.libraries, '-lm'],
    { input: probe },
  );
  rmSync(folder, { recursive: true, force: true });
  return status === 0;
}

/** `npm run prebuild` puts a static FFTW beside binding.gyp. The linker runs in `build`. */
const ownFftw = {
  includes: ['fftw'],
  libraries: [process.platform === 'win32' ? '../fftw/fftw.lib' : '../fftw/libfftw.a'],
  defines: ['MG_HAVE_FFTW'],
};

/**
 * Tries the compiler's own paths, then those of Homebrew and MacPorts.
 * MULTIGABOR_FFT=builtin does without.
 * @returns {Fftw | undefined}
 */
export function findFftw() {
  if (existsSync(join(root, 'fftw/fftw3.h'))) return ownFftw;
  if (process.env.MULTIGABOR_FFT === 'builtin') return undefined;
  const libraries = [...config.fftwLockLibraries, ...config.fftwLibraries].map((it) => `-l${it}`);
  const defines = ['MG_HAVE_FFTW', 'MG_SHARED_FFTW'];
  const elsewhere = ['/opt/homebrew', '/usr/local', '/opt/local'].map((prefix) => ({
    includes: [`${prefix}/include`],
    libraries: [`-L${prefix}/lib`, ...libraries],
    defines,
  }));
  return [{ includes: [], libraries, defines }, ...elsewhere].find(links);
}
