export type Colour = readonly [red: number, green: number, blue: number];

export const ink = '#1f2430';
export const faintInk = '#667085';
export const frameColour = '#b6bcc8';
export const gridColour = '#e9ebf0';

/** The first three differ in lightness as well as in hue, for colour-blind readers. */
const palette: Colour[] = [
  [214, 58, 12],
  [0, 148, 110],
  [24, 62, 184],
  [176, 48, 156],
  [196, 140, 0],
  [0, 144, 204],
  [112, 72, 36],
  [108, 140, 0],
];

/** The same hues, for a dark ground. */
const lightPalette: Colour[] = [
  [255, 128, 80],
  [64, 224, 170],
  [112, 152, 255],
  [236, 120, 216],
  [250, 200, 64],
  [88, 208, 255],
  [204, 160, 120],
  [176, 212, 64],
];

export function colourOf(dictionary: number, isOnDark = false): Colour {
  if (dictionary < palette.length) return (isOnDark ? lightPalette : palette)[dictionary];
  // Steps of the golden angle keep the further hues apart.
  const middle = isOnDark ? 165 : 110;
  const part = (third: number) =>
    middle + 90 * Math.cos(2.4 * dictionary + (2 * Math.PI * third) / 3);
  return [part(0), part(1), part(2)];
}

export function css(colour: Colour): string {
  return `rgb(${colour.map(Math.round).join()})`;
}

/** The levels, in dB, between which atoms fade. */
export interface Shading {
  strongest: number;
  range: number;
}

/** A range in whole tens of dB. `weak` is the level that a tenth of the atoms are below. */
export function shadingOf(strongest: number, weak: number): Shading {
  if (!Number.isFinite(strongest)) return { strongest: 0, range: 20 };
  return { strongest, range: Math.max(20, 10 * Math.round((strongest - weak) / 10)) };
}

/** The opacity of the weakest atoms. */
export const faintest = 0.2;

/** An atom's energy in dB, from no particular reference. */
export function levelOf(re: number, im: number): number {
  const square = re * re + im * im;
  // The slower way is for squares that overflow or vanish.
  const isPlain = square > 1e-290 && square < Infinity;
  return isPlain ? 10 * Math.log10(square) : 20 * Math.log10(Math.hypot(re, im));
}

export function opacityOf(level: number, { strongest, range }: Shading): number {
  return faintest + (1 - faintest) * Math.max(0, 1 + (level - strongest) / range);
}
