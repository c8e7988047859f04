/** The test collection for publication: the same bytes each time, and nobody's name. */

import { createHash } from 'node:crypto';
import { zipSync } from 'fflate';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { count, groupBy } from '../../ir/collections.ts';
import { languageName } from '../../ir/language.ts';
import { compareIds } from '../../ir/order.ts';
import { Refusal } from '../../ir/refusal.ts';
import type { Scale } from '../../ir/scale.ts';
import { parseVariant } from '../../ir/variants.ts';
import type { Campaign } from '../../store/campaign.ts';
import { allPairs } from '../../store/pairs.ts';
import { readSettings } from '../../store/settings.ts';
import { writeWholeFolder } from '../../system/whole-files.ts';
import { describePool } from '../pooling/pool-report.ts';
import { isJudgedInPart } from '../state/judged-in-part.ts';
import { type Collection, collectionsOf } from '../state/languages.ts';
import { type Snapshot, withSnapshot } from '../state/snapshot.ts';
import { describeEmptyRigidLevel } from '../state/tally.ts';
import { checkComplete, type Judgments, judgedDocuments, within, withoutLanguage } from './final-judgments.ts';
import { qrelsText } from './qrels.ts';
import { exportTopics } from './records.ts';

export type Release = Map<string, string>;

/** What a release's README is written from. */
export interface ReleaseContents {
  name: string;
  scale: Scale;
  collections: { name: string; topics: number; topicsKept: number; documents: number }[];
  files: Release;
  judgedInPart: boolean;
  warnings: Message[];
}

export const MIN_RIGID = 3;

/** Unpaired judged documents get a row too, since this table is what tells a new campaign their language. */
function pairTable({ campaign, languages }: Snapshot, judgments: Judgments): string {
  const pairs = allPairs(campaign);
  const paired = new Set(pairs.map(({ document }) => document));
  const alone = new Map(
    [...judgments.values()]
      .flat()
      .filter(({ document, lang }) => lang && !paired.has(document))
      .map(({ document, lang }) => [document, lang]),
  );
  const works = groupBy(
    [...pairs, ...[...alone].map(([document, lang]) => ({ document, lang, work: document }))],
    ({ work }) => work,
  );
  const cell = (id = '') => (/^[#"]/.test(id) ? `"${id.replaceAll('"', '""')}"` : id);
  const rows = [...works]
    .sort(([a], [b]) => compareIds(a, b))
    .map(([, own]) => languages.map((lang) => cell(own.find((pair) => pair.lang === lang)?.document)));
  // In the first column, these two codes would be read as headings of row numbers.
  const header = languages.map((lang) => (lang === 'id' || lang === 'no' ? languageName(lang) : lang));
  return [header, ...rows].map((cells) => `${cells.join('\t')}\n`).join('');
}

function sizeOf({ name, languages }: Collection, judgments: Judgments): ReleaseContents['collections'][number] {
  const part = within(judgments, languages);
  const documents = count([...part.values()].flat(), ({ final }) => final);
  return { name, topics: part.size, topicsKept: within(judgments, languages, MIN_RIGID).size, documents };
}

export const buildRelease = (
  campaign: Campaign,
  readme: (contents: ReleaseContents) => string,
  partial = false,
): { files: Release; warnings: Message[] } =>
  withSnapshot(campaign, (snapshot) => {
    const { judgments, tally } = judgedDocuments(snapshot, parseVariant('F'), snapshot.isSampled);
    const collections = collectionsOf(snapshot);
    const warnings = checkComplete(tally, collections.length > 1 ? withoutLanguage(judgments) : 0, partial);
    if (tally.final === 0) throw new Refusal(problem('nothing-to-release'));
    const json = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;
    const files: Release = new Map([['scale.json', json({ grades: snapshot.scale })]]);
    exportTopics(campaign, (text) => text && files.set('topics.jsonl', text));
    for (const { name, languages } of collections) {
      for (const level of ['rigid', 'relaxed', 'graded'] as const)
        files.set(`qrels/${name}.${level}.txt`, qrelsText(snapshot.scale, within(judgments, languages), { level }));
      if (snapshot.isSampled)
        files.set(
          `qrels/${name}.sampled.txt`,
          qrelsText(snapshot.scale, within(judgments, languages), { format: 'sampled' }),
        );
      files.set(
        `topics-3-in-S+A/${name}.txt`,
        [...within(judgments, languages, MIN_RIGID).keys()].map((topic) => `${topic}\n`).join(''),
      );
    }
    if (snapshot.languages.length > 1) files.set('pairs.tsv', pairTable(snapshot, judgments));
    const pool = describePool(snapshot);
    if (pool)
      files.set(
        'pool.json',
        json({ settings: pool.settings, runs: pool.runs, topics: pool.topics, sample: pool.sample }),
      );
    const sizes = collections.map((collection) => sizeOf(collection, judgments));
    const { name } = readSettings(campaign);
    const judgedInPart = isJudgedInPart(snapshot);
    files.set('README.md', readme({ name, scale: snapshot.scale, collections: sizes, files, judgedInPart, warnings }));
    const sorted = [...files].sort(([a], [b]) => compareIds(a, b));
    const checksums = sorted
      .map(([path, text]) => `${createHash('sha256').update(text).digest('hex')}  ${path}\n`)
      .join('');
    return {
      files: new Map([...sorted, ['SHA256SUMS', checksums]]),
      warnings: [...warnings, ...describeEmptyRigidLevel(snapshot.scale, tally.labels)],
    };
  });

/** The checksums arrive last, so a folder that has them is complete. */
export const writeRelease = (files: Release, folder: string): void => writeWholeFolder(folder, files);

/** Zip stores local time, so a local date gives the same bytes in every time zone. */
export const zipRelease = (files: Release): Uint8Array =>
  zipSync(Object.fromEntries([...files].map(([path, text]) => [path, Buffer.from(text)])), {
    mtime: new Date(2000, 0, 1),
  });
