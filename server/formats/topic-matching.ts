import type { ImportOptions } from '../../schema/api/imports.ts';
import { problem } from '../../schema/problems/catalogue.ts';
import { plural } from '../../schema/view/number.ts';
import { respellings, sameNumbered } from '../ir/topic-ids.ts';
import type { TextSource } from './decoding/text-source.ts';

/** Refuses IDs that only look like the known ones or were once theirs, which would otherwise score 0 in silence, unless told what to do. */
export function matchTopicIds(
  source: Pick<TextSource, 'problems' | 'warn'>,
  incoming: Iterable<string>,
  known: Iterable<string>,
  knownFrom: string,
  mode: ImportOptions['topicIds'],
  formerIds?: ReadonlyMap<string, string>,
): (topic: string) => string {
  const [theirs, ours] = [[...incoming], [...known]];
  const plain = mode === 'keep' ? new Map<string, string>() : respellings(theirs, ours, formerIds);
  const numbered = mode === 'keep' ? new Map<string, string>() : sameNumbered(theirs, ours);
  const pairs = mode === 'match' ? new Map([...numbered, ...plain]) : plain;
  const [alike] = numbered;
  if (pairs.size === 0 && alike)
    source.warn(problem('topics-alike', { written: alike[0], usual: alike[1], count: numbered.size }));
  const [[written, usual] = []] = pairs;
  if (pairs.size > 0 && (mode !== 'match' || new Set(pairs.values()).size < pairs.size)) {
    throw source.problems.fatal(
      problem('topic-spelling', { written: written!, usual: usual!, knownFrom, count: pairs.size }),
    );
  }
  if (pairs.size > 0) source.warn(`${plural(pairs.size, 'topic ID')} respelled, such as ${written} as ${usual}.`);
  return (topic) => pairs.get(topic) ?? topic;
}
