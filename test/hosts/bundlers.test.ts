// What bundlers and file tracers make of the addon.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { nodeFileTrace } from '@vercel/nft';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';

const checkout = resolve(__dirname, '../..');
const entry = join(checkout, 'dist/index.js');

function emptyApp(): string {
  const folder = mkdtempSync(join(tmpdir(), 'multigabor-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'package.json'), '{ "name": "app" }');
  return folder;
}

function decomposeWith(path: string) {
  const code = `require(${JSON.stringify(path)}).decomposeSync([1, 2, 3]).status`;
  const env = { ...process.env, MULTIGABOR_ADDON: '' };
  return spawnSync(process.execPath, ['--print', code], { env, encoding: 'utf8' });
}

test('a bundled app is told to leave the package external', () => {
  const outfile = join(emptyApp(), 'out/app.js');
  buildSync({ entryPoints: [entry], bundle: true, platform: 'node', outfile });
  const [message] = /^Error: multigabor.*/m.exec(decomposeWith(outfile).stderr) ?? [];
  expect(message).toMatch(/bundled\. Leave 'multigabor' external/);
  expect(message).not.toContain('npm rebuild');
});

test('the files that @vercel/nft traces are enough, and without the binary say what to do', async () => {
  const { fileList } = await nodeFileTrace([entry], { base: checkout });
  const app = emptyApp();
  for (const file of fileList) cpSync(join(checkout, file), join(app, file));
  const copy = join(app, 'dist/index.js');
  expect(decomposeWith(copy)).toMatchObject({ stdout: 'targetReached\n', stderr: '' });

  const binaries = [...fileList].filter((file) => file.endsWith('.node'));
  expect(binaries).toHaveLength(1);
  rmSync(join(app, binaries[0]));
  expect(decomposeWith(copy).stderr).toMatch(
    /'npm rebuild multigabor'.*'npm approve-scripts multigabor'.*'pnpm approve-builds'/,
  );
});
