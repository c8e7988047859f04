/** The names and shapes that qrels come in, and what would show a shape to be the wrong one. */
import { problem } from '../../schema/problems/catalogue.ts';
import { parseGain } from '../ir/scale.ts';
import {
  allSteps,
  areFiller,
  areIterations,
  areLikeGrades,
  areNumbers,
  areWhole,
  countsRanks,
  distinct,
  documentsAsTopics,
  doubted,
  isConstant,
  rowNumbersAsTopics,
  variesWithin,
} from './layout/evidence.ts';
import { needing, type RecordKind, type Shape } from './layout/kind.ts';
import { DOCUMENT_ID, fold, GRADE, knownNames, TOPIC_ID } from './layout/names.ts';

/** `flag` is NTCIR's fourth column, which is only checked. */
export type QrelsRole = 'topic' | 'document' | 'grade' | 'stratum' | 'flag';

export const isFlag = (text: string): boolean => parseGain(text) === 0 || parseGain(text) === 1;

const areLabels = (values: readonly string[]) => values.every((value) => /^[SABC]$/.test(value));

const THREE_COLUMNS: Shape = {
  name: 'three-column',
  columns: 'topic document grade',
  doubts: [
    {
      cause: 'the document ID is missing',
      holds: (_, document, grade) =>
        document.length > 1 &&
        (areFiller(document) || areLabels(document)) &&
        areLikeGrades(grade) &&
        (areLabels(document) || !variesWithin(_, document)),
    },
    documentsAsTopics('document topic grade'),
    {
      cause: 'grades are few, but here the second column has few values and the third has many',
      rival: 'topic grade document',
      holds: (_, document, grade) =>
        areLikeGrades(document) && !areLikeGrades(grade) && distinct(grade) > distinct(document),
    },
    {
      cause: 'the third column counts up within each topic, so this looks like a run, not qrels',
      otherKind: 'runs',
      holds: (topic, _, grade) => countsRanks(topic, grade) && distinct(grade) > 5,
    },
  ],
};

const marksUnsampled = (grades: readonly string[]) => grades.some((grade) => grade.startsWith('-'));

/** Strata are counted from 1, where grades have 0. */
const areLikeStrata = (values: readonly string[]) => areWhole(values) && areLikeGrades(values) && !values.includes('0');

const TREC: Shape = {
  name: 'TREC',
  columns: 'topic - document grade',
  doubts: [
    rowNumbersAsTopics('- topic document grade'),
    {
      cause: 'the second column, which TREC qrels leave unused, looks like documents, and the third like strata',
      rival: 'topic document stratum grade',
      holds: (topic, second, third, fourth) =>
        !areIterations(second) &&
        variesWithin(topic, second) &&
        areLikeStrata(third) &&
        (marksUnsampled(fourth) || undefined),
    },
    {
      cause: 'the second column, which TREC qrels leave unused, looks like documents',
      rival: 'topic document grade -',
      holds(topic, second, third) {
        if (areFiller(second) || isConstant(second) || !variesWithin(topic, second) || !areNumbers(third)) return false;
        return !areIterations(second) || (areLikeGrades(third) && topic.length > 1);
      },
    },
    {
      cause: 'the second column, which TREC qrels leave unused, looks like documents',
      rival: 'topic document - grade',
      holds: (topic, second, third) =>
        !areIterations(second) &&
        !isConstant(second) &&
        variesWithin(topic, second) &&
        distinct(third) < distinct(second),
    },
  ],
};

/** NIST's sampled qrels. A run without its tag, and qrels with a remark after the grade, have five columns too. */
const SAMPLED: Shape = {
  name: 'sampled',
  columns: 'topic - document stratum grade',
  fits: (_, second = [], __, stratum = [], grade = []) =>
    areIterations(second) && areWhole(stratum) && grade.every((value) => /^(-1|\d{1,4})(\.0+)?$/.test(value)),
  doubts: [
    {
      cause: 'the fourth column counts up within each topic, so this looks like a run, not qrels',
      otherKind: 'runs',
      holds: (topic, second, _, stratum, grade) =>
        (second.includes('Q0') || !marksUnsampled(grade)) && allSteps(topic, stratum, (step) => step === 1),
    },
    {
      cause:
        'five columns would be sampled qrels, but nothing is marked -1 as not sampled, and the fourth looks like grades',
      rival: 'topic - document grade -',
      holds: (_, __, ___, stratum, grade) =>
        !marksUnsampled(grade) && (stratum.includes('0') || !areLikeGrades(grade) || undefined),
    },
  ],
};

const SHAPE = 'Qrels have four columns: topic 0 document grade.';

/** `isLabel` says whether a word in the second column is a grade, which marks NTCIR's shape. */
export const qrelsKind = (isLabel: (text: string) => boolean): RecordKind<QrelsRole> => ({
  roles: ['topic', 'document', 'grade', 'stratum'],
  known: knownNames({ topic: TOPIC_ID, document: DOCUMENT_ID, grade: `${GRADE} score`, stratum: 'stratum strata' }),
  lacks: needing(['topic'], ['document'], ['grade']),
  revise(columns, names, stated) {
    if (stated.has('grade')) return;
    // BEIR calls its grades scores; beside a rank or a grade, even an empty one, a score is a system's.
    const grades = columns.get('grade')?.filter((column) => fold(names[column]!) !== 'score') ?? [];
    if (grades.length > 0 || names.map(fold).includes('rank')) columns.set('grade', grades);
  },
  ignores: (name) => /^(rank|score)$/.test(fold(name)),
  mistakenFor: (names) =>
    names.map(fold).includes('rank')
      ? problem('other-kind', {
          cause: 'it has ranks and no grades, so this looks like a run, not qrels.',
          kind: 'runs',
        })
      : undefined,
  shapes: [
    doubted(THREE_COLUMNS),
    {
      name: 'NTCIR',
      columns: 'topic grade document flag …',
      ragged: true,
      fits: (_, [label = ''], __, [flag = '']) => !areNumbers([label]) && isLabel(label) && isFlag(flag),
      doubts: [
        {
          cause: 'the second column looks like documents, and the third like grades',
          rival: 'topic document grade',
          holds: (topic, second, third) => !areLabels(second) && areLikeGrades(third) && variesWithin(topic, second),
        },
      ],
    },
    doubted(TREC),
    SAMPLED,
  ],
  misfit(...columns) {
    const [, second = [], third = [], fourth = [], fifth = []] = columns;
    const width = `${columns.length} ${columns.length === 1 ? 'column' : 'columns'}`;
    if (columns.length > 4 && !areIterations(second) && areLikeGrades(third))
      return { cause: `${width}, of which the third looks like grades. ${SHAPE}`, suggestion: 'topic document grade' };
    const hasUnjudged = marksUnsampled(fifth) || fifth.includes('0');
    if (areLikeStrata(fourth) && areLikeGrades(fifth) && hasUnjudged && !countsRanks(columns[0]!, fourth))
      return {
        cause: `${width}, of which the fourth looks like strata and the fifth like grades. ${SHAPE}`,
        suggestion: SAMPLED.columns,
      };
    if (columns.length > 4 && areLikeGrades(fourth) && !countsRanks(columns[0]!, fourth))
      return { cause: `${width}, of which the fourth looks like grades. ${SHAPE}`, suggestion: TREC.columns };
    if (columns.length > 4 && areNumbers(fourth) && areNumbers(fifth))
      return { cause: `this looks like a run, not qrels. ${SHAPE}`, otherKind: 'runs' };
    return { cause: `${width}, so these are not qrels, or the file is cut off. ${SHAPE}` };
  },
});
