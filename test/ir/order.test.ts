import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printf } from '../../schema/view/number.ts';
import { IdList, IdTable } from '../../server/ir/id-table.ts';
import { compareIds, inRankOrder } from '../../server/ir/order.ts';
import { viewOf } from '../../server/ir/spans.ts';

const id = fc.string({
  unit: fc.constantFrom('a', 'B', '1', '#', 'é', '文', '\uff21', '😀'),
  minLength: 1,
  maxLength: 9,
});
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test('IDs compare as their UTF-8 bytes, as strings and in a list', () => {
  fc.assert(
    fc.property(id, id, (a, b) => {
      expect(Math.sign(compareIds(a, b))).toBe(byBytes(a, b));
      if (a !== b) expect(IdList.of([a, b]).compare(0, 1)).toBe(byBytes(a, b));
    }),
  );
});

test('rankings go by score descending and then by ID descending', () => {
  const ranking = fc.uniqueArray(fc.record({ document: id, score: fc.integer({ min: -1, max: 1 }) }), {
    selector: ({ document }) => document,
    maxLength: 90,
    size: 'max',
  });
  fc.assert(
    fc.property(ranking, (items) => {
      expect(inRankOrder(items)).toEqual(
        items.toSorted((a, b) => b.score - a.score || byBytes(b.document, a.document)),
      );
    }),
  );
});

test('a table numbers IDs in order of arrival, and keeps the numbers when packed', () => {
  fc.assert(
    fc.property(fc.array(id, { maxLength: 300, size: 'max' }), (ids) => {
      const table = new IdTable();
      const distinct = [...new Set(ids)];
      const numbers = ids.map((text) => table.intern(viewOf(Buffer.from(text)), 0, Buffer.byteLength(text)));
      expect(numbers).toEqual(ids.map((text) => distinct.indexOf(text)));
      expect([...IdList.of([...ids, 'absent']).positionsIn(new IdTable(table.packed()))]).toEqual([...numbers, -1]);
      expect(distinct.map((_, number) => table.text(number))).toEqual(distinct);
    }),
  );
});

test.each([
  [1 / 32, 4, '0.0312'],
  [3 / 32, 4, '0.0938'],
  [-1 / 32, 4, '-0.0312'],
  [0.00005, 4, '0.0001'],
  [0.5, 4, '0.5000'],
  [2.5, 0, '2'],
  [0.25, 1, '0.2'],
])('%d to %d places is %s, as in C', (value, places, printed) => expect(printf(value, places)).toBe(printed));
