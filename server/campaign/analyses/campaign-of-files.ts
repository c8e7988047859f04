import { basename } from 'node:path';
import type { ImportOptions } from '../../../schema/api/imports.ts';
import type { PoolSettings } from '../../../schema/api/pool.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { expandFolders, inputFile } from '../../formats/decoding/files.ts';
import { TextSource } from '../../formats/decoding/text-source.ts';
import { columnsFor } from '../../formats/layout/stated.ts';
import { readScale } from '../../formats/scale-file.ts';
import { IMPORTS } from '../imports/index.ts';
import type { JobListener } from '../monitoring/job-progress.ts';
import { buildPool } from '../pooling/pool.ts';
import { type Campaign, temporaryCampaign } from '../setup/lifecycle.ts';

export interface CampaignFiles extends Pick<
  ImportOptions,
  'encoding' | 'sheet' | 'gradeMap' | 'topicIds' | 'keepBestDuplicate' | 'keepHighestGrade'
> {
  columns?: string[];
  qrels: string;
  runs: string[];
  meta?: string;
  pairs?: string;
  scale?: string;
  /** A model's labels, which go under the file's name. */
  fillWith?: string;
}

/** A pooled campaign that lasts until it is closed, so that a study of files is the same study. */
export async function campaignOfFiles(
  files: CampaignFiles,
  settings: PoolSettings,
  progress: JobListener,
): Promise<{ campaign: Campaign; warnings: Message[] }> {
  const { encoding, sheet, gradeMap, topicIds, keepBestDuplicate, keepHighestGrade } = files;
  const campaign = temporaryCampaign(
    files.scale ? await TextSource.read(inputFile(files.scale), {}, readScale) : undefined,
  );
  const options = {
    encoding,
    sheet,
    gradeMap,
    topicIds,
    keepBestDuplicate,
    keepHighestGrade,
    progress,
    meta: files.meta ? inputFile(files.meta) : undefined,
  };
  const warnings: Message[] = [];
  for (const [kind, paths] of [
    ['pairs', files.pairs ? [files.pairs] : []],
    ['qrels', [files.qrels]],
    ['runs', files.runs],
  ] as const) {
    const columns = kind === 'pairs' ? {} : columnsFor(kind, files.columns);
    if (paths.length > 0)
      warnings.push(
        ...(await IMPORTS[kind](campaign, { ...options, ...columns, files: expandFolders(paths) })).warnings,
      );
  }
  if (files.fillWith) {
    const labels = {
      ...options,
      files: expandFolders([files.fillWith]),
      assessor: basename(files.fillWith),
      model: true,
    };
    warnings.push(...(await IMPORTS.qrels(campaign, labels)).warnings);
  }
  await buildPool(campaign, settings, { progress });
  return { campaign, warnings };
}
