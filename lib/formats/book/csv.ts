import { describer } from '../../atoms';
import { printable } from '../text';
import { slicesOf } from './columns';
import type { BookFile } from './header';

/** How the export of every release starts. */
export const csvHeading = 'channel,dictionary,time,frequency,duration,amplitude,phase';

const rowsPerPiece = 2 ** 12;

/** A spreadsheet runs a cell that starts as a formula does, unless an apostrophe comes first. */
function textCell(text = ''): string {
  const safe = printable(text).replace(/^(?=\s*[=+\-@])/, "'");
  return safe && `"${safe.replaceAll('"', '""')}"`;
}

export function* csvContent({ sampleRate, channels, labels, units }: BookFile): Iterable<string> {
  const isNamed = [labels, units].some((names) => names?.some(Boolean));
  yield `${csvHeading},energy,width,bandwidth${isNamed ? ',label,unit' : ''}\n`;
  const describe = describer(channels[0], sampleRate);
  for (const [channel, book] of channels.entries()) {
    const names = isNamed ? `,${textCell(labels?.[channel])},${textCell(units?.[channel])}` : '';
    for (const atoms of slicesOf(book.atoms, rowsPerPiece)) {
      const { dictionary, time, frequency, duration, amplitude, phase, energy, width, bandwidth } =
        describe(atoms);
      let rows = '';
      for (let row = 0; row < atoms.count; row++) {
        rows += `${channel},${dictionary[row]},${time[row]},${frequency[row]},`;
        rows += `${duration[row]},${amplitude[row]},${phase[row]},`;
        rows += `${energy[row]},${width[row]},${bandwidth[row]}${names}\n`;
      }
      yield rows;
    }
  }
}
