// What must be known of the atoms before the first of them is drawn.

import { windowOf } from '../../dictionaries';
import { type Extent, extentOf } from '../../extent';
import type { Book } from '../../types';
import type { Budget } from '../budget';
import { type LayerSummary, summarize } from '../summary';
import { tickStep } from './axes';
import { levelOf, type Shading, shadingOf } from './colours';

export interface Survey {
  /** By channel and dictionary. */
  layers: LayerSummary[][];
  /** By dictionary. */
  extents: Extent[];
  /** One scale for all channels. */
  shading: Shading;
  /** The lowest round frequency that leaves no atom out. */
  topFrequency: number;
}

/** Decibels. No double has a level beyond this. */
const widestLevel = 6500;
const stepsPerDecibel = 8;

/** How many atoms there are at each level, which spares a sort of them all. */
class Levels {
  private readonly counts = new Float64Array(2 * widestLevel * stepsPerDecibel);
  strongest = -Infinity;
  private total = 0;

  add(level: number): void {
    if (!Number.isFinite(level)) return;
    this.counts[Math.floor((level + widestLevel) * stepsPerDecibel)]++;
    this.total++;
    if (level > this.strongest) this.strongest = level;
  }

  /** The level that a tenth of the atoms are below. */
  get weak(): number {
    let below = 0;
    const step = this.counts.findIndex((count) => {
      below += count;
      return below > Math.floor(this.total / 10);
    });
    return step < 0 ? Infinity : (step + 0.5) / stepsPerDecibel - widestLevel;
  }
}

export async function survey(books: Book[], sampleRate: number, budget: Budget): Promise<Survey> {
  const { dictionaries } = books[0];
  const extents: Extent[] = [];
  for (const dictionary of dictionaries) {
    extents.push(extentOf(windowOf(dictionary)));
    await budget.pause();
  }
  const topBins = new Float64Array(dictionaries.length).fill(-Infinity);
  const layers: LayerSummary[][] = [];
  let [strongest, weak] = [-Infinity, Infinity];
  for (const book of books) {
    const { count, dictionary, bin, re, im } = book.atoms;
    const counts = dictionaries.map(() => 0);
    const levels = new Levels();
    await budget.inSlices(count, (first, end) => {
      for (let atom = first; atom < end; atom++) {
        counts[dictionary[atom]]++;
        if (bin[atom] > topBins[dictionary[atom]]) topBins[dictionary[atom]] = bin[atom];
        levels.add(levelOf(re[atom], im[atom]));
      }
    });
    layers.push(summarize(book, sampleRate, counts));
    [strongest, weak] = [Math.max(strongest, levels.strongest), Math.min(weak, levels.weak)];
  }
  const tops = topBins.map((bin, at) => bin / dictionaries[at].fftSize + extents[at].halfBandwidth);
  const top = Math.max(...tops) * sampleRate;
  const roundTop = top > 0 ? tickStep(top, 12) * Math.ceil(top / tickStep(top, 12)) : Infinity;
  return {
    layers,
    extents,
    shading: shadingOf(strongest, weak),
    topFrequency: Math.min(sampleRate / 2, roundTop),
  };
}
