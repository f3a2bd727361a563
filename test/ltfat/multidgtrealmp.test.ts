import {
  type Argument,
  type Dicts,
  gabwin,
  idgtreal,
  multidgtrealmp,
  multidgtrealmpAsync,
} from 'multigabor/ltfat';
import { describe, expect, it } from 'vitest';
import { decibels, energy, expectClose, expectRefusal, relres, signal, sumOf } from './support';

const f = signal('mixture').slice(0, 2000);
const dicts = ['blackman', 8, 32, ['hann', 96], 32, 128];

/** All of a result that can be compared. */
function outcome([c, frec, { synthetize: _, ...info }]: ReturnType<typeof multidgtrealmp>) {
  return {
    coefficients: c.map(({ data }) => Buffer.from(data.buffer).toString('hex')),
    frec,
    info,
  };
}

function run(...args: Argument[]) {
  return outcome(multidgtrealmp(f, dicts, ...args));
}

describe('arguments', () => {
  const defaults = ['freqinv', 'plainsearch', 'mp', 'noreset', 'fast', 'kernthr', 1e-4];
  const same: [Argument[], Argument[]][] = [
    [[], [-40, 2048, ...defaults]],
    [[], [[], null, 'kernthr', undefined, 'algorithm', []]],
    [[-300], [-300, 2048]],
    [
      [-10, 50],
      ['maxit', 50, 'errdb', -10],
    ],
    [
      [[], 50],
      [-40, 50.7],
    ],
    [[-10], [-30, 'errdb', -10]],
    [[-10], [-10, 'timeinv', 'freqinv']],
    [
      [-10, 'cyclicmp'],
      [-10, 'algorithm', 'cyclicmp'],
    ],
    [[-20], [-20, 'resetit', 10]],
    [[-20], [-20, 'resetit', 0, 'reseterrdb', 0]],
    [
      ['reset', 'kernthr', 0.01],
      ['reset', 'kernthr', 0.01, 'resetit', 0, 'reseterrdb', 0],
    ],
    [
      [-20, 'reset', 'resetit', 50],
      [-20, 'reset', 'resetit', 50, 'reseterrdb', 0],
    ],
    [
      [-20, 'reset', 'reseterrdb', -5],
      [-20, 'reset', 'reseterrdb', -5, 'resetit', 0],
    ],
    [
      ['reset', 'kernthr', 0.01],
      ['reset', 'kernthr', 0.01, 'resetit', 10_000, 'reseterrdb', 10 * Math.log10(0.011)],
    ],
  ];
  it.for(same)('%j is %j', ([one, other]) => expect(run(...one)).toEqual(run(...other)));

  it.for([['timeinv'], ['pedanticsearch'], ['cyclicmp'], ['selfprojmp'], ['kernthr', 0.01]])(
    '%s changes the coefficients',
    (args) => expect(run(-20, ...args).coefficients).not.toEqual(run(-20).coefficients),
  );

  it('takes a Float32Array and a plain array', () => {
    expect(outcome(multidgtrealmp(new Float32Array(f), dicts, -20))).toEqual(run(-20));
    expect(outcome(multidgtrealmp([...f], dicts, -20))).toEqual(run(-20));
  });

  it('gives the same off the event loop, where it rejects instead of throwing', async () => {
    const args = [-20, 'reset', 'resetit', 50];
    expect(outcome(await multidgtrealmpAsync(f, dicts, ...args))).toEqual(run(...args));
    await expect(multidgtrealmpAsync(f, dicts, 40)).rejects.toThrow(/errdb/);
  });
});

