import { describeAtoms } from '../../atoms';
import { slicesOf } from './columns';
import type { BookFile } from './header';

export const csvHeading = 'channel,dictionary,time,frequency,duration,amplitude,phase';

const rowsPerPiece = 2 ** 12;

export function* csvContent({ sampleRate, channels }: BookFile): Iterable<string> {
  yield `${csvHeading}\n`;
  for (const [channel, book] of channels.entries()) {
    for (const atoms of slicesOf(book.atoms, rowsPerPiece)) {
      const table = describeAtoms({ ...book, atoms }, sampleRate);
      const { dictionary, time, frequency, duration, amplitude, phase } = table;
      let rows = '';
      for (let row = 0; row < table.count; row++) {
        rows += `${channel},${dictionary[row]},${time[row]},${frequency[row]},`;
        rows += `${duration[row]},${amplitude[row]},${phase[row]}\n`;
      }
      yield rows;
    }
  }
}
