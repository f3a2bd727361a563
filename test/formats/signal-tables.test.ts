import { expect, test } from 'vitest';
import { noise } from '../support/signals';
import { refusal } from './helpers';
import { read } from './signal-helpers';

const length = 40;
const channels = [1, 2].map((seed) =>
  Array.from(noise(length, seed), (x) => Math.round(5e3 * x) / 100),
);
const rows = channels[0].map((value, at) => [at / 128, value, channels[1][at]].map(String));
const table = [['time', 'C3', 'C4'], ...rows];
const clean = { sampleRate: 128, channels, labels: ['C3', 'C4'], units: ['', ''], warnings: [] };

const joined = (cells: string[][], separator = ',') =>
  cells.map((row) => `${row.join(separator)}\n`).join('');
const mapped = (change: (cell: string) => string, cells = table) =>
  cells.map((row) => row.map(change));
const withCommas = (cells = table) => mapped((cell) => cell.replace('.', ','), cells);
const timed = (name: string, time: (seconds: number) => unknown) => [
  [name, 'C3', 'C4'],
  ...rows.map(([seconds, ...values]) => [String(time(Number(seconds))), ...values]),
];
const beforeMidnight = (seconds: number) =>
  new Date(86_399_900 + Math.round(1000 * seconds)).toISOString();
const csv = joined(table);

