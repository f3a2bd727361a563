// Made signals on which local order could need more atoms than global order.

import { pianoSamples, sampleRate } from './signal';
import { noise, Sound, type Source } from './work';

const sine = (hertz: number, index: number) => Math.sin((2 * Math.PI * hertz * index) / sampleRate);

/** Partials that fall as 1/n. */
function tone(length: number, hertz: number, partials = 1): Float64Array {
  return new Float64Array(length).map((_, index) => {
    let sum = 0;
    for (let partial = 1; partial <= partials; partial++) {
      sum += sine(partial * hertz, index) / partial;
    }
    return 0.5 * sum;
  });
}

/** From 0 to 20 kHz, at a steady rate. */
function chirp(length: number): Float64Array {
  return new Float64Array(length).map((_, index) => 0.5 * sine((10_000 * index) / length, index));
}

function click(length: number): Float64Array {
  const at = Math.floor(length / 3);
  return new Float64Array(length).fill(0.5, at, at + 1);
}

/** By 80 dB from start to end. */
function faded(samples: Float64Array): Float64Array {
  return samples.map((sample, index) => sample * 10 ** ((-4 * index) / samples.length));
}

export function difficultSignals(length: number): Source[] {
  const signals = {
    noise: () => noise(length).samples,
    click: () => click(length),
    'fading-noise': () => faded(noise(length).samples),
    'fading-piano': () => faded(pianoSamples(length)),
    'half-silence': () => pianoSamples(length).fill(0, length / 2),
    chirp: () => chirp(length),
  };
  const tones = {
    '110Hz': () => tone(length, 110),
    '440Hz': () => tone(length, 440),
    '1000Hz': () => tone(length, 1000),
    // Midway between two bins of the longest window, so that its picks form one long chain.
    '3001Hz': () => tone(length, 3001),
    '9973Hz': () => tone(length, 9973),
    '1000Hz-8-partials': () => tone(2 * length, 1000, 8),
    '3001Hz-tenfold': () => tone(10 * length, 3001),
  };
  return Object.entries({ signals, tones }).flatMap(([group, makers]) =>
    Object.entries(makers).map(([label, make]) => ({
      label,
      group,
      load: async () => new Sound(label, make()),
    })),
  );
}
