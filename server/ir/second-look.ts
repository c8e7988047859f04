/** Which works go back to an assessor. */
import { groupBy } from './collections.ts';

export interface Graded {
  /** The assessor's. */
  grade: string;
  /** How far the model's label is from it; 0 where it agrees or has none. */
  difference: number;
}

/**
 * Up to half of the list are the works on which the model differs most, and the rest are others. The list's size never
 * depends on the model. An assessor sees their own grades, so each pick has a companion of the same grade where there
 * is one. `shuffled` is in random order, which also breaks ties.
 */
export function chooseSecondLooks<T extends Graded>(
  shuffled: readonly T[],
  size: number,
): { picked: T[]; others: T[] } {
  const length = Math.min(size, shuffled.length);
  const picked = shuffled
    .filter(({ difference }) => difference > 0)
    .sort((a, b) => b.difference - a.difference)
    .slice(0, Math.floor(length / 2));
  const taken = new Set(picked);
  const rest = shuffled.filter((work) => !taken.has(work));
  const byGrade = groupBy(rest, ({ grade }) => grade);
  const companions = picked.flatMap(({ grade }) => byGrade.get(grade)?.shift() ?? []);
  return { picked, others: [...new Set([...companions, ...rest])].slice(0, length - picked.length) };
}
