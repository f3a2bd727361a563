// Builds the addon for another system with Zig, from the sources and flags in native/build.json.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Fftw } from './fftw';
import { root } from './shell';
import { binaryPath, type Target } from './targets';
import { writeExports } from './toolchain';
import { buildShared, filesIn, type Sources } from './zig';

const config: Record<string, string[]> = JSON.parse(
  readFileSync(join(root, 'native/build.json'), 'utf8'),
);

/**
 * A DLL names the file of each import, and `node.exe` is wrong in Electron or a renamed Node.
 * So we fill in the import table ourselves, from whichever program loads us.
 */
function windowsImports(): string {
  const { symbols }: { symbols: Record<string, Record<string, string[]>> } =
    require('node-api-headers');
  const names = Object.values(symbols.v8).flat();
  return [
    '#include <windows.h>',
    ...names.map((name) => `FARPROC __imp_${name};`),
    '__attribute__((constructor(101))) static void import(void) {',
    ...names.map((name) => `__imp_${name} = GetProcAddress(GetModuleHandleA(NULL), "${name}");`),
    '}\n',
  ].join('\n');
}

function ourSources(fftw: Fftw): Sources[] {
  const defines = [...config.defines, ...config.addonDefines, 'MG_HAVE_FFTW'];
  const flags = [
    ...config.flags,
    '-Werror',
    ...[...defines, 'BUILDING_NODE_EXTENSION'].map((name) => `-D${name}`),
    `-I${join(root, 'native/include')}`,
    ...[
      fftw.headers,
      join(root, 'node_modules/node-addon-api'),
      join(root, 'node_modules/node-api-headers/include'),
    ].flatMap((folder) => ['-isystem', folder]),
  ];
  const sourcesOf = (folders: string[], more: string[]): Sources => ({
    files: folders.flatMap((folder) => filesIn(join(root, 'native', folder))),
    flags: [...flags, ...more],
  });
  return [
    sourcesOf(config.addonFolders, config.cxxFlags),
    sourcesOf(config.coreFolders, config.cFlags),
  ];
}

/** The binary goes into `prebuilds`. */
export async function crossCompile(target: Target, fftw: Fftw, scratch: string): Promise<void> {
  const sources = ourSources(fftw);
  const linked = [fftw.library];
  if (target.platform === 'win32') {
    writeFileSync(join(scratch, 'imports.c'), windowsImports());
    sources.push({ files: [join(scratch, 'imports.c')], flags: [] });
  } else if (target.platform === 'darwin') {
    linked.push('-install_name', 'multigabor.node');
  } else {
    linked.push('--version-script', writeExports(scratch));
  }
  // The linker leaves other files beside the library.
  const library = join(scratch, 'multigabor.node');
  await buildShared(target, sources, linked, library);
  const binary = join(root, 'prebuilds', binaryPath(target));
  mkdirSync(dirname(binary), { recursive: true });
  copyFileSync(library, binary);
}
