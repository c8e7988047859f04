import { basename } from 'node:path';
import type { FileKind, ImportOptions, ImportSummary } from '../../../schema/api/imports.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { type Message, placed } from '../../../schema/problems/message.ts';
import { describeCounts } from '../../../schema/view/import-outcome.ts';
import { plural } from '../../../schema/view/number.ts';
import type { InputFile } from '../../formats/decoding/files.ts';
import type { TextSource } from '../../formats/decoding/text-source.ts';
import { matchTopicIds } from '../../formats/topic-matching.ts';
import { parseLanguage } from '../../ir/language.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { describeScale } from '../../ir/scale.ts';
import { sameNumbered } from '../../ir/topic-ids.ts';
import type { Campaign } from '../../store/campaign.ts';
import type { SubjectName } from '../../store/journal.ts';
import { languageClash } from '../../store/pairs.ts';
import { formerTopicIds } from '../../store/renaming.ts';
import { readScale } from '../../store/scale.ts';
import { type Batch, staged } from '../../store/staging.ts';
import { importedTopics } from '../../store/topics.ts';
import type { Prospect } from '../history/final-grade-watch.ts';
import { recordBatch, type Who, watchBatch } from '../history/recording.ts';
import { type JobListener, SILENT, WAITING } from '../monitoring/job-progress.ts';
import { Snapshot } from '../state/snapshot.ts';
import { readEach } from './each-file.ts';
import { readOptions } from './read-options.ts';

export interface ImportRequest extends ImportOptions {
  files: readonly InputFile[];
  /** The table of run metadata. */
  meta?: InputFile;
  progress?: JobListener;
  who?: Who;
}

/** What an import of each kind writes besides its batch. */
const JOURNALED: Partial<Record<FileKind, SubjectName[]>> = { topics: ['text'], runs: ['run'] };

const NOTHING_IMPORTED = 'Nothing was imported.';

/** What all imports share: opening files, progress, topic IDs and the summary. */
export class Importer {
  readonly campaign: Campaign;
  readonly snapshot: Snapshot;
  readonly lang: string | undefined;
  readonly summary: ImportSummary;
  /** The topics whose final grades this import can change. */
  touches: Prospect['topics'] = () => [];
  /** Changes that staged nothing, and on which it builds. */
  readonly needs = new Set<number>();
  private readonly respelled = new Map<string, string>();
  private spellings: Set<string> | undefined;
  private readonly strayTopics = new Set<string>();

  constructor(
    readonly batch: Batch,
    readonly request: ImportRequest,
    kind: FileKind,
    unit: string,
  ) {
    this.campaign = batch.campaign;
    this.snapshot = new Snapshot(batch.campaign);
    this.lang = request.lang ? parseLanguage(request.lang) : undefined;
    this.summary = {
      kind,
      unit,
      files: [],
      added: 0,
      replaced: 0,
      unchanged: 0,
      leftOut: 0,
      finalGradesChanged: 0,
      newTopics: [],
      newAccounts: [],
      topicMapping: [],
      ...(request.dryRun && { dryRun: true }),
      warnings: [],
    };
  }

  warn(warning: Message): void {
    this.summary.warnings.push(warning);
  }

  /** `read` returns its number of records. Goes on past a bad file, so that one refusal names several. */
  async eachFile(read: (source: TextSource) => Promise<number>): Promise<void> {
    const { files, progress = SILENT } = this.request;
    const options = readOptions(this.campaign, this.request);
    const refusals = await readEach(files, options, this.summary, progress, read);
    if (refusals.length > 0) throw new Refusal([...refusals, NOTHING_IMPORTED]);
  }

  /** The campaign's spelling for each of a file's topic IDs. */
  matchTopics(source: Pick<TextSource, 'problems' | 'warn'>, topics: Iterable<string>): (topic: string) => string {
    this.spellings ??= new Set(this.snapshot.everyTopic);
    const incoming = [...topics];
    const respell = matchTopicIds(
      source,
      incoming,
      this.spellings,
      'the campaign',
      this.request.topicIds,
      formerTopicIds(this.campaign),
    );
    for (const written of incoming) {
      const topic = respell(written);
      if (topic !== written) this.respelled.set(written, topic);
      if (!this.spellings.has(topic)) this.summary.newTopics.push(topic);
      this.spellings.add(topic);
      this.strayTopics.add(topic);
    }
    return respell;
  }

  noteStrayTopics(consequence: string): void {
    const own = new Set(importedTopics(this.campaign));
    const stray = [...this.strayTopics].filter((topic) => !own.has(topic));
    if (own.size === 0 || stray.length === 0) return;
    this.warn(`${plural(stray.length, 'topic')} not among the campaign's (${listSome(stray, 5)}): ${consequence}.`);
    const stored = stray.filter((topic) => !this.summary.newTopics.includes(topic));
    const [alike] = this.request.topicIds === 'match' ? sameNumbered(stored, own) : [];
    if (alike)
      this.warn(
        `${alike[0]} was not matched with ${alike[1]}, since an earlier import stored it as a topic of its own. If they are one topic, undo every import that has ${alike[0]}, and repeat them with matching.`,
      );
  }

  /** Has the import recorded when it is published; or, in a dry run, finds out what that would do. */
  conclude(): void {
    const { campaign, batch, summary, request, touches, needs } = this;
    summary.topicMapping = [...this.respelled].map(([from, to]) => ({ from, to }));
    batch.isTrial = request.dryRun === true;
    if (batch.isTrial) summary.finalGradesChanged = watchBatch(batch, touches).changed.length;
    const files = [...request.files, ...(request.meta ? [request.meta] : [])].map(({ name }) => name);
    const author = request.assessor ? ` as ${request.model ? 'the model ' : ''}${request.assessor}'s` : '';
    const what = `Imported ${summary.kind} from ${listSome(
      files.map((name) => basename(name)),
      3,
    )}${author}: ${describeCounts(summary)}`;
    if (batch.isTrial || (!batch.written && summary.added + summary.replaced === 0)) return;
    batch.onPublish(() => {
      const isRescaled =
        summary.kind === 'qrels' && describeScale(readScale(campaign)) !== describeScale(this.snapshot.scale);
      if (isRescaled) throw new Refusal(['The scale was changed during the import.', NOTHING_IMPORTED]);
    });
    recordBatch(batch, { who: request.who, what, files, subjects: JOURNALED[summary.kind], touches, needs }, summary);
  }

  refuseLanguageClash(): void {
    const clash = languageClash(this.campaign);
    if (!clash) return;
    const files = listSome(
      this.request.files.map(({ name }) => name),
      3,
    );
    throw new Refusal([placed(files, problem('language-clash', clash)), NOTHING_IMPORTED]);
  }
}

/** Makes an all-or-nothing import out of the steps for one kind of file. */
export const defineImport =
  (kind: FileKind, unit: string, steps: (importer: Importer) => Promise<void>) =>
  (campaign: Campaign, request: ImportRequest): Promise<ImportSummary> =>
    staged(
      campaign,
      async (batch) => {
        const importer = new Importer(batch, request, kind, unit);
        await steps(importer);
        importer.conclude();
        return importer.summary;
      },
      () => request.progress?.(WAITING, null),
    );
