import fc from 'fast-check';
import { DgtRealMp, decomposeSync, Parbuf } from 'multigabor';
import { expect, test } from 'vitest';
import { check, jobs, unfold } from './support/arbitraries';
import { readCases } from './support/cases';
import { onEachInstructionSet } from './support/instruction-sets';
import { referencePath } from './support/reference';
import { byPlace } from './support/results';
import { difference, energy, type Place, Textbook } from './support/textbook';

type Row = [...Place, re: number, im: number];
const cases = readCases<{ coefficients: Row[] }>(referencePath('pursuit.json'));

/** The energy of the signal's projection on the real plane that the atom and its conjugate span. */
function removable(textbook: Textbook, signal: Float64Array, place: Place): number {
  const [re, im] = [new Float64Array(textbook.period), new Float64Array(textbook.period)];
  textbook.add(re, place, [1, 0]);
  textbook.add(im, place, [0, 1]);
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, x, at) => sum + x * b[at], 0);
  const [major, minor] = energy(re) > energy(im) ? [re, im] : [im, re];
  const lean = dot(minor, major) / energy(major);
  const upright = minor.map((value, at) => value - lean * major[at]);
  const along = (axis: Float64Array) => dot(signal, axis) ** 2 / energy(axis);
  return along(major) + (energy(upright) > 1e-3 * energy(major) ? along(upright) : 0);
}

onEachInstructionSet(() => {
  test.each(cases)('40 steps give the coefficients of case $name', (each) => {
    const largest = Math.max(...each.coefficients.map(([, , , re, im]) => Math.hypot(re, im)));
    for (const reset of ['never', 'auto'] as const) {
      const result = decomposeSync(each.samples, { ...each.options, reset, order: 'global' });
      const found = byPlace(result.atoms);
      const places = each.coefficients.map((row) => String(row.slice(0, 3)));
      expect([...found.keys()].sort()).toEqual(places.toSorted());
      each.coefficients.forEach(([, , , re, im], index) => {
        const [foundRe, foundIm] = found.get(places[index]) ?? [0, 0];
        expect(Math.hypot(foundRe - re, foundIm - im) / largest).toBeLessThan(1e-5);
      });
      expect(result).toMatchObject({ iterations: 40, status: 'maxIterations' });
      expect(result.errorDb).toBeCloseTo(each.errorDb, 3);
    }
  });

  // Judging each step on the true residual lets the engine break ties as it likes.
  test('in any dictionaries, each step removes what the best atom of the true residual can', () => {
    check(
      25,
      fc.property(jobs(48, 100), (job) => {
        const { samples, options } = unfold(job);
        const settings = {
          ...options,
          kernelThreshold: 1e-9,
          errorDb: -40,
          reset: 'never' as const,
        };
        const plan = new DgtRealMp(new Parbuf().set(settings), samples.length);
        const textbook = new Textbook({ ...options, length: samples.length });
        const padded = new Float64Array(textbook.period);
        padded.set(samples);
        const slack = 1e-4 * energy(samples);
        plan.reset(samples);
        for (let step = 0, residual = padded as Float64Array; step < 6; step++) {
          const status = plan.step(1);
          const { atoms, iterations } = plan.result();
          if (iterations === step) break;
          const scored = [...textbook.places()].map((place) => ({
            place,
            score: options.pedantic
              ? removable(textbook, residual, place)
              : Math.hypot(...textbook.product(residual, place)) ** 2,
          }));
          const best = scored.reduce((most, { score }) => Math.max(most, score), 0);
          const gains = scored
            .filter(({ score }) => score >= best - slack)
            .map(({ place }) => removable(textbook, residual, place));
          const next = difference(padded, textbook.synthesize(atoms));
          expect(energy(residual) - energy(next)).toBeGreaterThan(Math.min(...gains) - slack);
          if (status !== 'running') break;
          residual = next;
        }
        plan.done();
      }),
    );
  });
});
