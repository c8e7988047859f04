import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { finished, launch } from '../../scripts/harness/processes.ts';
import { mean } from '../../server/ir/statistics/means.ts';
import { jsonLines } from '../support/campaigns.ts';
import { modelServer, PASSING_FAULTS } from '../support/model-server.ts';
import { ABSENT, data, jsonOf, textOf, within1e6 } from '../support/shared-data.ts';
import { linesOf, workspace } from '../support/workspace.ts';

const fieldsOf = (text, separator) => linesOf(text).map((line) => line.trim().split(separator));

describe.skipIf(ABSENT)("dl19, labelled by a server that replays GPT-4o's labels among faults", () => {
  const space = workspace();
  const study = ['study', '--leave-out', 'group', '--measure', 'nDCG@10'];
  let server;
  let labels;
  let report;
  let labelled;

  beforeAll(async () => {
    // Some passages are the same word for word, so each has its ID as its title.
    const passages = fieldsOf(String(gunzipSync(readFileSync(data('budget', 'dl19.passages.tsv.gz')))), '\t');
    const documents = jsonLines(passages.map(([id, text]) => ({ id, title: id, text })));
    await space.run`init`;
    await space.run`import topics ${data('dl19', 'topics.tsv')}`;
    await space.run`import documents ${space.write('passages.jsonl', documents)}`;
    await space.run`import runs ${data('dl19', 'runs')} --meta ${data('dl19', 'runs.tsv')}`;
    await space.run`import qrels ${data('dl19', 'qrels.txt')}`;
    await space.run`pool --depth 10`;

    labels = fieldsOf(textOf('budget', 'dl19.gpt-4o.txt'), ' ');
    const titles = new Map(fieldsOf(textOf('dl19', 'topics.tsv'), '\t'));
    const replies = new Map(labels.map(([topic, , id, gain]) => [`${titles.get(topic)} ${id}`, 'CBAS'[gain]]));
    server = await modelServer(({ prompt }, n) => {
      if (n === 1000) killed.kill('SIGKILL');
      if (n % 100 === 50) return PASSING_FAULTS[Math.floor(n / 100) % PASSING_FAULTS.length];
      const [, title, id] = /Topic title: ([^\n]*).*<document>\n(\d+)/s.exec(prompt);
      return replies.get(`${title} ${id}`);
    });
    const label = ['label', '--endpoint', server.endpoint, '--model', 'gpt-4o', '--concurrency', '16'];
    const killed = launch(space.folder, label);
    expect((await finished(killed)).status).toBeNull();
    report = await space.json`${label}`;
    labelled = linesOf(await space.run`export qrels --variant F:model=gpt-4o`);
    // The references also need the labels of what NIST judged beyond this pool.
    await space.run`import qrels ${data('budget', 'dl19.gpt-4o.txt')} --assessor gpt-4o --model`;
  }, 600_000);

  test('every pooled work gets its label, and only those in flight at the kill are paid for twice', () => {
    const published = new Set(labels.map((fields) => fields.join(' ')));
    expect(report).toMatchObject({ works: 2495, withoutText: 1, unparsed: 0, failed: 0, left: 0 });
    expect(labelled.filter((line) => published.has(line))).toHaveLength(2494);
    expect(new Set(server.paid).size).toBe(2494);
    expect(server.paid.length).toBeLessThanOrEqual(2494 + 16);
  });

  test('filled holes give the reference, and cut the error of a left-out run from 0.0234 to 0.0048', async () => {
    const [plain, filled] = [await space.json`${study}`, await space.json`${study} --fill-with gpt-4o`];
    expect(filled).toMatchObject(within1e6(jsonOf('budget', 'dl19.filled.json')));
    const errorOf = ({ tasks: [{ variants }] }) =>
      mean(
        variants.flatMap(({ leftOut, scores }) =>
          (leftOut?.runs ?? []).map((run) => Math.abs(scores[run] - variants[0].scores[run])),
        ),
      ).toFixed(4);
    expect([errorOf(plain), errorOf(filled)]).toEqual(['0.0234', '0.0048']);
  });

  test('the model ranks all runs with tau 0.916, and the top ten with 0.733', async () => {
    expect(await space.run`agreement`).toContain(
      'but not to order the best.\nKappa against the final grades is 0.363. By nDCG@10, tau is 0.916 over 37 runs and 0.733 over the top ten; 0.9 is the usual mark for equivalent rankings. It flatters scores by 0.0559',
    );
  });
});
