import { problem } from '../../../schema/problems/catalogue.ts';
import type { TextSource } from '../../formats/decoding/text-source.ts';
import type { TopicLines } from '../../formats/qrels.ts';
import type { Sample } from '../../ir/sampling.ts';
import { importedSample, stageSample } from '../../store/samples.ts';
import { POOLED_BUT_UNJUDGED } from './grade-reading.ts';
import type { Importer } from './importer.ts';

/** Keeps what sampled qrels say of one topic besides its grades: each document's stratum, and whether it was drawn. */
export function importStrata(
  { campaign, batch, request }: Importer,
  source: TextSource,
  topic: string,
  { documents, values, lines, strata }: TopicLines,
): void {
  const { sample: known, batches } = importedSample(campaign, topic);
  const news: Sample = new Map();
  for (const [index, stratum] of strata.entries()) {
    const document = documents.text(index);
    const old = known.get(document);
    // As with grades, -1 takes nothing back, unless the file is meant to replace what is there.
    const drawn = values[index] !== POOLED_BUT_UNJUDGED || (!request.replace && old?.drawn === true);
    if (old && old.stratum !== stratum && !request.replace)
      source.problems.add(lines[index]!, problem('stratum-differs', { topic, document, old: old.stratum, stratum }));
    else if (old?.stratum !== stratum || old.drawn !== drawn) news.set(document, { stratum, drawn });
  }
  if (news.size < strata.length) for (const number of batches) if (number !== batch.number) batch.reliesOn.add(number);
  if (news.size > 0) batch.write(() => stageSample(campaign, batch.number, topic, news, true));
}
