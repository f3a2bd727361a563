// Shifted, tapered and scaled windows. The reference holds what LTFAT 2.6.0 gives for each call.
import { windowOf } from 'multigabor';
import { firwin, gabwin, multidgtrealmp, type Window } from 'multigabor/ltfat';
import { describe, expect, it } from 'vitest';
import { referencePath } from '../support/reference';
import { expectClose, readCases, relres, signal } from './support';

describe('window-flags.json', () => {
  const calls = { firwin, gabwin };
  type Case = { call: keyof typeof calls; args: unknown[]; g: number[] };
  it.for(readCases<Case>(referencePath('window-flags.json')))('case %#', ({ call, args, g }) => {
    expectClose(Reflect.apply(calls[call], undefined, args), g, 1e-9);
  });
});

it("sums the S0 norm of a long window in parts, to LTFAT's figure", () => {
  expect(1 / firwin('hann', 2100, 's0')[0]).toBeCloseTo(184.722197782, 8);
});

it.for([0.3, 0.4, 0.5])("keeps an 'hp' window half-point even at the taper %d", (taper) => {
  const window = firwin('hamming', 12, 'hp', 'taper', taper);
  expect(window.toReversed()).toEqual(window);
});

it('moves a flat top as a whole', () => {
  const centred = firwin('hann', 12, 'taper', 0.5);
  const moved = firwin('hann', 12, 'taper', 0.5, 'shift', -1);
  expect(moved.subarray(1, 6)).toEqual(centred.subarray(0, 5));
  expect(moved.subarray(7)).toEqual(centred.subarray(6, 11));
});

it('wraps a wide, delayed Gaussian around the period', () => {
  const centred = gabwin(['gauss', 20], 2, 8, 8);
  expectClose(
    gabwin(['gauss', 20, 'delay', -1], 2, 8, 8),
    [...centred.slice(1), centred[0]],
    1e-15,
  );
});

it('pursues with such windows', () => {
  const f = signal('mixture').slice(0, 2048);
  const dicts = [['hann', 64, 'hp', 'taper', 0.8], 16, 64, ['gauss', 'width', 60, 'hp'], 32, 128];
  const [, frec, info] = multidgtrealmp(f, dicts, -20);
  expect(info.status).toBe(0);
  expect(relres(f, frec)).toBeLessThanOrEqual(0.1);
  expectClose(info.g[0], gabwin(dicts[0] as Window, 16, 64), 1e-15);
});

it.for<[string, number]>([
  ['truncgauss005', 0.005],
  ['truncgauss0001', 0.0001],
  ['truncgauss01', 0.01],
  ['truncgauss05', 0.05],
  ['truncgauss0.5', 0.005],
  ['truncgauss5', 0.05],
  ['truncgauss20', 0.2],
])('%s is cut at %d of its peak', ([name, height]) => {
  // Half way to the cut, a Gaussian is at the fourth root of its height there.
  expect(firwin(name, 8)[2] ** 4).toBeCloseTo(height, 14);
  const window = windowOf({ window: name as 'truncgauss', hop: 2, fftSize: 8 });
  expect((window[2] / window[0]) ** 4).toBeCloseTo(height, 14);
});
