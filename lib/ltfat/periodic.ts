// LTFAT's windows that are as long as the signal, pgauss and psech, and their flags.
import { number } from '../check';
import { outOfRange } from '../errors';
import { sampleWindow, visiblePart } from '../gabor';
import { native } from '../native';
import { finite, numberThatIs, parse, type Syntax } from './arguments';
import { type Norm, normFlags, scaled } from './norms';

type Shape = 'gauss' | 'sech';

export const periodicShapes = new Map<string, Shape>([
  ['gauss', 'gauss'],
  ['gaussian', 'gauss'],
  ['pgauss', 'gauss'],
  ['sech', 'sech'],
  ['psech', 'sech'],
]);

interface Gaussian {
  tfr: number;
  width: number;
  atheight: number;
  bw: number;
  /** The sample rate, with which times are in seconds and `bw` is in hertz. */
  fs: number;
  delay: number;
  /** How far the centre lies before the delay, in samples. */
  advance: number;
  norm: Norm;
}

const positive = numberThatIs('positive and finite', (value) => value > 0 && value < Infinity);

const gaussianSyntax: Syntax<Gaussian> = {
  positional: ['tfr'],
  keys: {
    tfr: number,
    width: positive,
    atheight: numberThatIs('between 0 and 1', (height) => height > 0 && height < 1),
    bw: positive,
    fs: positive,
    delay: finite,
  },
  flags: { ...normFlags, wp: { advance: 0 }, hp: { advance: 0.5 } },
};

const secantSyntax: Syntax<{ tfr: number; inSamples: boolean; norm: Norm }> = {
  positional: ['tfr'],
  keys: { tfr: number },
  flags: { ...normFlags, samples: { inSamples: true } },
};

/** The time-frequency ratio that `width` or `bw` asks for, if either does. */
function ratioOf({ width, atheight, bw, fs }: Partial<Gaussian>, length: number) {
  if (width === undefined) {
    if (atheight !== undefined) throw outOfRange('atheight', "given only with 'width'", atheight);
    return bw === undefined ? undefined : (fs ?? 2) ** 2 / (bw ** 2 * length);
  }
  // In seconds, LTFAT takes the width at a height of exp(−π/4), whatever `atheight` is.
  if (fs !== undefined) return (width * fs) ** 2 / length;
  return (Math.PI * width ** 2) / (-4 * length * Math.log(atheight ?? 0.5));
}

/** The sum of a Gaussian's copies `length` apart, with one of them centred on `centre`. */
function delayedGaussian(length: number, tfr: number, centre: number): Float64Array {
  // From a width of 4 periods on, the sum is flat. At 3.6 widths, a Gaussian is below 1e-17.
  const width = Math.min(Math.sqrt(positive('tfr', tfr) * length), 4 * length);
  const reach = Math.ceil(3.6 * width);
  const nearest = Math.round(centre);
  const values = new Float64Array(2 * reach + 1).map((_, i) => {
    return (i - reach + (nearest - centre)) / width;
  });
  native.windowAt('gauss', values);
  const first = (((nearest - reach) % length) + length) % length;
  const window = new Float64Array(length);
  for (const [i, value] of values.entries()) window[(first + i) % length] += value;
  return window;
}

function gaussian(args: unknown[], length: number, matched: number): Float64Array {
  const given = parse(args, gaussianSyntax);
  // Of the two, the later one counts.
  if (given.bw && args.lastIndexOf('bw') > args.lastIndexOf('width')) given.width = undefined;
  const { delay = 0, fs = 1, advance = 0, norm = 'energy' } = given;
  const tfr = ratioOf(given, length) ?? given.tfr ?? matched;
  const centre = finite('delay', delay * fs) - advance;
  const window =
    centre === 0 ? sampleWindow('gauss', length, tfr) : delayedGaussian(length, tfr, centre);
  return scaled(visiblePart(window), norm, length);
}

function secant(args: unknown[], length: number, matched: number): Float64Array {
  const { tfr: given, inSamples, norm } = parse(args, secantSyntax);
  const tfr = inSamples ? positive('the width', given) ** 2 / length : (given ?? matched);
  const window = visiblePart(sampleWindow('sech', length, tfr));
  if (norm) return scaled(window, norm, length);
  // LTFAT gives unit energy to the continuous secant, which its samples have only nearly.
  const scale = Math.sqrt(Math.PI / (2 * Math.sqrt(tfr * length)));
  return window.map((value) => value * scale);
}

/** Each gives its visible part. `matched` is the time-frequency ratio where `args` name none. */
export const samplePeriodic = { gauss: gaussian, sech: secant } satisfies Record<Shape, unknown>;
