import type { StructuredDocument } from '../../../schema/api/judging.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { plural } from '../../../schema/view/number.ts';
import type { TextSource } from '../../formats/decoding/text-source.ts';
import { readDocuments } from '../../formats/documents.ts';
import { increment } from '../../ir/collections.ts';
import { IdTable } from '../../ir/id-table.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { viewOf } from '../../ir/spans.ts';
import { lengthsOf, termFrequencies, termsOfDocument } from '../../ir/tokeniser.ts';
import { isConnected } from '../../store/corpus.ts';
import {
  hasStructure,
  type IndexEntry,
  keptCopy,
  latestVersion,
  retireDocument,
  stageDocument,
  stageDocumentCount,
} from '../../store/documents.ts';
import { documentsToRead } from '../corpus/wanted-texts.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { defineImport, type Importer } from './importer.ts';

/** Tokenised outside the write lock, and then written together. */
const CHARACTERS_PER_WRITE = 300_000;

function pooledDocuments(snapshot: Snapshot): Set<string> {
  if (!snapshot.pool) throw new Refusal(problem('pooled-only-without-pool'));
  return new Set(snapshot.topicsWithWork.flatMap((topic) => [...documentsToRead(snapshot, topic).keys()]));
}

class DocumentWriter {
  readonly added = new Map<string, number>();
  private readonly waiting = new Map<string, { document: StructuredDocument; entry: IndexEntry; replaces?: number }>();
  private characters = 0;

  readonly passedOver: string[] = [];
  /** The IDs so far, where only the first of each counts. */
  private readonly met: IdTable | undefined;

  constructor(private readonly importer: Importer) {
    this.met = importer.request.keepFirst ? new IdTable() : undefined;
  }

  private isRepeated(id: string): boolean {
    if (!this.met) return false;
    const bytes = Buffer.from(id);
    const { size } = this.met;
    return this.met.intern(viewOf(bytes), 0, bytes.length) < size;
  }

  add(source: TextSource, line: number, document: StructuredDocument): void {
    const { campaign, batch, summary, request } = this.importer;
    if (this.isRepeated(document.id)) {
      this.passedOver.push(document.id);
      return;
    }
    if (this.waiting.has(document.id)) this.flush();
    const old = latestVersion(campaign, document.id);
    if (old && old.batch !== batch.number) batch.reliesOn.add(old.batch);
    const sameText = old?.title === document.title && old.text === document.text && old.date === document.date;
    const isSame = sameText && (document.lang === old.lang || !document.lang);
    // A page that was stored before structure was kept gains it by being imported again.
    const gains = isSame && document.structure && old.batch !== batch.number && !hasStructure(campaign, old.row);
    if (gains) document.lang = old.lang;
    const copy = old ? undefined : keptCopy(campaign, document.id);
    const differs = copy
      ? copy.title !== document.title || copy.text !== document.text
      : old && !gains && !(sameText && !old.lang);
    if (isSame && !gains) summary.unchanged++;
    else if (old?.batch === batch.number) {
      source.problems.add(line, problem('document-twice', { document: document.id }));
    } else if (differs && !request.replace) {
      source.problems.add(line, problem('document-differs', { document: document.id }));
    } else {
      const terms = termsOfDocument(document);
      this.waiting.set(document.id, {
        document,
        entry: { terms: terms.join(' '), ...lengthsOf(termFrequencies(terms)) },
        replaces: old?.row,
      });
      summary[old ? 'replaced' : 'added']++;
      if (old) increment(this.added, old.lang, -1);
      increment(this.added, document.lang);
      this.characters += document.text.length + 100;
      if (this.characters > CHARACTERS_PER_WRITE) this.flush();
    }
  }

  flush(): void {
    const { campaign, batch } = this.importer;
    batch.writeEach([...this.waiting.values()], ({ document, entry, replaces }) => {
      if (replaces !== undefined) retireDocument(campaign, batch.number, replaces);
      stageDocument(campaign, batch.number, document, entry);
    });
    this.waiting.clear();
    this.characters = 0;
  }
}

export const importDocuments = defineImport('documents', 'document', async (importer) => {
  const { campaign, batch, summary, lang } = importer;
  const wanted = importer.request.pooledOnly ? pooledDocuments(importer.snapshot) : undefined;
  const writer = new DocumentWriter(importer);
  let blank = 0;
  let inOtherLanguages = 0;
  await importer.eachFile(async (source) => {
    let records = 0;
    for await (const { line, document } of readDocuments(source, lang)) {
      records++;
      if (wanted && !wanted.has(document.id)) {
        summary.leftOut++;
        continue;
      }
      if (!document.text && !document.title) blank++;
      if (lang && document.lang !== lang) inOtherLanguages++;
      writer.add(source, line, document);
    }
    return records;
  });
  writer.flush();
  batch.writeEach([...writer.added], ([language, change]) =>
    stageDocumentCount(campaign, batch.number, language, change),
  );
  importer.refuseLanguageClash();
  if (summary.leftOut > 0)
    importer.warn(`${plural(summary.leftOut, 'document')} outside the pool left out. Search will not find them.`);
  const { passedOver } = writer;
  summary.leftOut += passedOver.length;
  if (passedOver.length > 0)
    importer.warn(
      `${plural(passedOver.length, 'later document')} under a repeated ID left out (${listSome(passedOver, 5)}).`,
    );
  if (isConnected(campaign))
    importer.warn('The campaign is connected to an index, and search finds only what that holds.');
  if (blank > 0) importer.warn(`${plural(blank, 'document')} with neither title nor text.`);
  if (inOtherLanguages > 0)
    importer.warn(`${plural(inOtherLanguages, 'document')} kept a stated language other than ${lang}.`);
});
