/** A step of 1, 2 or 5 times a power of ten that cuts `span` in at most `most` parts. */
export function tickStep(span: number, most: number): number {
  const power = 10 ** Math.floor(Math.log10(span / most));
  return power * ([1, 2, 5].find((factor) => span / (factor * power) <= most) ?? 10);
}

/** Round values from `least` to `most`, each with its share of the way. */
export function ticks(least: number, most: number, count: number) {
  const step = tickStep(most - least, count);
  const first = Math.ceil(least / step - 1e-9);
  const last = Math.floor(most / step + 1e-9);
  return Array.from({ length: Math.min(last - first, count) + 1 }, (_, index) => {
    const value = Number(((first + index) * step).toPrecision(12));
    return { value, label: String(value), share: (value - least) / (most - least) };
  });
}
