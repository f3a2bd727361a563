import { join } from 'node:path';
import { readBook } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { parseWindow } from '../../lib/cli/window-file';
import { audioFixture, fixture, scratch } from '../formats/helpers';
import { succeed } from './helpers';

test('a file with decimal commas gives its 512 samples', async () => {
  const folder = scratch();
  const dictionary = `@${fixture('windows/window-decimal-comma.txt')},128,512`;
  const args = [audioFixture('stereo.wav'), '-d', dictionary, '-s', '5', '-b', 'a.json'];
  await succeed(folder, ['decompose', ...args]);
  const [{ window }] = (await readBook(join(folder, 'a.json'))).channels[0].dictionaries;
  expect(window).toHaveLength(512);
  expect([...window.slice(0, 3)]).toEqual([1, 0.999962, 0.999849]);
});

test.each([
  ['a column', '1\n0.5\n0\n-0.25\n'],
  ['a row', '1, 0.5, 0, -0.25'],
  ['a row without spaces', '1,0.5,0,-0.25,'],
  ['JSON', '[1,0.5,0,-0.25]'],
  ['wrapped rows', '1 0.5 0\n-0.25'],
  ["R's print", '[1] 1 0.5\n[3] 0 -0.25'],
  ['comments and empty rows', '# made by numpy 2.1\n1\n\n0.5\r0\r\n,\n\u22120.25'],
  ['decimal commas', '1\n0,5\n0\n-0,25'],
  ['decimal commas in a row', '1,0 0,5 0,0 -0,25'],
  ['decimal commas and semicolons', '1;0,5;0;-2,5e-1'],
  ['a header', 'Window of 2024\n"value"\n1\n0.5\n0\n-0.25'],
  ['an index', '0,1\n1,0.5\n2,0\n3,-0.25'],
  ['an index last', 'w\tn\n1\t1\n0.5\t2\n0\t3\n-0.25\t4'],
  ['times', '0.000 1\n0.333 0.5\n0.667 0\n1.000 -0.25'],
  ['an index above', '0,1,2,3\n1,0.5,0,-0.25'],
  ['pairs in JSON', '[[0,1],[1,0.5],[2,0],[3,-0.25]]'],
  ["pandas' header and index", ',0\n0,1.0\n1,0.5\n2,0.0\n3,-0.25'],
  ["R's header and index", '"","x"\n"1",1\n"2",0.5\n"3",0\n"4",-0.25'],
  ['an index, semicolons and decimal commas', 'n;w\n0;1\n1;0,5\n2;0\n3;-0,25'],
  ['an index and quoted decimal commas', '0,"1,0"\n1,"0,5"\n2,"0,0"\n3,"-0,25"'],
  ['an index, and only some cells quoted', '0,1\n1,"0,5"\n2,0\n3,"-0,25"'],
])('a window is read from %s', (_, text) => {
  expect([...parseWindow(text)]).toEqual([1, 0.5, 0, -0.25]);
});

test.each(['4,3,1,2', '0,4\n1,3\n2,1\n3,2', '4, 3\n1, 2'])('%j is whole numbers', (text) => {
  expect([...parseWindow(text)]).toEqual([4, 3, 1, 2]);
});

test.each([
  ['4,3\n2,1\n1,3', /line 1, "4,3", may have a decimal comma or be two numbers/],
  ['32,767\n16,000\n512', /line 1.*thousands/],
  ['1.0\n0,05\n0.1', /line 2.*mixes decimal commas/],
  ['1.0\n0,5\n0.1\n0.2', /line 2.*mixes decimal commas/],
  ['0,1,0\n1,0,5\n2,0,1', /line 1.*an index and one sample/],
  ['0,1.0\n1,\n2,0.5\n3,0.2', /line 2.*an index and one sample/],
  ['1 1\n0.5 0.4\n0.1 0.7', /line 1.*two columns/],
  ['1,,0.5,0.2', /line 1.*empty cell/],
  ['w\n""\n0.5\n0.2', /line 2.*empty cell/],
  ['w\n#DIV/0!\n0.5\n0.2', /"#DIV\/0!" on line 2/],
  ['NaN\n0.5\n0.2', /"NaN" on line 1/],
  ['1.0x\n0.5\n0.2', /"1.0x" on line 1/],
  ['w = [1, 0.5,\n0, 0.5]', /"w" on line 1/],
  ['0\n1.0\n0.5\n0.0\n0.5', /line 1.*pandas/],
  ['n\n0\n1\n2\n3', /line 2.*no samples/],
  ['\n', /found nothing/],
])('%j is refused with its cause', (text, cause) => {
  expect(() => parseWindow(text)).toThrow(cause);
});
