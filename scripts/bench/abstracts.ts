import { join } from 'node:path';
import { range } from '../../server/ir/collections.ts';
import { seededRandom } from '../../server/ir/statistics/random.ts';
import { generateAbstracts, topicalWord, vocabularies } from './generate.ts';
import {
  describeUsage,
  type Figure,
  freshFolder,
  generated,
  percentile,
  profilePoolbench,
  timePoolbench,
  usual,
} from './measure.ts';

export async function abstracts(): Promise<Figure[]> {
  const folder = generated('abstracts', (draft) => generateAbstracts(draft, 1_000_000));
  const cwd = freshFolder('index');
  timePoolbench(cwd, 'init');
  timePoolbench(cwd, 'import', 'topics', join(folder, 'topics.jsonl'));
  const indexing = profilePoolbench(cwd, 'import', 'documents', join(folder, 'documents.jsonl'));

  const random = seededRandom(7);
  const shapes = ['_', '_ _', '_ OR _', '"_ _"', '_ NOT _', '_ _ OR _'];
  const searches = Object.values(vocabularies()).flatMap((words) =>
    range(30).map(
      (index) =>
        1000 *
        timePoolbench(
          cwd,
          'search',
          shapes[index % shapes.length]!.replace(/_/g, () => topicalWord(words, random)),
        ),
    ),
  );
  const [middle, slow] = [percentile(searches, 0.5), percentile(searches, 0.95)];

  const baselines = ['E-E', 'J-J', 'default'].map((task): Figure => {
    const usage = usual(range(3).map(() => profilePoolbench(cwd, 'baseline', '--task', task, '--model', 'bm25')));
    return {
      work: `baseline --task ${task}, 50 title topics`,
      measured: describeUsage(usage),
      must: '60 s, 1024 MiB',
      met: usage.seconds <= 60 && usage.mebibytes < 1024,
    };
  });
  return [
    {
      work: 'import and index 1,000,000 abstracts',
      measured: describeUsage(indexing),
      must: '512 MiB',
      met: indexing.mebibytes < 512,
    },
    {
      work: `${searches.length} searches of them`,
      measured: `median ${Math.round(middle)} ms, 95% within ${Math.round(slow)} ms`,
      must: '300 ms',
      met: slow <= 300,
    },
    ...baselines,
  ];
}
