// Prints one list for binding.gyp.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { config, findFftw, root } from './native-config.mjs';

/** @type {Record<string, () => string[]>} */
const computed = {
  sources: () =>
    [...config.coreFolders, ...config.addonFolders].flatMap((folder) =>
      readdirSync(join(root, 'native', folder))
        .filter((name) => /\.cc?$/.test(name))
        .map((name) => `native/${folder}/${name}`),
    ),
  includes: () => [
    'native/include',
    createRequire(import.meta.url)('node-addon-api').include_dir.replaceAll('\\', '/'),
    ...(findFftw()?.includes ?? []),
  ],
  defines: () => [...config.defines, ...config.addonDefines, ...(findFftw()?.defines ?? [])],
  libraries: () => findFftw()?.libraries ?? [],
};

const name = process.argv[2];
console.log((computed[name]?.() ?? config[name]).map((item) => `"${item}"`).join(' '));
