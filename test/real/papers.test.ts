import { describe, expect, test } from 'vitest';
import { printf } from '../../schema/view/number.ts';
import { meetsMinRigid } from '../../server/ir/scale.ts';
import { kendallTau } from '../../server/ir/statistics/correlation.ts';
import { coverage } from '../../server/ir/variants.ts';
import { ABSENT, tableOf } from '../support/shared-data.ts';

describe.skipIf(ABSENT)("the papers' tables", () => {
  test("Kuriyama et al.'s Table 5: coverage is a mean of ratios", () => {
    const rows = tableOf('paper-tables', 'ntcir2-table5-relevant-by-source.tsv');
    const column = (name) => rows.map((row) => Number(row[name]));
    const shares = (lang) =>
      ['P', 'PP', 'I']
        .map((source) => printf(100 * coverage(column(`${lang}_${source}`), column(`${lang}_F`)), 1))
        .join(' ');
    expect([shares('J'), shares('E')]).toEqual(['96.6 0.1 3.3', '98.1 0.2 1.7']);
  });

  test("Kuriyama et al.'s Table 6: tau against F", () => {
    const scores = Object.fromEntries(
      tableOf('paper-tables', 'ntcir2-table6-map-by-variant.tsv').map(({ variant, ...runs }) => [
        variant,
        Object.values(runs).map(Number),
      ]),
    );
    const expected = {
      'F-I': 0.9974,
      'F-CRL': 1,
      'F-DOVE': 1,
      'P(J-J)': 0.9789,
      'P(J-E)': 0.9053,
      'P(E-E)': 0.8632,
      'F-P(J-J)': 0.9684,
    };
    for (const [variant, tau] of Object.entries(expected))
      expect(kendallTau(scores.F, scores[variant])).toBeCloseTo(tau, 4);
  });

  test("Kishida et al.'s Appendix 2: the topics that 3-in-S+A drops", () => {
    const rows = tableOf('paper-tables', 'ntcir4-appendix2-relevant.tsv');
    const dropped = (collection) =>
      rows
        .filter((row) => !meetsMinRigid(Number(row[`${collection}_rigid`])))
        .map(({ topic }) => topic)
        .join(' ');
    expect(['C', 'K', 'J', 'E', 'CJE', 'CJKE'].map(dropped)).toEqual([
      '025',
      '001 010 011',
      '001 002 022 025 038',
      '001 038',
      '',
      '',
    ]);
  });
});
