// The core's files depend on one another in one direction only.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';

const native = join(__dirname, '..', 'native');
const layers: string[] = JSON.parse(readFileSync(join(native, 'build.json'), 'utf8')).coreFolders;

/** A source file and its header are one module, such as `src/base/team`. */
const moduleOf = (path: string) => path.replace(/\.[ch]$/, '');
const layerOf = (module: string) => layers.indexOf(posix.dirname(module));

const uses = new Map<string, string[]>();
for (const layer of layers) {
  for (const name of readdirSync(join(native, layer))) {
    const module = moduleOf(`${layer}/${name}`);
    const text = readFileSync(join(native, layer, name), 'utf8');
    const included = [...text.matchAll(/^#include "(.+)"/gm)]
      .filter(([, path]) => path !== 'dgtrealmp.h')
      .map(([, path]) => moduleOf(posix.join(layer, path)));
    uses.set(module, [...(uses.get(module) ?? []), ...included.filter((each) => each !== module)]);
  }
}

function circleFrom(path: string[], cleared: Set<string>): string[] | undefined {
  const module = path[path.length - 1];
  if (path.indexOf(module) < path.length - 1) return path.slice(path.indexOf(module));
  if (cleared.has(module)) return undefined;
  for (const next of uses.get(module) ?? []) {
    const circle = circleFrom([...path, next], cleared);
    if (circle) return circle;
  }
  cleared.add(module);
  return undefined;
}

test('every file of the core lies in a layer', () => {
  const folders = readdirSync(join(native, 'src')).map((name) => `src/${name}`);
  expect(folders.sort()).toEqual([...layers].sort());
});

test('a file includes only from its own layer and those below', () => {
  const upward = [...uses].flatMap(([module, used]) =>
    used
      .filter((each) => !uses.has(each) || layerOf(each) > layerOf(module))
      .map((each) => `${module} includes ${each}`),
  );
  expect(upward).toEqual([]);
});

test('no files include each other in a circle', () => {
  const cleared = new Set<string>();
  for (const module of uses.keys()) expect(circleFrom([module], cleared)).toBeUndefined();
});
