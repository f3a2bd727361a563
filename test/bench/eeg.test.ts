import { expect, test } from 'vitest';
import { eeg, processorMsIn } from '../../bench/suites/eeg';

test("a peer's time is that of the shell's children", () => {
  expect(processorMsIn('0m0.00s 0m0.00s\n1m2.500000s 0m0.250000s\n\nlog')).toBe(62_750);
});

test('empi is compared only once it has done all epochs', () => {
  const ours = { label: 'ours', epochs: 20, atoms: 900, processorMs: 200 };
  const batch = { label: 'empi', epochs: 10, atoms: 500, processorMs: 15_000 };
  expect(eeg.tables([ours, batch, batch])[0]).toContain('| ours | 10.0 | 150× | 900 | -10.00 % |');
  expect(eeg.tables([ours, batch])[0]).toContain('| ours | 10.0 | – | 900 | – |');
});