test.each<[string, string | Buffer]>([
  ['commas', csv],
  ['commas and spaces', joined(table, ', ')],
  ['semicolons', joined(table, ';')],
  ['tabs', joined(table, '\t')],
  [
    'spaces that line it up',
    joined(
      mapped((cell) => cell.padStart(11)),
      '',
    ),
  ],
  ['decimal commas and semicolons', joined(withCommas(), ';')],
  ['decimal commas and spaces', joined(withCommas(), ' ')],
  ['decimal commas in quotes', joined(mapped((cell) => `"${cell}"`, withCommas()))],
  ['a byte-order mark and CRLF', `\ufeff${csv.replaceAll('\n', '\r\n')}`],
  ['carriage returns alone', csv.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${joined(table, '\t')}`, 'utf16le')],
  ['quoted cells', joined(mapped((cell) => `"${cell}"`))],
  ['titles', `Subject 12, night 2; 5" of snow\nRate,128\n\n${csv}`],
  ["a spreadsheet's title and empty rows", `Night 2;;\n;;\n${joined(table, ';')};;\n`],
  ['empty rows', csv.replaceAll('\n', '\n\n')],
  ['a separator that ends each row', csv.replaceAll('\n', ',\n')],
  ["NumPy's header", `# ${joined(table, ' ')}# the end`],
  ["pandas' index", joined(table.map((row, at) => [at ? String(at - 1) : '', ...row]))],
  [
    "R's row numbers",
    joined(
      table.map((row, at) => (at ? [`"${at}"`, ...row] : row)),
      ' ',
    ),
  ],
  ["LabVIEW's column for comments", csv.replace('C4', 'C4,Comment')],
  ['the time last', joined(table.map(([time, ...rest]) => [...rest, time]))],
  ['a typeset minus', csv.replaceAll('-', '\u2212')],
  ['a rule under the header', joined(table.toSpliced(1, 0, ['---', '--', '--']), ' ')],
  ['rounded times', joined(timed('t', (time) => time.toFixed(3)))],
  ['milliseconds', joined(timed('Time (ms)', (time) => 1000 * time - 100))],
  ['Unix times', joined(timed('timestamp', (time) => 1.7e9 + time))],
  ['dates', joined(timed('when', (time) => beforeMidnight(time).replace('T', ' ')))],
  ['a clock that passes midnight', joined(timed('', (time) => beforeMidnight(time).slice(11, -1)))],
])('a table with %s reads as the clean one', async (_, content) => {
  expect(await read(content)).toEqual(clean);
});

test.each([
  ['no header', joined(rows)],
  ['a title and no header', `Night 2\n${joined(withCommas(rows), '\t')}`],
  [
    'a start that EDF has too',
    joined(
      mapped((cell) => cell.padEnd(12), rows),
      '',
    ),
  ],
])('a table with %s has no labels', async (_, content) => {
  expect(await read(content)).toEqual({ ...clean, labels: ['', ''] });
});

test.each<[string, string | Buffer]>([
  ['in Latin-1', Buffer.from(`Time [s],"C3, left" ,C4 (\xb5V)\n${joined(rows)}`, 'latin1')],
  ['in a row', `time,"C3, left",C4\ns,,µV\n${joined(rows)}`],
  ['on a second line of the cell', `t/s,"C3, left","C4\n(µV)"\n${joined(rows)}`],
])('units may be %s', async (_, content) => {
  expect(await read(content)).toEqual({ ...clean, labels: ['C3, left', 'C4'], units: ['', 'µV'] });
});

test.each([
  ['1.5\n-2\n3e2', [[1.5, -2, 300]]],
  ['C3\n4,3\n5,1\n1,2', [[4.3, 5.1, 1.2]]],
  ['4,3\n5,01\n1,2', [[4.3, 5.01, 1.2]]],
  ['0,7\n1,-3\n2,4\n3,4', [[7, -3, 4, 4]]],
  [
    'a,b\n4,3\n5,1\n1,2',
    [
      [4, 5, 1],
      [3, 1, 2],
    ],
  ],
  [
    'T;v\n21,5;1.234,5\n21,4;7\n21,5;8',
    [
      [21.5, 21.4, 21.5],
      [1234.5, 7, 8],
    ],
  ],
  [`${'0\n'.repeat(20_000)}0,5`, [[...Array(20_000).fill(0), 0.5]]],
])('table %# needs a rate, and then reads', async (content, expected) => {
  await expect(read(content)).rejects.toThrow(/no column of times.*--rate/);
  expect(await read(content, { sampleRate: 2 })).toMatchObject({
    channels: expected,
    warnings: [],
  });
});

const edited = (line: number, column: number, cell: string) =>
  joined(table.with(line - 1, table[line - 1].with(column, cell)));

test.each([
  [edited(7, 2, ''), /line 7: column "C4" is empty/],
  [edited(2, 1, 'NaN'), /line 2: column "C3" has "NaN"/],
  [edited(2, 0, '#N/A'), /line 2: column "time" has "#N\/A"/],
  [edited(41, 1, '1e999'), /line 41: "1e999" in column "C3" is not a finite number/],
  [edited(9, 1, '1,5'), /line 9: it has 4 cells, but other rows have 3/],
  [edited(9, 1, '"1,5"'), /line 9: "1,5" .* where decimals follow a "."/],
  [edited(12, 0, '0.08'), /line 12: the times .* are uneven: .* out of line/],
  [joined(table.toSpliced(20, 1)), /line 21: the times .* go on by 0.01563 here/],
  [joined(rows.toSpliced(20, 0, rows[19])), /line 21: the times in column 1 are uneven/],
  [`${csv}${csv}`, /line 42: /],
  ['C3\n1.5\n""\n2.5', /line 3: column "C3" is empty/],
  ['C3\nabout 1.5\n2.5\n3.5', /line 2: it has 2 cells/],
  ['4,3\n5,1\n1,2', /line 1: "4,3" may be one number with a decimal comma, or two/],
  ['a\tb\n1,234\t987\n2,500\t12', /line 2: .* "1,234" may mark decimals or thousands/],
  ['a,b\n1,5,2,5\n3,5,4,5', /line 1: it has 2 cells, but the rows have 4/],
  [joined(channels.map((row) => row.map(String))), /40 columns and 2 rows/],
  ['0,00,1,5\n0,01,2,5', /line 1: some commas may mark decimals/],
  ['a,b\nabc,3\n4,5\n1,2', /line 2: "abc" in column "a"/],
  [joined(timed('t', (time) => time * (1 + time))), /the times in column "t" are uneven/],
  ['time,C3\n', /no rows of numbers/],
])('faulty table %# is refused', async (content, cause) => {
  await expect(read(content)).rejects.toMatchObject(refusal(cause, 'ERR_INVALID_SIGNAL'));
});

test('a rate from the caller lets uneven times pass, and a faulty column can be left out', async () => {
  const { warnings } = await read(joined(table.toSpliced(20, 1)), { sampleRate: 128 });
  expect(warnings).toEqual([expect.stringMatching(/^line 21: .* uneven/)]);
  expect((await read(edited(7, 2, ''), { channels: ['C3'] })).channels).toEqual([channels[0]]);
});

test.each([
  [joined(table.map((row, at) => [...row, at ? 'N 2' : 'stage'])), 128, /left out .* "stage"/],
  [joined(table.map((row, at) => [...row, at ? '' : 'Cz'])), 128, /left out .* "Cz"/],
  [joined(timed('time', (time) => 512 * time)), 0.25, /no unit, and as seconds give 0.25 Hz/],
  [joined(timed('aika', (time) => time)), 128, /"aika" rises evenly/],
])('what is assumed of table %# gets a warning', async (content, sampleRate, warning) => {
  const warnings = [expect.stringMatching(warning)];
  expect(await read(content)).toEqual({ ...clean, sampleRate, warnings });
});

test.each([
  ['C3\n1.5\n2.5\n\n0.5\n', 4],
  ['C3;C4\r\n1.5;2\r\n;\r\n2.5;1\r\n0.5;3\r\n', 3],
  ['C3\n\n1.5\n\n2.5\n\n\n\n0.5\n\n', 8],
  [`C3\n${'1.5\n'.repeat(20_000)}\n0.5\n`, 20_002],
])(
  'without times, an empty row may be a lost sample, and table %# says so',
  async (content, line) => {
    const { warnings } = await read(content, { sampleRate: 2 });
    expect(warnings).toEqual([expect.stringContaining(`line ${line}: it is empty`)]);
  },
);

test.each([
  ['under the header and at the end', 'C3\n\n1.5\n2.5\n0.5\n\n\n'],
  ['after every row', 'C3\r\r\n1.5\r\r\n2.5\r\r\n0.5\r\r\n'],
  ['around a comment', 'C3\n1.5\n2.5\n\n# eyes closed\n\n0.5\n'],
  ['between even times', 'time,C3\n0,1.5\n0.5,2.5\n\n1,0.5\n'],
])('empty rows %s are no cause for a warning', async (_, content) => {
  expect(await read(content, { sampleRate: 2 })).toMatchObject({
    channels: [[1.5, 2.5, 0.5]],
    warnings: [],
  });
});

test.each(['(1.5)\n2.5\n0.5\n', '(1.5);(2.5)\n2.5;1.0\n0.5;1.5\n'])(
  "a first row of accountants' negatives does not pass for a header: %j",
  async (content) => {
    await expect(read(content, { sampleRate: 2 })).rejects.toThrow(/line 1: "\(1.5\)"/);
  },
);

test('a unit may stand in full-width brackets', async () => {
  const content = joined(table.with(0, ['time', 'C3（µV）', 'C4']));
  expect(await read(content)).toEqual({ ...clean, units: ['µV', ''] });
});

test("pandas' timedeltas give the rate", async () => {
  const delta = (time: number) => `1 days 00:00:0${time.toFixed(9)}`;
  expect(await read(joined(timed('', delta)))).toEqual(clean);
});

test("pandas' numbers for unnamed columns never pass for samples in silence", async () => {
  const offset = channels[0].map((value) => 5000 + value);
  const whole = Array.from(offset, (_, at) => 500 + (at % 7));
  const taken = ['line 1 is taken as a header of numbers'];
  const rate = { sampleRate: 128 };
  expect(await read([0, ...offset].join('\n'), rate)).toMatchObject({
    channels: [offset],
    warnings: taken,
  });
  const pairs = await read(['0,1', ...whole.map((value) => `${value},-${value}`)].join('\n'), rate);
  expect([Array.from(pairs.channels[0]), pairs.warnings]).toEqual([whole, taken]);
  const unclear = await read([0, ...channels[0]].join('\n'), rate);
  expect(unclear.channels[0]).toHaveLength(length + 1);
  expect(unclear.warnings).toEqual([expect.stringMatching(/^line 1 is read as samples.*pandas/)]);
});

test('a first column that rises slowly is no time', async () => {
  const slow = Array.from({ length: 1200 }, (_, at) => [Math.sin(at / 900), at % 7].map(String));
  const { channels, warnings } = await read(joined(slow), { sampleRate: 1000 });
  expect({ count: channels.length, warnings }).toEqual({ count: 2, warnings: [] });
});

test.each([250, 0.1, 1 / 60, 1000 / 3, 44_100, 241.15])(
  'times give a rate of exactly %d',
  async (rate) => {
    const lines = Array.from(
      { length: 3000 },
      (_, at) => `${(at / rate).toPrecision(8)},${at % 7}`,
    );
    expect((await read(`time_s,x\n${lines.join('\n')}`)).sampleRate).toBe(rate);
  },
);
