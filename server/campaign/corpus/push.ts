/** Building an index from files of documents. */
import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { ImportOptions, ImportSummary } from '../../../schema/api/imports.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { plural, thousands } from '../../../schema/view/number.ts';
import type { InputFile } from '../../formats/decoding/files.ts';
import { readDocuments } from '../../formats/documents.ts';
import { parseLanguage } from '../../ir/language.ts';
import { Refusal } from '../../ir/refusal.ts';
import { exposureWarnings, parseAddresses, parseIndexName } from '../../search/cluster/access.ts';
import { BulkWriter } from '../../search/cluster/bulk-writer.ts';
import { Cluster, ClusterFault } from '../../search/cluster/cluster.ts';
import { finishPush, markUnfinished, openForPush, type Shape } from '../../search/cluster/pushed-index.ts';
import type { Campaign } from '../../store/campaign.ts';
import { readEach } from '../imports/each-file.ts';
import { type JobListener, SILENT } from '../monitoring/job-progress.ts';
import { connectionOf, requireNamedHosts } from './corpus.ts';

/** OpenSearch refuses a whole bulk request for one longer ID. */
const MOST_ID_BYTES = 512;

export interface Target {
  url: string;
  index: string;
}

export interface PushRequest
  extends Shape, Pick<ImportOptions, 'encoding' | 'sheet' | 'columns' | 'lang' | 'keepFirst' | 'replace' | 'dryRun'> {
  files: readonly InputFile[];
  /** Seconds for which the cluster may take nothing. */
  patience?: number;
  /** When it ends, the index counts as whole, whatever other pushes have left undone. */
  forgetUnfinished?: boolean;
  progress?: JobListener;
}

export type PushSummary = Pick<ImportSummary, 'files' | 'added' | 'replaced' | 'unchanged' | 'leftOut' | 'warnings'> & {
  read: number;
};

/** What the operator has not said is as the campaign is connected. Undefined if neither tells. */
export function targetOf(campaign: Campaign | undefined, { url, index }: Partial<Target>): Target | undefined {
  const connection = campaign && connectionOf(campaign);
  if (!connection) return url && index ? { url, index } : undefined;
  if (!url) requireNamedHosts(campaign, connection);
  return { url: url ?? connection.addresses.join(','), index: index ?? connection.index };
}

/** Whether connecting would leave the campaign with the index that it has, or give it its first. */
export function isOwnTarget(campaign: Campaign, { url, index }: Target): boolean {
  const connection = connectionOf(campaign);
  return (
    !connection ||
    (connection.index === index && parseAddresses(url).some((each) => connection.addresses.includes(each)))
  );
}

/** Without a writer, only reads. */
async function readInto(writer: BulkWriter | undefined, request: PushRequest): Promise<PushSummary> {
  const { files, encoding, sheet, columns, keepFirst, progress = SILENT } = request;
  const lang = request.lang ? parseLanguage(request.lang) : undefined;
  const summary: PushSummary = { files: [], read: 0, added: 0, replaced: 0, unchanged: 0, leftOut: 0, warnings: [] };
  let [withoutLanguage, blank] = [0, 0];
  const report: JobListener = (message, fraction) =>
    progress(`${message}: ${thousands(summary.read)} documents`, fraction);
  const refusals = await readEach(
    files,
    { encoding, sheet, columns, keepFirst, lang },
    summary,
    report,
    async (source) => {
      const earlier = summary.read;
      for await (const { line, document } of readDocuments(source, lang)) {
        summary.read++;
        if (!document.lang) withoutLanguage++;
        if (!document.title && !document.text) blank++;
        if (Buffer.byteLength(document.id) > MOST_ID_BYTES)
          source.problems.add(
            line,
            `the document ID is longer than the ${MOST_ID_BYTES} bytes that OpenSearch allows.`,
          );
        else await writer?.add(document);
      }
      return summary.read - earlier;
    },
  );
  if (refusals.length > 0) throw new Refusal(refusals);
  if (blank > 0) summary.warnings.push(`${plural(blank, 'document')} with neither title nor text.`);
  if (withoutLanguage > 0)
    summary.warnings.push(
      `${plural(withoutLanguage, 'document')} of no stated language, which a search in one language will not find.`,
    );
  return summary;
}

