// Arrow, PNG and the page, where something other than plain Node decides what gets loaded.
import { execFile } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { nodeFileTrace } from '@vercel/nft';
import { expect, test } from 'vitest';
import { fixture, scratch } from './helpers';

const node = (cwd: string, ...args: string[]) =>
  promisify(execFile)(process.execPath, args, { cwd });

/** An expression that resolves to `expected`, if the package lies in `root`. */
const program = (root: string) => `(async () => {
  const formats = require(${JSON.stringify(join(root, 'dist/formats'))});
  const file = await formats.readBook(${JSON.stringify(fixture('tables/same-zstd-sorted.arrow'))});
  const files = [
    await formats.encodeBook(file, 'arrow'),
    await formats.drawPicture(file, 'png', { channels: [0] }),
    await formats.drawPicture(file, 'html'),
  ];
  return files.map((bytes) => /[A-Z]+/i.exec(Buffer.from(bytes.subarray(0, 20)))[0]).join();
})()`;
const expected = 'ARROW,PNG,doctype';

test('they work under default Jest', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'package.json'), '{}');
  const check = `expect(await ${program(resolve())}).toBe('${expected}')`;
  writeFileSync(join(folder, 'a.test.js'), `test('it', async () => ${check}, 100000);`);
  // Jest leaves what lies in node_modules untransformed, and an installed package lies there.
  const { stderr } = await node(folder, resolve('node_modules/jest/bin/jest.js'), '--transform={}');
  expect(stderr).toMatch(/Tests: .*1 passed/);
});

test('they work from only the files that @vercel/nft traces', async () => {
  const folder = scratch();
  const { fileList } = await nodeFileTrace([resolve('dist/formats/index.js')]);
  for (const file of fileList) cpSync(file, join(folder, file), { recursive: true });
  const { stdout } = await node(folder, '--eval', `${program(folder)}.then(console.log)`);
  expect(stdout.trim()).toBe(expected);
});