describe('results', () => {
  it('describes the dictionaries and the coefficients', () => {
    const [c, frec, info] = multidgtrealmp(f, dicts, -20);
    expect(c).toMatchObject([
      { rows: 17, columns: 256 },
      { rows: 65, columns: 64 },
    ]);
    expect(frec).toHaveLength(2000);
    expect(info).toMatchObject({ a: [8, 32], M: [32, 128], resets: 0, relresAtResets: [] });
    expect(info).toMatchObject({ status: 0, message: 'Target error reached' });
    expect(info.relres).toBeCloseTo(relres(f, frec), 12);
    expectClose(info.g[1], gabwin(['hann', 96], 32, 128), 1e-15);
  });

  it.for(['gauss', 'sech', ['gauss', 0.05], ['dual', ['tight', 'gauss']], [3, 3, 2, 1, 1, 1, 2]])(
    'uses the window %j, with unit energy',
    (g) => {
      const [[c], frec, info] = multidgtrealmp(f, [g, 4, 16], -10);
      const window = gabwin(g, 4, 16, 2000);
      const unit = window.map((value) => value / Math.sqrt(energy(window)));
      expectClose(info.g[0], unit, 1e-14);
      expectClose(idgtreal(c, unit, 4, 16, 2000), frec, 1e-11);
      expect(decibels(info.relres)).toBeCloseTo(-10, 0);
    },
  );

  it.for(['freqinv', 'timeinv'])('synthesises edited coefficients by layer in %s', (phase) => {
    const [c, frec, info] = multidgtrealmp(f, dicts, -20, phase);
    const layers = info.synthetize(c);
    expectClose(sumOf(layers), frec, 1e-12);
    c[0].data.fill(0);
    expect(info.synthetize(c).map(energy)).toEqual([0, energy(layers[1])]);
    expectRefusal(() => info.synthetize([c[0]]), 'ERR_INVALID_ARG_TYPE', /2 matrices/);
    expectRefusal(() => info.synthetize([c[1], c[0]]), 'ERR_OUT_OF_RANGE', /c\[0\].rows/);
  });
});

describe('resets', () => {
  it('come every resetit iterations, with the error measured at each', () => {
    const { info } = run(-300, 350, 'reset', 'resetit', 100);
    expect(info.resets).toBe(3);
    const expected = [100, 200, 300].map((maxit) => run(-300, maxit).info.relres);
    expectClose(info.relresAtResets, expected, 1e-3);
  });

  it('come after each fall of reseterrdb', () => {
    const { info } = run(-18, 'quickreset', 'reseterrdb', -5);
    expectClose(info.relresAtResets.map(decibels), [-5, -10, -15], 0.3);
  });

  it.for([1 / 1.1, 1])('have a schedule at kernthr %d', (kernthr) => {
    expect(run(-3, 'reset', 'kernthr', kernthr).info.resets).toBeGreaterThan(0);
  });
});

describe('status', () => {
  it('is 2 at maxit', () => {
    expect(run(-40, 10).info).toMatchObject({ status: 2, iter: 10 });
  });

  it("is 3 where the estimate lies, and 'reset' then reaches the target", () => {
    const { info } = run(-25, 'kernthr', 0.1);
    expect(decibels(info.relres)).toBeGreaterThan(-24.5);
    expect(info).toMatchObject({ status: 3, message: expect.stringContaining("'reset'") });
    const cured = run(-25, 'kernthr', 0.1, 'reset').info;
    expect(cured.status).toBe(0);
    expect(decibels(cured.relres)).toBeLessThanOrEqual(-25);
  });

  it('is 4 once the products are 80 dB below the first', () => {
    const data = new Float64Array(2 * 33 * 64);
    for (const [frame, size] of [1, 2e-4, 0.5e-4].entries()) data[2 * (frame * 16 * 33 + 9)] = size;
    const atoms = idgtreal({ rows: 33, columns: 64, data }, 'blackman', 16, 64);
    const [, , info] = multidgtrealmp(atoms, ['blackman', 16, 64], -300, 'kernthr', 1e-7);
    expect(info).toMatchObject({ status: 4, iter: 2 });
  });

  it('is 5 for silence', () => {
    const [c, frec, info] = multidgtrealmp(new Float64Array(500), dicts);
    expect(info).toMatchObject({ status: 5, iter: 0, atoms: 0, relres: 0 });
    expect([frec, ...info.synthetize(c)].map(energy)).toEqual([0, 0, 0]);
  });

  it('is 6 where resets no longer help', () => {
    // Subnormal samples have too few bits for this target.
    const faint = f.map((sample) => sample * 1e-320);
    const [, , info] = multidgtrealmp(faint, dicts, -70, Infinity, 'reset');
    expect(info).toMatchObject({ status: 6, message: expect.stringContaining('last reset') });
  });
});

