// The C library, installed and then found as C users would.
import { cpSync, existsSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firwin, multidgtrealmp } from 'multigabor/ltfat';
import { expect, onTestFinished, test } from 'vitest';
import { decibels, expectClose } from '../ltfat/support';
import { checkout, Project } from './project';

const cmakeLists = `cmake_minimum_required(VERSION 3.19)
project(user C)
find_package(dgtrealmp 0.1 REQUIRED)
add_executable(example example.c)
target_link_libraries(example dgtrealmp::dgtrealmp)
add_executable(six_steps six_steps.c)
target_link_libraries(six_steps dgtrealmp::ltfat)
`;

const compilers = ['cc -std=c99', 'c++ -std=c++11 -xc++'];
const warnings = '-Wall -Wextra -Wconversion -Wshadow -pedantic -Werror';

/** Gives what the program printed. */
function runWithLtfatHeader(project: Project, compiler: string, source: string): string {
  const flags = '$(pkg-config --cflags --libs dgtrealmp-ltfat) -lm';
  project.run('sh', '-c', `${compiler} ${warnings} "$0" -xnone ${flags}`, source);
  return project.run('./a.out');
}

function rowsOf(kind: string, printed: string): string[][] {
  const rows = printed.split('\n').map((line) => line.split(' '));
  return rows.filter(([first]) => first === kind).map((row) => row.slice(1));
}

/** What libltfat_names.c prints must be what the same calls give in TypeScript. */
function expectLibltfatNamesToWork(printed: string): void {
  const windows = rowsOf('window', printed);
  expect(windows).toHaveLength(28);
  for (const [name, near, far] of windows) {
    const g = firwin(name, 8);
    expectClose([near, far].map(Number), [g[1], g[3]], 1e-9);
  }
  const f = new Float64Array(1024).map(
    (_, i) => Math.exp(-(((i - 146) / 30) ** 2)) * Math.cos(i / 2),
  );
  const runs = rowsOf('run', printed);
  for (const [at, flag] of ['mp', 'freqinv', 'cyclicmp', 'selfprojmp'].entries()) {
    const args = [-60, 6, 'timeinv', 'pedanticsearch', flag];
    const [[{ data }], , info] = multidgtrealmp(f, ['blackman', 16, 64], ...args);
    const [re, im] = data.subarray(2 * (9 * 33 + 5));
    const expected = [info.atoms, info.iter, decibels(info.relres), re, im];
    expectClose(runs[at].map(Number), expected, 1e-4);
  }
}

test.each(['static', 'shared'])('a %s library is found by CMake and pkg-config', (kind) => {
  const project = new Project();
  onTestFinished(() => project.remove());
  const options = [`-DBUILD_SHARED_LIBS=${kind === 'shared'}`, '-DCMAKE_INSTALL_LIBDIR=lib'];
  options.push('-DMULTIGABOR_TESTS=OFF', '-DCMAKE_BUILD_TYPE=Debug');
  project.run('cmake', '-S', checkout, '-B', 'library', ...options);
  project.run('cmake', '--build', 'library');
  project.run('cmake', '--install', 'library', '--prefix', 'first');
  renameSync(project.path('first'), project.path('moved'));

  cpSync(join(checkout, 'native/example'), project.folder, { recursive: true });
  writeFileSync(project.path('CMakeLists.txt'), cmakeLists);
  project.run('cmake', '-B', 'user', `-DCMAKE_PREFIX_PATH=${project.path('moved')}`);
  project.run('cmake', '--build', 'user');
  expect(project.run('user/example')).toMatch(/leave -40\.\d\d dB/);
  expect(project.run('user/six_steps')).toMatch(/leave -30\.\d\d dB/);

  Object.assign(project.env, {
    PKG_CONFIG_PATH: 'moved/lib/pkgconfig',
    LD_LIBRARY_PATH: 'moved/lib',
  });
  project.run('sh', '-c', 'cc example.c -o example $(pkg-config --cflags --libs dgtrealmp) -lm');
  expect(project.run('./example')).toMatch(/leave -40\.\d\d dB/);

  expect(existsSync(project.path('moved/include/ltfat.h')), 'it would shadow the real one').toBe(
    false,
  );
  for (const compiler of compilers) {
    expect(runWithLtfatHeader(project, compiler, 'six_steps.c')).toMatch(/leave -30\.\d\d dB/);
    const source = join(__dirname, 'libltfat_names.c');
    expectLibltfatNamesToWork(runWithLtfatHeader(project, compiler, source));
  }
});
