// Builds the addon for one target, from the sources and flags in native/build.json.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fftwSources } from './fftw';
import { cache, root } from './shell';
import { binaryPath, type Target } from './targets';
import { buildRuntime, buildShared, buildStatic, filesIn, type Sources } from './zig';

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

function ourSources(fftw: string): Sources[] {
  const defines = [...config.defines, ...config.addonDefines, 'MG_HAVE_FFTW'];
  const flags = [
    ...config.flags,
    '-Werror',
    ...[...defines, 'BUILDING_NODE_EXTENSION'].map((name) => `-D${name}`),
    `-I${join(root, 'native/include')}`,
    ...[
      join(fftw, 'api'),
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

/** Gives the path of the binary. */
export async function buildAddon(target: Target, fftw: string): Promise<string> {
  const scratch = join(cache, target.triple);
  mkdirSync(scratch, { recursive: true });
  const fftwLibrary = join(scratch, 'libfftw.a');
  await Promise.all([
    buildStatic(target, fftwSources(target, fftw, scratch), fftwLibrary),
    buildRuntime(target, scratch),
  ]);

  const sources = ourSources(fftw);
  const linked = [fftwLibrary];
  if (target.platform === 'win32') {
    writeFileSync(join(scratch, 'imports.c'), windowsImports());
    sources.push({ files: [join(scratch, 'imports.c')], flags: [] });
  } else if (target.platform === 'darwin') {
    linked.push('-install_name', 'multigabor.node');
  } else {
    // Otherwise the C++ runtime inside would be exported, and mix with the host's.
    writeFileSync(join(scratch, 'exports.map'), '{ global: napi_*; node_api_*; local: *; };\n');
    linked.push('--version-script', join(scratch, 'exports.map'));
  }
  // The linker leaves other files beside the library.
  const library = join(scratch, 'multigabor.node');
  await buildShared(target, sources, linked, library);
  const binary = join(root, 'prebuilds', binaryPath(target));
  mkdirSync(dirname(binary), { recursive: true });
  copyFileSync(library, binary);
  return binary;
}
