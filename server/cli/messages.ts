/** Results go to standard output; everything else goes to standard error. */

import type { Message } from '../../schema/problems/message.ts';
import type { JobListener } from '../campaign/monitoring/job-progress.ts';
import { writeError, writeOutput } from './standard-streams.ts';
import { WORDING } from './wording.ts';

export const write = writeOutput;

const worded = (key: string, value: unknown) =>
  (key === 'warnings' || key === 'errors') && Array.isArray(value)
    ? value.map(WORDING.message)
    : key === 'trouble' && value
      ? WORDING.message(value as Message)
      : value;

export const printJson = (value: unknown): void => write(`${JSON.stringify(value, worded, 2)}\n`);

let progressShown = false;

export function note(message: string): void {
  writeError(`${progressShown ? '\r\x1b[K' : ''}${message}${message && '\n'}`);
  progressShown = false;
}

export function warn(warnings: readonly Message[]): void {
  for (const warning of warnings) note(`warning: ${WORDING.message(warning)}`);
}

export const next = (command: string): void => note(`Next: poolbench ${command}`);

/** A line that rewrites itself on a terminal, and an occasional plain one elsewhere. */
export async function withProgress<T>(work: (progress: JobListener) => Promise<T>): Promise<T> {
  const { isTTY, columns } = process.stderr;
  let due = 0;
  try {
    return await work((message, fraction) => {
      if (Date.now() < due) return;
      due = Date.now() + (isTTY ? 100 : 2000);
      const line = fraction === null ? message : `${String(Math.floor(fraction * 100)).padStart(3)}% ${message}`;
      progressShown = isTTY;
      writeError(isTTY ? `\r\x1b[K${line.slice(0, (columns || 80) - 1)}` : `${line}\n`);
    });
  } finally {
    note('');
  }
}
