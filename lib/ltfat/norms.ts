// The flags of LTFAT's setnorm.
import { analyze, binsOf, extended, sampleWindow, visiblePart } from '../gabor';

/** How many products the S0 norm holds at a time. */
const productsAtOnce = 2 ** 22;

function peak(window: Float64Array): number {
  return window.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

function energy(window: Float64Array): number {
  return Math.sqrt(window.reduce((sum, value) => sum + value * value, 0));
}

/** The sum of the magnitudes of all products with a Gaussian, at hop 1, divided by the length. */
function s0(window: Float64Array, length: number): number {
  const gaussian = scaled(visiblePart(sampleWindow('gauss', length)), 'energy');
  let hop = Math.min(Math.ceil(length ** 2 / productsAtOnce), length);
  while (length % hop !== 0) hop++;
  const system = { window: gaussian, hop, fftSize: length, period: length };
  const bins = binsOf(length);
  const signal = extended(window, length);
  let sum = 0;
  for (let offset = 0; offset < hop; offset++) {
    const products = analyze(system, signal, 'timeinv');
    for (let i = 0; 2 * i < products.length; i++) {
      // All bins but the real ones stand for their conjugates too.
      const copies = (2 * (i % bins)) % length === 0 ? 1 : 2;
      sum += copies * Math.sqrt(products[2 * i] ** 2 + products[2 * i + 1] ** 2);
    }
    const [first] = signal;
    signal.copyWithin(0, 1)[length - 1] = first;
  }
  return sum / length;
}

const norms = {
  null: () => 1,
  peak,
  wav: (window) => peak(window) / 0.99,
  area: (window) => window.reduce((sum, value) => sum + Math.abs(value), 0),
  energy,
  rms: (window, length) => energy(window) / Math.sqrt(length),
  s0,
} satisfies Record<string, (window: Float64Array, length: number) => number>;

export type Norm = keyof typeof norms;

export const normFlags: Record<string, { norm: Norm }> = {
  ...Object.fromEntries((Object.keys(norms) as Norm[]).map((norm) => [norm, { norm }])),
  inf: { norm: 'peak' },
  1: { norm: 'area' },
  2: { norm: 'energy' },
};

/** `length` counts the zeros that `window` leaves out. A window of zeros stays so. */
export function scaled(window: Float64Array, norm: Norm, length = window.length): Float64Array {
  const divisor = norms[norm](window, length) || 1;
  return window.map((value) => value / divisor);
}
