import { analyze } from './gabor';

/** A window with its centre at index 0, wrapped around or padded to a period of `size`. */
export function wrapped(window: Float64Array, size: number): Float64Array {
  const period = new Float64Array(size);
  for (let at = 0; at < window.length; at++) {
    const offset = 2 * at < window.length ? at : at - window.length;
    period[((offset % size) + size) % size] += window[at];
  }
  return period;
}

/** The DFT of a window at `size` frequencies, up to Nyquist, with its parts interleaved. */
export function spectrumOf(window: Float64Array, size: number): Float64Array {
  const whole = { window: new Float64Array(size).fill(1), hop: size, fftSize: size, period: size };
  return analyze(whole, wrapped(window, size), 'freqinv');
}
