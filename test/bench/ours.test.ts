import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { lineupNote } from '../../bench/options';
import { removeScratch, scratchPath } from '../../bench/process';

const lineup = { only: [], repeats: 1, threads: 2 };

afterEach(() => vi.unstubAllEnvs());
afterAll(removeScratch);

test("another build is not given this one's addon", () => {
  const against = scratchPath('other');
  mkdirSync(against);
  const info = "{ version: '9', simd: 'neon', fft: process.env.MULTIGABOR_ADDON || 'its own' }";
  writeFileSync(join(against, 'index.js'), `exports.buildInfo = () => (${info});`);
  vi.stubEnv('MULTIGABOR_ADDON', 'ours.node');
  expect(lineupNote({ ...lineup, against })).toContain('multigabor 9 (neon, its own)');
});

test('a folder without a build is refused', () => {
  expect(() => lineupNote({ ...lineup, against: scratchPath('nothing') })).toThrow('No build');
});
