// A spreadsheet saves a missing sample as an empty row. Without times, nothing else shows the loss.

import { faultIn, isComment, type Line } from './lines';

/** Looks for rows with more empty lines between them than others have. */
export class Gaps {
  #followsRow = false;
  #least = Number.POSITIVE_INFINITY;
  #widest?: Line;

  note(lines: Line[]): void {
    for (const line of lines) {
      const isRow = !isComment(line);
      if (isRow && this.#followsRow) {
        this.#least = Math.min(this.#least, line.emptyAbove);
        if (line.emptyAbove > (this.#widest?.emptyAbove ?? 0)) this.#widest = line;
      }
      this.#followsRow = isRow;
    }
  }

  warnings(): string[] {
    if (!this.#widest || this.#widest.emptyAbove === this.#least) return [];
    const cause = 'it is empty and left out; if a sample is missing there, the rest come too early';
    return [faultIn({ number: this.#widest.number - 1 }, cause).message];
  }
}
