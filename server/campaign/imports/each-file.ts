import { statSync } from 'node:fs';
import type { ImportSummary } from '../../../schema/api/imports.ts';
import { inWords, type Message } from '../../../schema/problems/message.ts';
import { unpacked } from '../../formats/containers/unpack.ts';
import type { InputFile } from '../../formats/decoding/files.ts';
import { type ReadOptions, TextSource } from '../../formats/decoding/text-source.ts';
import { sum } from '../../ir/collections.ts';
import { Refusal } from '../../ir/refusal.ts';
import type { JobListener } from '../monitoring/job-progress.ts';

const REFUSED_FILES_LISTED = 10;

/** `read` returns its number of records. Goes on past a bad file, and returns the refusals of several. */
export async function readEach(
  files: readonly InputFile[],
  options: ReadOptions,
  summary: Pick<ImportSummary, 'files' | 'warnings'>,
  progress: JobListener,
  read: (source: TextSource) => Promise<number>,
): Promise<Message[]> {
  const total = sum(
    files.map(({ path }) => (path === '-' ? 0 : (statSync(path, { throwIfNoEntry: false })?.size ?? 0))),
  );
  const refusals: Message[] = [];
  let done = 0;
  let current = files[0]?.name;
  const onBytes = (bytes: number) => {
    progress(`Reading ${current}`, total > 0 ? Math.min(1, done / total) : null);
    done += bytes;
  };
  for await (const file of unpacked(files, { ...options, onBytes })) {
    current = file.name;
    onBytes(0);
    try {
      await TextSource.read(file, options, async (source) => {
        const records = await read(source);
        const { name, format, encoding, reading } = source;
        summary.files.push({ name, format, encoding, records, ...reading });
        summary.warnings.push(...source.warnings);
      });
    } catch (error) {
      if (!(error instanceof Refusal) || error.reason !== 'input') throw error;
      // Damage to an archive is met by the file that it cuts, and again by the archive.
      if (refusals.some((earlier) => inWords(earlier) === error.message)) continue;
      if (refusals.push(error.problems) === REFUSED_FILES_LISTED) break;
    }
  }
  return refusals;
}
