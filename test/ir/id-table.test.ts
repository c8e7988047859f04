import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdList, IdTable } from '../../server/ir/id-table.ts';

test('packed IDs are found where they are, however short, and whatever ends they share', () => {
  const id = fc.string({ unit: fc.constantFrom(...'ab1語'), minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(fc.uniqueArray(id), fc.array(id), (known, others) => {
      const sought = [...others, ...known];
      const found = IdTable.of(known).findEach(IdList.of(sought).packed());
      expect([...found]).toEqual(sought.map((each) => known.indexOf(each)));
    }),
  );
});
