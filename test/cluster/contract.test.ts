import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { corpusOf } from '../../server/campaign/corpus/corpus.ts';
import { packageFile } from '../../server/package-root.ts';
import { parseQuery } from '../../server/search/query.ts';
import { newCampaign } from '../support/campaigns.ts';
import { testCorpusContract } from '../support/corpus-contract.ts';
import { linesOf } from '../support/workspace.ts';
import { connect, newIndexName, push } from './support/cluster.ts';

async function pushAndConnect(made, documents) {
  const index = newIndexName();
  await push(made, index, documents, { shards: 2 });
  await connect(made, index);
}

testCorpusContract(pushAndConnect, 100);

test('queries cut at random from the samples match the same documents as on SQLite', async () => {
  const file = ['ja', 'en']
    .map((lang) => readFileSync(packageFile('samples', `documents.${lang}.jsonl`), 'utf8'))
    .join('');
  const [local, remote] = [newCampaign(), newCampaign()];
  await Promise.all([local.load('documents', file), pushAndConnect(remote, file)]);
  const words = fc
    .tuple(
      fc.constantFrom(...linesOf(file).map((line) => JSON.parse(line).text)),
      fc.nat(),
      fc.integer({ min: 1, max: 9 }),
    )
    .map(([text, start, length]) => text.slice(start % text.length).slice(0, length));
  const shape = fc.constantFrom('A', 'A*', '"A"', '"A*"', 'A OR B', 'A -B', '"A" OR "B" NOT the');
  let answered = 0;
  const property = fc.asyncProperty(
    shape,
    words,
    words,
    fc.constantFrom(null, null, 'ja', 'en'),
    async (form, a, b, lang) => {
      const query = parseQuery(form.replace(/A|B/g, (slot) => (slot === 'A' ? a : b)));
      fc.pre(!query.problem);
      const [here, there] = await Promise.all(
        [local, remote].map(async ({ campaign }) =>
          (await corpusOf(campaign).search(query, { lang, offset: 0, size: 300 })).documents.map(({ id }) => id).sort(),
        ),
      );
      expect(there).toEqual(here);
      if (here.length > 0) answered++;
    },
  );
  await fc.assert(property, { numRuns: 150 });
  expect(answered).toBeGreaterThan(50);
});
