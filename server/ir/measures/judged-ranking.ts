/** The two values that a document has in place of a grade. */
export const NOT_POOLED = -1;
export const UNJUDGED = -2;

export interface SampleSummary {
  /** For each stratum, how many pooled documents a judged one stands for. */
  weights: number[];
  /** Each positive gain, highest first, and how many pooled documents are estimated to have it. */
  estimates: [gain: number, documents: number][];
}

/** What measures need to know of one topic's judgments. */
export interface TopicQrels {
  /** The least grade that is relevant. */
  threshold: number;
  relevant: number;
  nonrelevant: number;
  /** All positive grades, best first. */
  ideal: ArrayLike<number>;
  /** The best grade that the scale allows. */
  scaleMax: number;
  /** Only for the measures that estimate from a sample, as are a ranking's strata. */
  sample?: SampleSummary;
}

/** A ranking joined with judgments. Only its pooled documents are listed, so most ranks cost nothing. */
export interface JudgedRanking {
  length: number;
  count: number;
  /** From 1, ascending; the first `count` entries are in use. */
  ranks: Int32Array;
  grades: Int32Array;
  strata?: Int32Array;
}

export function summarise(grades: Int32Array, threshold: number, scaleMax: number): TopicQrels {
  let relevant = 0;
  let nonrelevant = 0;
  const positive: number[] = [];
  for (let i = 0; i < grades.length; i++) {
    const grade = grades[i]!;
    if (grade >= threshold) relevant++;
    else if (grade >= 0) nonrelevant++;
    if (grade > 0) positive.push(grade);
  }
  return { threshold, relevant, nonrelevant, ideal: Int32Array.from(positive).sort().reverse(), scaleMax };
}

/** `documents` index `grades`; one beyond its end, or negative, was not pooled. */
export function joinRanking(
  documents: Int32Array,
  grades: Int32Array,
  into = emptyRanking(grades.length),
): JudgedRanking {
  const { ranks, grades: joined } = into;
  let count = 0;
  for (let i = 0; i < documents.length; i++) {
    const document = documents[i]!;
    if (document < 0 || document >= grades.length || grades[document] === NOT_POOLED) continue;
    ranks[count] = i + 1;
    joined[count++] = grades[document]!;
  }
  into.length = documents.length;
  into.count = count;
  return into;
}

/** Keeps the ranks, and lists only the relevant documents, which are all that many measures look at. */
export function relevantOnly(
  { length, count, ranks, grades }: JudgedRanking,
  threshold: number,
  into: JudgedRanking,
): JudgedRanking {
  const { ranks: keptRanks, grades: keptGrades } = into;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (grades[i]! < threshold) continue;
    keptRanks[kept] = ranks[i]!;
    keptGrades[kept++] = grades[i]!;
  }
  into.length = length;
  into.count = kept;
  return into;
}

export const emptyRanking = (capacity: number): JudgedRanking => ({
  length: 0,
  count: 0,
  ranks: new Int32Array(capacity),
  grades: new Int32Array(capacity),
});

/** Drops unjudged documents and closes the gaps. */
export function condense({ count, grades }: JudgedRanking): JudgedRanking {
  const judged = grades.subarray(0, count).filter((grade) => grade >= 0);
  return { length: judged.length, count: judged.length, ranks: judged.map((_, i) => i + 1), grades: judged };
}
