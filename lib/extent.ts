/** Where an atom is above half its peak, in time and in frequency. */
export interface Extent {
  /** Samples from the atom's frame to the middle of its extent; 0 for a symmetric window. */
  shift: number;
  /** Samples. */
  halfWidth: number;
  /** Cycles per sample. */
  halfBandwidth: number;
}

export function peakOf(window: Float64Array): number {
  return window.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
}

/** The window in the order of time. Its centre is then at half its length, rounded down. */
export function inTimeOrder(window: Float64Array): Float64Array {
  const half = Math.ceil(window.length / 2);
  const ordered = new Float64Array(window.length);
  ordered.set(window.subarray(half));
  ordered.set(window.subarray(0, half), window.length - half);
  return ordered;
}

/** The magnitude of the spectrum, by Horner's rule. */
function responseAt(envelope: Float64Array, frequency: number): number {
  const cosine = Math.cos(2 * Math.PI * frequency);
  const sine = Math.sin(2 * Math.PI * frequency);
  let re = 0;
  let im = 0;
  for (let at = 0; at < envelope.length; at++) {
    const turned = re * cosine - im * sine;
    im = re * sine + im * cosine;
    re = turned + envelope[at];
  }
  return Math.hypot(re, im);
}

function halfBandwidthOf(envelope: Float64Array): number {
  const half = responseAt(envelope, 0) / 2;
  // No window's main lobe is narrower than this.
  let inside = 1 / (8 * envelope.length);
  let outside = inside;
  while (outside < 0.5 && responseAt(envelope, outside) > half) {
    inside = outside;
    outside *= 1.5;
  }
  for (let halving = 0; halving < 14; halving++) {
    const middle = (inside + outside) / 2;
    if (responseAt(envelope, middle) > half) inside = middle;
    else outside = middle;
  }
  return Math.min(outside, 0.5);
}

export function extentOf(window: Float64Array): Extent {
  // Without its signs, a window's spectrum has its peak at 0.
  const envelope = inTimeOrder(window).map(Math.abs);
  const half = peakOf(envelope) / 2;
  const crossing = (inside: number, step: number) =>
    inside +
    (step * (envelope[inside] - half)) / (envelope[inside] - (envelope[inside + step] ?? 0));
  const isHigh = (sample: number) => sample >= half;
  const first = crossing(envelope.findIndex(isHigh), -1);
  const last = crossing(envelope.findLastIndex(isHigh), 1);
  return {
    shift: (first + last) / 2 - Math.floor(window.length / 2),
    halfWidth: (last - first) / 2,
    halfBandwidth: halfBandwidthOf(envelope),
  };
}