function faultsOf({ differing, repeated, rejected }: BulkWriter, { keepFirst }: PushRequest): Message[] {
  const faults = [
    rejected.count > 0 && `The cluster refused ${plural(rejected.count, 'document')}: ${rejected.ids}.`,
    !keepFirst && repeated.count > 0 && problem('pushed-twice', { count: repeated.count, ids: repeated.ids }),
    !keepFirst && differing.count > 0 && problem('pushed-differs', { count: differing.count, ids: differing.ids }),
  ];
  return faults.filter((fault) => fault !== false);
}

/** With its folder, since the parts of two collections may be named alike, but the same wherever the command is run. */
const markOf = ({ path, name }: InputFile) =>
  path === '-' ? name : `${basename(dirname(resolve(path)))}/${basename(path)}`;

export const rehearsePush = (request: PushRequest): Promise<PushSummary> => readInto(undefined, request);

/** Not all or nothing, as an import is: what has arrived stays, and the same request again sends only the rest. */
export async function pushDocuments(target: Target, request: PushRequest): Promise<PushSummary> {
  const { replace, patience = 300, progress = SILENT } = request;
  const addresses = parseAddresses(target.url);
  const cluster = new Cluster(addresses);
  // A slip of the keys should leave no empty index behind.
  if (request.lang) parseLanguage(request.lang);
  const absent = request.files.find(({ path }) => path !== '-' && !existsSync(path));
  if (absent) throw new Refusal(`${absent.name}: there is no such file.`);
  const { index, warnings } = await openForPush(cluster, parseIndexName(target.index), request);
  const marks = new Set(request.files.map(markOf));
  const earlier = new Set(await markUnfinished(cluster, index, (files) => [...files, ...marks]));
  const keepMarks = (stays: (file: string) => boolean) =>
    markUnfinished(cluster, index, (files) => files.filter(stays));
  const onWait = (cause: string) => progress(`Waiting to try again. ${cause}`, null);
  const writer = new BulkWriter(cluster, index, { replace, patienceMs: patience * 1000, onWait });
  try {
    const summary = await readInto(writer, request).catch(async (error) => {
      if (!(error instanceof ClusterFault)) await writer.flush();
      throw error;
    });
    await writer.flush();
    const faults = faultsOf(writer, request);
    if (faults.length > 0) throw new Refusal(faults);
    await writer.patiently(() => finishPush(cluster, index));
    await writer.patiently(() => keepMarks((file) => !request.forgetUnfinished && !marks.has(file)));
    const { differing, repeated, counts } = writer;
    for (const { count, ids } of [differing, repeated].filter(({ count }) => count > 0))
      warnings.push(`${plural(count, 'later document')} under a repeated ID left out (${ids}).`);
    return {
      ...summary,
      ...counts,
      leftOut: differing.count + repeated.count,
      warnings: [...exposureWarnings(addresses), ...warnings, ...summary.warnings],
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (!(error instanceof ClusterFault) && writer.counts.added + writer.counts.replaced === 0) {
      // The refusal matters more than a mark that could not be taken back.
      await keepMarks((file) => earlier.has(file) || !marks.has(file)).catch(() => {});
      throw new Refusal([error.problems, `No document in ${index} was added or changed.`], error.reason);
    }
    const arrived = plural(writer.counts.added + writer.counts.replaced + writer.counts.unchanged, 'document');
    const sequel = `The push is unfinished, with ${arrived} of these files in ${index}. Pushing again sends only the rest.`;
    throw new Refusal([error.problems, sequel], error.reason);
  }
}
