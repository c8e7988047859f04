import fc from 'fast-check';
import { expect, test } from 'vitest';
import { READERS, withSource } from '../../support/reading.ts';

const KINDS = {
  runs: { line: (topic, n) => [topic, 'Q0', `doc-${n}`, n + 1, 900.5 - n, 'tag'], value: 4 },
  qrels: { line: (topic, n) => [topic, 0, `doc-${n}`, n % 3], value: 3 },
};

const SLIPS = [
  (cells) => cells.with(0, 'other'),
  (cells) => cells.with(0, `#${cells[0]}`),
  (cells) => cells.with(2, 'doc-1'),
  (cells) => cells.with(2, 'x'.repeat(2000)),
  (cells) => cells.with(2, ''),
  (cells) => cells.with(2, `${cells[2]}  `),
  (cells) => cells.with(2, `${cells[2]}\x01more`),
  (cells, value) => cells.with(value, '2,5'),
  (cells, value) => cells.with(value, 'NaN'),
  (cells, value) => cells.with(value, '1e0'),
  (cells) => cells.with(-1, 'tagged'),
  (cells) => cells.slice(0, -1),
  (cells) => cells.slice(0, 3),
  (cells) => [...cells, 'extra'],
  (cells) => [...cells, '# a remark'],
  () => [],
];

const outcome = (kind, text) =>
  withSource(text, async (source) => [await READERS[kind](source), source.warnings]).catch((error) => error.message);

// A line that starts with a space is never taken for one like the last, so the indented file is read a line at a time.
test.each(Object.keys(KINDS))('a slip deep in %s is read as if every line had been looked at', async (kind) => {
  const { line, value } = KINDS[kind];
  const slips = fc.array(fc.tuple(fc.integer({ min: 600, max: 899 }), fc.constantFrom(...SLIPS)), { maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(slips, async (chosen) => {
      const lines = Array.from({ length: 900 }, (_, n) => line(n < 590 ? '1' : '22', n % 590));
      for (const [at, slip] of new Map(chosen)) lines[at] = slip(lines[at], value);
      const indented = (indent) => lines.map((cells) => `${indent}${cells.join(' ')}\n`).join('');
      expect(await outcome(kind, indented(''))).toEqual(await outcome(kind, indented(' ')));
    }),
    { seed: 15, numRuns: 120 },
  );
});
