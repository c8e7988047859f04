/** A topic's works as the rule of deepening sees them. */
import type { RankedWork } from '../../ir/deepening.ts';
import { opinionOf } from '../../ir/opinions.ts';
import { isRelevant, type Scale } from '../../ir/scale.ts';
import { bestRankOf } from '../../ir/variants.ts';
import type { Panel } from '../../ir/verdict.ts';
import type { JudgedWork, TopicState } from './topic-state.ts';

/** The final grade, else the primary's. Null for "cannot judge", and undefined while there is none. */
function gradeForYield({ verdict, events }: JudgedWork, { primary }: Panel): string | null | undefined {
  if (verdict.state === 'final' || verdict.state === 'left-out') return verdict.grade;
  const opinion = opinionOf(events, primary);
  if (opinion) return opinion.conflict ? undefined : opinion.grade;
  return verdict.state === 'cannot-judge' ? null : undefined;
}

export function rankedWorks({ works, panel }: Pick<TopicState, 'works' | 'panel'>, scale: Scale): RankedWork[] {
  const relevant = new Set<string | null>(scale.flatMap((grade) => (isRelevant(grade, 'relaxed') ? grade.label : [])));
  return works
    .filter(({ runs }) => runs.length > 0)
    .map((work) => {
      const grade = gradeForYield(work, panel);
      return { bestRank: bestRankOf(work), isRelevant: grade === undefined ? undefined : relevant.has(grade) };
    });
}
