// Whole runs, against what LTFAT 2.6.0 gave for the same call.
import { join } from 'node:path';
import { type Argument, type Dicts, multidgtrealmp } from 'multigabor/ltfat';
import { describe, expect, it } from 'vitest';
import { readSignal, recordingsFolder, referencePath } from '../support/reference';
import { noise, tone } from '../support/signals';
import { decibels, expectClose, readCases, relres, sumOf } from './support';

interface Run {
  signal: string;
  dicts: Dicts;
  args: Argument[];
  /** It threw, and there are no figures; or it stopped more than 0.5 dB short of the target. */
  ltfatFails: boolean;
  iter: number;
  atoms: number;
  status: number;
  relres: number;
}

function expectWithinPercent(actual: number, expected: number): void {
  expect(Math.abs(actual / expected - 1)).toBeLessThanOrEqual(0.01);
}

function check(folder: string, ltfat: Run): void {
  const f = readSignal(join(folder, ltfat.signal));
  const [, frec, info] = multidgtrealmp(f, ltfat.dicts, ...ltfat.args);
  const errorDb = decibels(relres(f, frec));
  expect(decibels(info.relres)).toBeCloseTo(errorDb, 6);

  const target = typeof ltfat.args[0] === 'number' ? ltfat.args[0] : -40;
  const has = (...flags: string[]): boolean => flags.some((flag) => ltfat.args.includes(flag));
  if (has('reset', 'quickreset')) {
    expect(info.status).toBe(0);
    expect(errorDb).toBeLessThanOrEqual(target);
    if (!ltfat.ltfatFails) expect(info.iter).toBeLessThanOrEqual(1.02 * ltfat.iter);
  } else if (ltfat.ltfatFails) {
    if (info.status === 0) expect(errorDb).toBeLessThanOrEqual(target + 0.5);
    else expect(info).toMatchObject({ status: 3, message: expect.stringContaining("'reset'") });
  } else if (has('cyclicmp', 'selfprojmp')) {
    expect(info.status).toBe(ltfat.status);
    expect(errorDb).toBeLessThanOrEqual(decibels(ltfat.relres) + 0.1);
    expect(info.atoms).toBeLessThanOrEqual(1.03 * ltfat.atoms);
  } else {
    expect(info.status).toBe(ltfat.status);
    expect(Math.abs(errorDb - decibels(ltfat.relres))).toBeLessThanOrEqual(0.1);
    expectWithinPercent(info.iter, ltfat.iter);
    expectWithinPercent(info.atoms, ltfat.atoms);
  }
}

function checkFolder(folder: string): void {
  for (const run of readCases<Run>(join(folder, 'runs.json'))) {
    it(`${run.signal}: ${run.dicts.join(' ')}; ${run.args.join(' ')}`, () => check(folder, run));
  }
}

describe('runs.json', () => checkFolder(referencePath('.')));

describe.skipIf(!recordingsFolder)('the recordings', () => {
  if (recordingsFolder) checkFolder(recordingsFolder);

  it("gives the figures of LTFAT's documented example", () => {
    const f = readSignal(join(recordingsFolder as string, 'gspi.wav'));
    const dicts = ['blackman', 128, 512, 'blackman', 512, 2048, 'blackman', 2048, 8192];
    const [c, frec, info] = multidgtrealmp(f, dicts);
    expectWithinPercent(info.iter, 8967);
    expectWithinPercent(info.atoms, 8764);
    const layers = info.synthetize(c);
    expect(layers).toHaveLength(3);
    expectClose(sumOf(layers), frec, 1e-12);
  });
});

describe('the tolerance of 80 dB starts afresh at each reset', () => {
  const dicts: Dicts = ['blackman', 128, 512, 'blackman', 512, 2048, 'blackman', 2048, 8192];

  function expectReached(f: Float64Array, target: number, resetit: number): void {
    const [, frec, info] = multidgtrealmp(f, dicts, target, 'reset', 'resetit', resetit);
    expect(info.status).toBe(0);
    expect(decibels(relres(f, frec))).toBeLessThanOrEqual(target);
  }

  it('on a loud tone over faint noise', () => {
    const faint = noise(16_384);
    expectReached(
      tone(16_384, 1 / 64).map((sample, at) => sample + 1e-3 * faint[at]),
      -75,
      500,
    );
  });

  it.skipIf(!recordingsFolder)('on the glockenspiel', () => {
    expectReached(readSignal(join(recordingsFolder ?? '', 'gspi.wav')), -60, 5000);
  });
});
