// The atoms of a text book.

import { quoted } from '../text';
import { type Atom, checkChannels, checkKind, steadyWindow } from './atom';
import { type Element, integerIn, realIn } from './xml';

/** An element's children by what they hold, such as `freq` or `amp 1`. Each must be taken once. */
class Fields {
  readonly #fields = new Map<string, Element>();

  constructor({ children }: Element) {
    for (const child of children) {
      const { type = '', chan } = child.attributes;
      const name = child.name === 'par' ? type : child.name;
      const key = chan === undefined ? name : `${name} of channel ${chan}`;
      if (this.#fields.has(key)) throw new Error(`it has ${quoted(key)} twice`);
      this.#fields.set(key, child);
    }
  }

  take(key: string): Element {
    const field = this.#fields.get(key);
    if (!field) throw new Error(`${key} is missing`);
    this.#fields.delete(key);
    return field;
  }

  real(key: string): number {
    return realIn(key, this.take(key).text);
  }

  integer(key: string): number {
    return integerIn(key, this.take(key).text);
  }

  checkAllTaken(): void {
    for (const key of this.#fields.keys()) throw new Error(`${quoted(key)} has no place in it`);
  }
}

export function parseAtom(element: Element, index: number, channels: number): Atom {
  const { type: kind = '' } = element.attributes;
  checkKind(index, kind);
  const fields = new Fields(element);
  checkChannels(fields.integer('numChans'), channels);
  const atom: Atom = { frequency: 0, parts: [] };
  if (kind === 'gabor') {
    const { type = '', opt } = fields.take('window').attributes;
    atom.window = steadyWindow(index, type, realIn('opt', opt), fields.real('chirp'));
    atom.frequency = fields.real('freq');
  }
  for (let channel = 0; channel < channels; channel++) {
    const support = new Fields(fields.take(`support of channel ${channel}`));
    atom.parts.push({
      position: support.integer('p'),
      length: support.integer('l'),
      amplitude: fields.real(`amp of channel ${channel}`),
      phase: atom.window ? fields.real(`phase of channel ${channel}`) : 0,
    });
  }
  fields.checkAllTaken();
  return atom;
}

/** Line for line as MPTK writes it, but with every digit of each number. */
function atomText({ window, frequency, parts }: Atom): string {
  let [supports, amplitudes, phases] = ['', '', ''];
  for (const [channel, { position, length, amplitude, phase }] of parts.entries()) {
    supports += `\t\t<support chan="${channel}"><p>${position}</p><l>${length}</l></support>\n`;
    amplitudes += `\t\t<par type="amp" chan="${channel}">${amplitude}</par>\n`;
    phases += `\t\t<par type="phase" chan="${channel}">${phase}</par>\n`;
  }
  const common = `\t\t<par type="numChans">${parts.length}</par>\n${supports}${amplitudes}`;
  if (!window) return `\t<atom type="dirac">\n${common}\t</atom>\n`;
  return (
    `\t<atom type="gabor">\n${common}` +
    `\t\t<window type="${window.type}" opt="${window.option}"></window>\n` +
    `\t\t<par type="freq">${frequency}</par>\n` +
    `\t\t<par type="chirp">0</par>\n${phases}\t</atom>\n`
  );
}

export function textOf(atoms: Atom[]): string {
  return atoms.map(atomText).join('');
}
