import { dgtreal, firwin, gabwin, idgtreal, type Window } from 'multigabor/ltfat';
import { describe, expect, it } from 'vitest';
import { energy, expectClose, expectRefusal, signal } from './support';

const noise = signal('noise');

/** The definition, term by term. */
function directTransform(f: Float64Array, g: number[], a: number, M: number, phase: string) {
  const products: number[] = [];
  for (let centre = 0; centre < f.length; centre += a) {
    for (let bin = 0; bin <= M / 2; bin++) {
      let [re, im] = [0, 0];
      for (const [i, weight] of g.entries()) {
        const offset = i < g.length / 2 ? i : i - g.length;
        const angle = (2 * Math.PI * bin * (phase === 'timeinv' ? offset : centre + offset)) / M;
        const term = f[(centre + offset + f.length) % f.length] * weight;
        re += term * Math.cos(angle);
        im -= term * Math.sin(angle);
      }
      products.push(re, im);
    }
  }
  return products;
}

function lopsided(length: number): number[] {
  return Array.from({ length }, (_, i) => {
    const x = (i < length / 2 ? i : i - length) / length;
    return Math.exp(-12 * x * x) * (1 + x);
  });
}

/** Rational and odd redundancies; windows shorter than the FFT, longer, and as long as the signal. */
const lattices = [
  { a: 4, M: 16, L: 96, gl: 16 },
  { a: 4, M: 16, L: 96, gl: 39 },
  { a: 6, M: 15, L: 90, gl: 11 },
  { a: 6, M: 15, L: 90, gl: 90 },
  { a: 7, M: 10, L: 280, gl: 24 },
  { a: 9, M: 14, L: 126, gl: 31 },
  { a: 1, M: 3, L: 33, gl: 8 },
];

describe.for(lattices)('a = $a, M = $M, L = $L, window of $gl', ({ a, M, L, gl }) => {
  const f = noise.slice(0, L);
  const g = lopsided(gl);

  it.for(['freqinv', 'timeinv'])('dgtreal follows the definition in %s', (phase) => {
    expectClose(dgtreal(f, g, a, M, phase).data, directTransform(f, g, a, M, phase), 1e-11);
  });

  it.for(['freqinv', 'timeinv'])('the dual window undoes it in %s', (phase) => {
    expectClose(idgtreal(dgtreal(f, g, a, M, phase), ['dual', g], a, M, phase), f, 1e-12);
  });

  it('the tight window is its own dual', () => {
    expectClose(idgtreal(dgtreal(f, ['tight', g], a, M), ['tight', g], a, M), f, 1e-12);
  });

  it('the dual is the canonical one, whose dual is the window again', () => {
    const impulse = [1, ...new Array(L - 1).fill(0)];
    const seen = (window: Window): Float64Array => dgtreal(impulse, window, a, M).data;
    expectClose(seen(['dual', ['dual', g]]), seen(g), 1e-11);
  });

  it('the tight window is the canonical one, which a window shares with its dual', () => {
    expectClose(gabwin(['tight', ['dual', g]], a, M, L), gabwin(['tight', g], a, M, L), 1e-12);
  });
});

describe('lengths', () => {
  const f = noise.slice(0, 100);

  it('pads to a multiple of a and M, and idgtreal cuts back to Ls', () => {
    const c = dgtreal(f, 'gauss', 6, 16);
    expect(c).toMatchObject({ rows: 9, columns: 24 });
    expectClose(idgtreal(c, 'dual', 6, 16, 100), f, 1e-13);
    expectClose(idgtreal(c, 'dualgauss', 6, 16, []), [...f, ...new Float64Array(44)], 1e-13);
  });

  it('cuts or pads to a given L', () => {
    expect(dgtreal(f, 'hann', 4, 16, 64)).toEqual(dgtreal(f.subarray(0, 64), 'hann', 4, 16));
    expect(dgtreal(f, 'hann', 4, 16, 'L', 160).columns).toBe(40);
  });

  it('inverts a long signal, for which the dual is computed on a shorter period', () => {
    const long = signal('piano');
    const c = dgtreal(long, 'sech', 24, 64);
    expectClose(idgtreal(c, ['dual', 'sech'], 24, 64, long.length), long, 1e-12);
  });

  it('needs no L for a window that is no longer than the FFT', () => {
    expect(gabwin(['tight', 'hann'], 6, 16)).toEqual(gabwin(['tight', 'hann'], 6, 16, 96));
  });
});

