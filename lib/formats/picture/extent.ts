/** Where an atom is above half its peak, in time and in frequency. */
export interface Extent {
  /** Samples from the atom's frame to the middle of its extent; 0 for a symmetric window. */
  shift: number;
  /** Samples. */
  halfWidth: number;
  /** Cycles per sample. */
  halfBandwidth: number;
}

export function offsetOf(index: number, length: number): number {
  return index < Math.ceil(length / 2) ? index : index - length;
}

/** The spectrum of the window's magnitude, which has its peak at 0 whatever the window's signs. */
function responseAt(window: Float64Array, frequency: number): number {
  let re = 0;
  let im = 0;
  window.forEach((sample, index) => {
    const angle = 2 * Math.PI * frequency * offsetOf(index, window.length);
    re += Math.abs(sample) * Math.cos(angle);
    im += Math.abs(sample) * Math.sin(angle);
  });
  return Math.hypot(re, im);
}

function halfBandwidthOf(window: Float64Array): number {
  const half = responseAt(window, 0) / 2;
  // No window's main lobe is narrower than this.
  let inside = 1 / (8 * window.length);
  let outside = inside;
  while (outside < 0.5 && responseAt(window, outside) > half) {
    inside = outside;
    outside *= 1.5;
  }
  for (let halving = 0; halving < 6; halving++) {
    const middle = (inside + outside) / 2;
    if (responseAt(window, middle) > half) inside = middle;
    else outside = middle;
  }
  return Math.min(outside, 0.5);
}

export function extentOf(window: Float64Array): Extent {
  const peak = window.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  let first = Infinity;
  let last = -Infinity;
  window.forEach((sample, index) => {
    if (Math.abs(sample) < peak / 2) return;
    first = Math.min(first, offsetOf(index, window.length));
    last = Math.max(last, offsetOf(index, window.length));
  });
  return {
    shift: (first + last) / 2,
    halfWidth: (last - first + 1) / 2,
    halfBandwidth: halfBandwidthOf(window),
  };
}
