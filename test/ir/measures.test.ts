import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseMeasure } from '../../server/ir/measures/catalogue.ts';
import { joinRanking, summarise, UNJUDGED } from '../../server/ir/measures/judged-ranking.ts';
import { geometricMean } from '../../server/ir/statistics/means.ts';

function score(measure, ranking, gains = { s: 3, a: 2, b: 1, c: 0 }) {
  const grades = Int32Array.from(Object.values(gains));
  const documents = Int32Array.from(ranking, (document) => Object.keys(gains).indexOf(document));
  return parseMeasure(measure).score(joinRanking(documents, grades), summarise(grades, 1, 3));
}

test.each([
  ['AP', 'bcsx', 0.5556],
  ['Q', 'bcsx', 0.3889],
  ['nDCG', 'bcsx', 0.525],
  ['nERR@10', 'bcsx', 0.5316],
  ['AP', 'xbcs', 0.3333],
  ['Q', 'xbcs', 0.2952],
  ['condensed-AP', 'xbcs', 0.5556],
  ['condensed-Q', 'xbcs', 0.3889],
  ['P@3', 'bcsx', 2 / 3],
  ['P@10', 'bcsx', 0.2],
  ['recall@2', 'bcsx', 1 / 3],
  ['R-precision', 'xbcs', 1 / 3],
  ['RR', 'xcbs', 1 / 3],
  ['bpref', 'bcsx', 1 / 3],
  ['judged@4', 'bcsx', 0.75],
  ['nDCG@1', 'bcsx', 1 / 3],
  ['success@1', 'xb', 0],
  ['RBP@0.5', 'bcsx', 0.5 * (1 / 3 + 0.25)],
  ['RBP-residual@0.5', 'bcsx', 0.0625 + 0.5 * 0.125],
  ['iP@0.4', 'bcsx', 1],
  ['iP-v9@0.4', 'bcsx', 2 / 3],
  ['11pt', 'sa', 9 / 11],
  ['11pt-v9', 'sa', 8 / 11],
])('%s of %s is %d', (measure, ranking, expected) => expect(score(measure, ranking)).toBeCloseTo(expected, 4));

test('infAP credits a pooled but unjudged document above a relevant one, and not an unpooled one', () => {
  const gains = { a: 1, b: 1, u: UNJUDGED };
  expect(score('infAP', 'aub', gains)).toBeCloseTo(1, 4);
  expect(score('infAP', 'axb', gains)).toBeCloseTo((1 + 2 / 3) / 2, 4);
});

const judgments = fc
  .array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 25 })
  .map((gains) => Object.fromEntries(gains.map((gain, index) => [`d${index}`, gain])));
const NORMALISED = [
  'AP',
  'Q',
  'nDCG',
  'nDCG@5',
  'nERR@10',
  'RR',
  'R-precision',
  'bpref',
  'infAP',
  '11pt',
  'recall@100',
  'condensed-nDCG',
];

test('an ideal ranking scores 1, or 0 when nothing is relevant', () => {
  fc.assert(
    fc.property(judgments, (gains) => {
      const ideal = Object.keys(gains).sort((a, b) => gains[b] - gains[a]);
      for (const measure of NORMALISED)
        expect(score(measure, ideal, gains)).toBeCloseTo(Number(gains[ideal[0]] > 0), 4);
    }),
  );
});

test('any ranking scores from 0 to 1', () => {
  fc.assert(
    fc.property(judgments, fc.uniqueArray(fc.nat(30)), (gains, ranking) => {
      for (const measure of [...NORMALISED, 'RBP', 'RBP-residual']) {
        expect(
          score(
            measure,
            ranking.map((index) => `d${index}`),
            gains,
          ),
        ).toSatisfy((value) => value >= 0 && value <= 1 + 1e-12);
      }
    }),
  );
});

test('a measure has one name, which parses back', () => {
  const names = ['map', 'ndcg_cut_10', 'P_5', "AP'", 'rbp@0.8', 'Rprec', '11pt_avg'].map(
    (typed) => parseMeasure(typed).name,
  );
  expect(names).toEqual(['AP', 'nDCG@10', 'P@5', 'condensed-AP', 'RBP@0.8', 'R-precision', '11pt']);
  expect(names.map((name) => parseMeasure(name).name)).toEqual(names);
  expect(() => parseMeasure('P')).toThrow('Write it like P@10');
  expect(() => parseMeasure('P@0')).toThrow('Write it like P@10');
  expect(() => parseMeasure('ERR')).toThrow('There is no measure "ERR"');
});

test("the geometric mean is Sakai's, shifted so that a zero does not wipe it out", () => {
  expect(geometricMean([0.02, 0.5])).toBeCloseTo(0.1, 4);
  expect(geometricMean([0, 1])).toBeCloseTo(Math.sqrt(0.00001 * 1.00001) - 0.00001, 12);
});