describe('windows', () => {
  it('does not scale a numeric window, and returns a copy', () => {
    const g = Float64Array.of(4, 2, 1, 3);
    expect(gabwin(g, 2, 4)).toEqual(g);
    expect(gabwin(g, 2, 4)).not.toBe(g);
    expect([...gabwin([4, 2, 3], 2, 4)]).toEqual([4, 2, 0, 3]);
  });

  it('takes norms', () => {
    expect(energy(firwin('hann', 12, 'energy'))).toBeCloseTo(1, 14);
    expect(firwin('hann', 12, '1')[0]).toBeCloseTo(1 / 6, 14);
    expect(gabwin(['hann', 16, 'inf'], 4, 16)).toEqual(firwin('hann', 16));
    expect(gabwin(['gauss', 2, 'peak'], 4, 16, 48)[0]).toBe(1);
  });

  it('wraps a wide Gaussian around the period', () => {
    const copies = Array.from({ length: 41 }, (_, k) => 16 * (k - 20));
    const sum = new Float64Array(16).map((_, l) =>
      copies.reduce((total, shift) => total + Math.exp((-Math.PI * (l + shift) ** 2) / 320), 0),
    );
    const expected = sum.map((value) => value / Math.sqrt(energy(sum)));
    expectClose(gabwin(['gauss', 20], 4, 16, 16), expected, 1e-14);
    expectClose(gabwin(['gauss', 1e300], 4, 16, 16), new Float64Array(16).fill(0.25), 1e-14);
  });

  it.for(['gauss', 'sech', 'tight', 'dual'])('%s is zero where it has decayed', (name) => {
    const visible = (L: number): Float64Array => gabwin(name, 16, 64, L).filter((x) => x !== 0);
    expect(visible(2 ** 20).length).toBeLessThan(1500);
    expectClose(visible(2 ** 20).subarray(0, 200), visible(2 ** 12).subarray(0, 200), 1e-15);
  });

  it.for([1e-150, 1e150])('gives the same tight window for one scaled by %d', (scale) => {
    const g = lopsided(40);
    const scaled = g.map((value) => value * scale);
    expectClose(gabwin(['tight', scaled], 4, 16, 96), gabwin(['tight', g], 4, 16, 96), 1e-14);
  });
});

describe('refusals', () => {
  const f = noise.slice(0, 96);
  const c = dgtreal(f, 'hann', 4, 16);
  const [TYPE, RANGE, DICT] = [
    'ERR_INVALID_ARG_TYPE',
    'ERR_OUT_OF_RANGE',
    'ERR_INVALID_DICTIONARY',
  ];
  const cases: [() => unknown, string, RegExp][] = [
    [() => firwin('hnan', 8), DICT, /Unknown window 'hnan'. Did you mean 'hann'/],
    [() => firwin('gauss', 8), DICT, /Unknown window 'gauss'/],
    [() => firwin('truncgauss0', 8), DICT, /Unknown window 'truncgauss0'/],
    [() => firwin('hann', 0), RANGE, /length to be an integer of at least 1/],
    [() => firwin('hann', 8, 'tapper'), 'ERR_UNKNOWN_OPTION', /Did you mean 'taper'/],
    [() => firwin('hann', 8, 'taper', 2), RANGE, /taper to be from 0 to 1/],
    [() => firwin('hann', 8, 'shift', Infinity), RANGE, /shift to be finite/],
    [() => firwin('hann', [0, NaN]), RANGE, /x\[1\] to be finite/],
    [() => firwin('truncgauss0', 8, 'hp'), DICT, /Unknown window 'truncgauss0'/],
    [() => gabwin(['gauss', 'width', 0], 4, 16, 48), RANGE, /width to be positive/],
    [() => gabwin(['gauss', 'atheight', 0.1], 4, 16, 48), RANGE, /only with 'width'/],
    [() => gabwin(['gauss', -1, 'hp'], 4, 16, 48), RANGE, /tfr to be positive/],
    [() => gabwin('gauss', 4, 16), TYPE, /L to be given/],
    [() => gabwin('hann', 4, 16, 40), RANGE, /L to be a multiple of both a = 4 and M = 16/],
    [() => gabwin(['hann', 1e12], 4, 16, 48), DICT, /too long/],
    [() => gabwin(['gauss', -1], 4, 16, 48), DICT, /positive, finite time-frequency ratio/],
    [() => gabwin([1, NaN], 4, 16), RANGE, /g\[1\] to be finite/],
    [() => gabwin([], 4, 16), TYPE, /g to be a window/],
    [() => gabwin(['dual', ['hann', 4]], 8, 16), DICT, /not a frame/],
    [() => gabwin(['dual', 'gauss'], 16, 8, 64), DICT, /not a frame/],
    [() => gabwin(['tight', 'gauss'], 8, 8, 64), DICT, /not a frame/],
    [() => gabwin(['tight', [0, 0]], 1, 2), DICT, /not a frame/],
    [() => dgtreal(f, 'hann', 0, 16), RANGE, /a to be an integer/],
    [() => dgtreal([], 'hann', 4, 16), RANGE, /at least one sample/],
    [() => idgtreal(c, 'hann', 4, 32), RANGE, /c.rows to be 17 for M = 32/],
    [() => idgtreal(c, 'hann', 3, 16), RANGE, /a multiple of M = 16/],
    [() => idgtreal({ ...c, columns: 20 }, 'hann', 4, 16), RANGE, /c.data to have length/],
  ];
  it.for(cases)('case %#', ([call, code, message]) => expectRefusal(call, code, message));
});
