// The part of FFTW that goes into a binary: complex transforms, in single and double precision.
// FFTW's own build would need a Unix shell or, under CMake, would have no NEON.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { joinCodelets } from './codelets';
import { fftwVersion } from './fftw-source';
import type { Target } from './targets';
import { filesIn, type Sources } from './zig';

/** The folder of fftw3.h, and a static library. */
export interface Fftw {
  headers: string;
  library: string;
}

const folders = ['api', 'kernel', 'simd-support', 'dft', 'dft/scalar', 'rdft', 'reodft'];
const unusedApi = /^(f77|.*wisdom|(plan|execute)-(?!dft\.|dft-1d|many-dft\.))/;

/** FFTW's vector codelets for each CPU. It uses those for AVX only where it finds that. */
const vectors = {
  // Zig turns features off by name, which -mavx would not undo.
  x64: { name: 'avx', flags: ['-Xclang', '-target-feature', '-Xclang', '+avx'] },
  arm64: { name: 'neon', flags: [] },
};

/** What FFTW's `configure` would find. Every target has C99 and 64-bit pointers. */
function configHeader({ platform, arch }: Target): string {
  const present = [
    vectors[arch].name.toUpperCase(),
    ...['ABORT', 'INTTYPES_H', 'PTRDIFF_T', 'SNPRINTF', 'STDINT_H', 'STRING_H', 'UINTPTR_T'],
  ];
  const values = {
    ...Object.fromEntries(present.map((name) => [`HAVE_${name}`, 1])),
    PACKAGE: '"fftw"',
    VERSION: `"${fftwVersion}"`,
    PACKAGE_VERSION: 'VERSION',
    FFTW_CC: '"zig"',
    WITH_OUR_MALLOC: 1,
    SIZEOF_UNSIGNED_INT: 4,
    SIZEOF_UNSIGNED_LONG: platform === 'win32' ? 4 : 8,
    SIZEOF_UNSIGNED_LONG_LONG: 8,
    SIZEOF_VOID_P: 8,
  };
  return Object.entries(values)
    .map(([name, value]) => `#define ${name} ${value}\n`)
    .join('');
}

/** In place of the codelets for real data. */
function emptyTables({ arch }: Target): string {
  const names = ['r2cf', 'r2cb', 'r2r', vectors[arch].name];
  const tables = names.map((name) => `const solvtab X(solvtab_rdft_${name}) = {SOLVTAB_END};\n`);
  return `#include "rdft/rdft.h"\n${tables.join('')}`;
}

/** `source` is FFTW's folder. The files that we add to it go into `scratch`. */
export function fftwSources(target: Target, source: string, scratch: string): Sources[] {
  const vector = vectors[target.arch];
  writeFileSync(join(scratch, 'config.h'), configHeader(target));
  writeFileSync(join(scratch, 'tables.c'), emptyTables(target));
  writeFileSync(
    join(scratch, 'once.h'),
    `#pragma once\n#include "simd-support/simd-${vector.name}.h"\n`,
  );
  const plainFiles = [
    join(scratch, 'tables.c'),
    ...folders.flatMap((name) => filesIn(join(source, name))),
    ...joinCodelets(join(source, 'dft/scalar/codelets'), '', scratch),
  ].filter((file) => !unusedApi.test(basename(file)));
  const vectorFiles = joinCodelets(
    join(source, 'dft/simd/common'),
    '#define SIMD_HEADER "once.h"\n',
    scratch,
  );

  // Where `linux` or `unix` is defined, FFTW probes for NEON by catching SIGILL, behind Node's back.
  const common = ['-w', '-fvisibility=hidden', '-Ulinux', '-Uunix', `-I${source}`, `-I${scratch}`];
  return [common, [...common, '-DFFTW_SINGLE']].flatMap((flags) => [
    { files: plainFiles, flags },
    { files: vectorFiles, flags: [...flags, ...vector.flags] },
  ]);
}
