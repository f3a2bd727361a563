/** For each pixel, the strongest atom that covers it. */
export class Canvas {
  readonly strength: Float32Array;
  readonly dictionary: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.strength = new Float32Array(width * height);
    this.dictionary = new Uint8Array(width * height);
  }

  ellipse(x: number, y: number, rx: number, ry: number, strength: number, dictionary: number) {
    if (x + rx < 0 || x - rx > this.width) return;
    const lastRow = Math.min(this.height, Math.round(y + ry));
    for (let row = Math.max(0, Math.round(y - ry)); row < lastRow; row++) {
      const reach = Math.max(1, rx * Math.sqrt(Math.max(0, 1 - ((row + 0.5 - y) / ry) ** 2)));
      const start = row * this.width + Math.max(0, Math.round(x - reach));
      const end = row * this.width + Math.min(this.width, Math.round(x + reach));
      for (let pixel = start; pixel < end; pixel++) {
        if (strength <= this.strength[pixel]) continue;
        this.strength[pixel] = strength;
        this.dictionary[pixel] = dictionary;
      }
    }
  }
}