describe('refusals', () => {
  const [TYPE, RANGE, DICT] = [
    'ERR_INVALID_ARG_TYPE',
    'ERR_OUT_OF_RANGE',
    'ERR_INVALID_DICTIONARY',
  ];

  it.for<[unknown, string, RegExp]>([
    [[f, f], TYPE, /single channel/],
    [[[1, 2]], TYPE, /single channel/],
    [[], RANGE, /at least one sample/],
    [new BigInt64Array(200), TYPE, /f to be a Float64Array/],
    [[...f, NaN], 'ERR_INVALID_SAMPLE', /2000/],
  ])('signal %#', ([given, code, message]) => {
    expectRefusal(() => multidgtrealmp(given as number[], dicts), code, message);
  });

  it.for<[unknown, string, RegExp]>([
    ['hann', TYPE, /triplets/],
    [[], TYPE, /triplets/],
    [['hann', 16], TYPE, /triplets/],
    [[['hann', 16, 64]], TYPE, /flat list/],
    [[16, 64, 'hann'], TYPE, /FFT size dicts\[2\]/],
    [[64, 16, 64], TYPE, /dicts\[0\] to be a window/],
    [['hann', 1.5, 64], RANGE, /hop dicts\[1\]/],
    [['hann', 24, 64], DICT, /multiple of the hop/],
    [['hann', 16, 64, 'hann', 24, 192], DICT, /one must divide the other/],
    [['gaus', 16, 64], DICT, /Did you mean 'gauss'/],
    [[[0, 0], 16, 64], DICT, /all zeros/],
    [[['hann', 8], 16, 64], DICT, /badly conditioned: it is not a frame/],
    [[['hann', 35], 32, 64], DICT, /badly conditioned: .* factor of 1541,/],
    [[['gauss', 0.01], 32, 64], DICT, /badly conditioned/],
    [[['gauss', 100], 32, 64], DICT, /badly conditioned/],
  ])('dicts %j', ([given, code, message]) => {
    expectRefusal(() => multidgtrealmp(f, given as Dicts), code, message);
  });

  it('accepts frame bounds that differ by less than 1000×', () => {
    // 1 / (2·cos⁴(π·16/36)) = 550, and 1541 for a length of 35.
    expect(multidgtrealmp(f, [['hann', 36], 32, 64], -3)[2].status).toBe(0);
  });

  it.for<[Argument[], string, RegExp]>([
    [[40], RANGE, /errdb to be at most 0 dB/],
    [[NaN], RANGE, /errdb to be a number/],
    [[-40, -1], RANGE, /maxit to be at least 0/],
    [[-40, 100, 5], TYPE, /a flag or the name of a key/],
    [['kernthr', 0], RANGE, /kernthr to be above 0 and at most 1/],
    [['kernthr', 2], RANGE, /kernthr to be above 0 and at most 1/],
    [['kernthr'], TYPE, /followed by its value/],
    [['resetit', -1], RANGE, /resetit to be at least 0/],
    [['algorithm', 'omp'], RANGE, /'mp' or 'selfprojmp' or 'cyclicmp'/],
    [['pedantic'], 'ERR_UNKNOWN_OPTION', /Did you mean 'pedanticsearch'/],
    [['toString'], 'ERR_UNKNOWN_OPTION', /Unknown flag or key/],
  ])('arguments %j', ([args, code, message]) => expectRefusal(() => run(...args), code, message));
});
