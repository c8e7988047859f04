import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { thousands } from '../../schema/view/number.ts';
import { range } from '../../server/ir/collections.ts';
import { type Random, seededRandom } from '../../server/ir/statistics/random.ts';
import { generateAbstracts, topicalWord, vocabularies } from './generate.ts';
import {
  describeUsage,
  type Figure,
  freshFolder,
  generated,
  percentile,
  profilePoolbench,
  SCHEMA,
  timePoolbench,
  usual,
  WORKSPACE,
} from './measure.ts';

export const COUNT = Number(process.env.ABSTRACTS ?? 1_000_000);
const INDEXED = join(WORKSPACE, `indexed-${COUNT}-${SCHEMA}`);

export const abstractsFolder = (): string =>
  generated(`abstracts-${COUNT}`, (draft) => generateAbstracts(draft, COUNT));

const SHAPES = ['_', '_ _', '_ OR _', '"_ _"', '_ NOT _', '_ _ OR _'];

/** Thirty in each language. */
export const sampleQueries = (random: Random): string[] =>
  Object.values(vocabularies()).flatMap((words) =>
    range(30).map((index) => SHAPES[index % SHAPES.length]!.replace(/_/g, () => topicalWord(words, random))),
  );

/** The campaign is kept, so that searches can be timed again without it. */
function index() {
  const folder = abstractsFolder();
  const cwd = freshFolder('indexing');
  timePoolbench(cwd, 'init');
  timePoolbench(cwd, 'import', 'topics', join(folder, 'topics.jsonl'));
  const usage = profilePoolbench(cwd, 'import', 'documents', join(folder, 'documents.jsonl'));
  rmSync(INDEXED, { recursive: true, force: true });
  renameSync(cwd, INDEXED);
  return usage;
}

export async function search(): Promise<Figure[]> {
  if (!existsSync(INDEXED)) index();
  const searches = sampleQueries(seededRandom(7)).map((query) => 1000 * timePoolbench(INDEXED, 'search', query));
  const [middle, slow] = [percentile(searches, 0.5), percentile(searches, 0.95)];
  return [
    {
      work: `${searches.length} searches of ${thousands(COUNT)} abstracts`,
      measured: `median ${Math.round(middle)} ms, 95% within ${Math.round(slow)} ms`,
      must: '95% within 200 ms',
      met: slow <= 200,
    },
  ];
}

export async function abstracts(): Promise<Figure[]> {
  const indexing = index();
  const baselines = ['E-E', 'J-J', 'default'].map((task): Figure => {
    const usage = usual(range(3).map(() => profilePoolbench(INDEXED, 'baseline', '--task', task, '--model', 'bm25')));
    return {
      work: `baseline --task ${task}, 50 title topics`,
      measured: describeUsage(usage),
      must: '60 s, 1024 MiB',
      met: usage.seconds <= 60 && usage.mebibytes < 1024,
    };
  });
  return [
    {
      work: `import and index ${thousands(COUNT)} abstracts`,
      measured: describeUsage(indexing),
      must: '512 MiB',
      met: indexing.mebibytes < 512,
    },
    ...baselines,
  ];
}
