import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../../server/ir/collections.ts';
import { median } from '../../server/ir/statistics/means.ts';
import { generateCampaign } from './generate.ts';
import {
  againstTrecEval,
  describeUsage,
  type Figure,
  freshFolder,
  generated,
  profilePoolbench,
  timePoolbench,
  timeTrecEval,
  usual,
} from './measure.ts';

export function ntcir4Inputs() {
  const folder = generated('ntcir4', (draft) =>
    generateCampaign(draft, { runs: 368, groups: 26, topics: 60, judgedPerTopic: 6500 }),
  );
  const runs = readdirSync(join(folder, 'runs')).map((name) => join(folder, 'runs', name));
  return { runs, tenth: runs.slice(0, 37), qrels: join(folder, 'qrels.txt'), meta: join(folder, 'runs.tsv') };
}

export async function ntcir4(): Promise<Figure[]> {
  const { runs, tenth, qrels, meta } = ntcir4Inputs();
  let cwd = '';
  const importInto = (files: string[]) => {
    cwd = freshFolder('scale');
    timePoolbench(cwd, 'init');
    return profilePoolbench(cwd, 'import', 'runs', ...files, '--meta', meta);
  };
  const rounds = range(3).map(() => ({
    small: importInto(tenth),
    full: importInto(runs),
    theirs: timeTrecEval(
      runs.map((run) => [qrels, run]),
      '-c',
    ),
  }));
  const [small, full] = [usual(rounds.map((round) => round.small)), usual(rounds.map((round) => round.full))];
  timePoolbench(cwd, 'import', 'qrels', qrels);
  timePoolbench(cwd, 'pool', '--depth', '100');
  const studies = Object.entries({ group: 5, run: 30 }).map(([by, limit]): Figure => {
    const usage = usual(range(3).map(() => profilePoolbench(cwd, 'study', '--leave-out', by)));
    return {
      work: `study --leave-out ${by}, 368 runs`,
      measured: describeUsage(usage),
      must: `${limit} s, 1024 MiB`,
      met: usage.seconds <= limit && usage.mebibytes < 1024,
    };
  });
  const growth = full.seconds / small.seconds;
  return [
    againstTrecEval(
      'import of 368 runs × 60 topics × 1,000',
      full.seconds,
      median(rounds.map(({ theirs }) => theirs)),
      1,
    ),
    {
      work: 'the same: memory, and time against a tenth',
      measured: `${Math.round(full.mebibytes)} MiB, ${growth.toFixed(1)}×`,
      must: '1024 MiB, 12×',
      met: full.mebibytes < 1024 && growth <= 12,
    },
    ...studies,
  ];
}
