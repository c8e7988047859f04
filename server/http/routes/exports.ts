import type { QrelsRequest } from '../../../schema/api/campaign.ts';
import { exportAnswers } from '../../campaign/exports/answers.ts';
import { exportJudgments } from '../../campaign/exports/judgment-log.ts';
import { exportQrels } from '../../campaign/exports/qrels.ts';
import { exportChangedGrades, exportPool, type Write } from '../../campaign/exports/records.ts';
import { buildRelease, zipRelease } from '../../campaign/exports/release.ts';
import type { Campaign } from '../../campaign/setup/lifecycle.ts';
import { releaseReadme } from '../../present/release-readme.ts';
import { type Bench, type Handler, type Handlers, inLane, inTwoSteps } from '../handler.ts';

type Content = string | Uint8Array;

const download = <Input>(
  fileName: string | ((input: Input) => string),
  make: (input: Input, bench: Bench) => Content | Promise<Content>,
): Handler<Input, Content> =>
  inTwoSteps(make, (input, { reply }, delegate) => {
    // The name is reduced to plain characters, since parts of it come from the request.
    const name =
      typeof fileName === 'string'
        ? fileName
        : fileName(input)
            .replace(/[^\w.+@=-]+/g, '_')
            .slice(-200);
    reply.header('content-disposition', `attachment; filename="${name}"`);
    return delegate.reply('analysis', input);
  });

const collected =
  (list: (campaign: Campaign, write: Write) => void) =>
  (_: undefined, { campaign }: Bench): Uint8Array => {
    const parts: Buffer[] = [];
    list(campaign, (text) => parts.push(Buffer.from(text)));
    return Buffer.concat(parts);
  };

const qrelsName = ({ lang, level = 'graded', variant, format, partial }: QrelsRequest) =>
  ['qrels', lang, level, variant, format === 'sampled' && format, partial && 'partial', 'txt']
    .filter(Boolean)
    .join('.');

export const exportRoutes = {
  'GET /api/export/qrels': download(qrelsName, (input, { campaign }) => exportQrels(campaign, input).text),
  'GET /api/export/qrels/warnings': inLane('analysis', (input, { campaign }) => ({
    warnings: exportQrels(campaign, input).warnings,
  })),
  'GET /api/export/release/warnings': inLane('analysis', ({ partial }, { campaign }) => ({
    warnings: buildRelease(campaign, () => '', partial).warnings,
  })),
  'GET /api/export/pool': download('pool.tsv', collected(exportPool)),
  'GET /api/export/judgments': download('judgments.jsonl', collected(exportJudgments)),
  'GET /api/export/answers': download('answers.jsonl', collected(exportAnswers)),
  'GET /api/export/changed-grades': download('changed-grades.jsonl', collected(exportChangedGrades)),
  'GET /api/export/release': download('release.zip', ({ partial }, { campaign, wording }) =>
    zipRelease(buildRelease(campaign, (contents) => releaseReadme(contents, wording), partial).files),
  ),
  'GET /api/export/report': download('report.html', async (scope, { campaign, wording }) =>
    (await import('../../present/report/report.ts')).campaignReport(campaign, wording, scope),
  ),
} satisfies Handlers;
