import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { finished, launch, poolbench, serve } from '../../scripts/harness/processes.ts';

const cleanups = [];

afterAll(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

export const onCleanup = (cleanup) => cleanups.push(cleanup);

/** Template words are split on spaces; interpolated values are kept whole. */
const wordsOf = (strings, values) =>
  strings.flatMap((text, index) => [...text.split(' ').filter(Boolean), ...[values[index] ?? []].flat().map(String)]);

/** A fresh folder in which to run the built binary. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'poolbench-test-'));
  onCleanup(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  return {
    folder,
    path,
    read: (name) => readFileSync(path(name)),
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
      return path(name);
    },
    run: (strings, ...values) => poolbench(folder, ...wordsOf(strings, values)),
    json: async (strings, ...values) => JSON.parse(await poolbench(folder, ...wordsOf(strings, values), '--json')),
    attempt: (strings, ...values) => finished(launch(folder, wordsOf(strings, values))),
    async serve(command = 'serve', ...args) {
      const server = await serve(folder, command, ...args);
      onCleanup(() => server.stop('SIGKILL'));
      return server;
    },
  };
}

export const linesOf = (text) => text.split('\n').filter(Boolean);
