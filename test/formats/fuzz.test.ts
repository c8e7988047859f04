import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { recognise } from '../../server/formats/recognise.ts';
import { Refusal } from '../../server/ir/refusal.ts';
import { randomIndex, seededRandom } from '../../server/ir/statistics/random.ts';
import { packageFile } from '../../server/package-root.ts';
import { READERS, read, withSource } from '../support/reading.ts';

const sample = (name, lines) =>
  `${readFileSync(packageFile('samples', name), 'utf8').split('\n').slice(0, lines).join('\n')}\n`;

const SEEDS = {
  runs: [sample('runs/DFR-E-E-D-02.txt', 8), '{"1": {"a": 1.5, "b": 2}}', 'qid,docno,score\n1,"a",2\n1,b,1\n'],
  qrels: [sample('qrels.txt', 8), '1 0 a 1\n1 0 b -1\n', '{"qid": 1, "docid": "a", "rel": 1}\n'],
  topics: [
    sample('topics.sgml', 18),
    '<top>\n<num> Number: 1\n<title> a &amp; b\n</top>\n',
    '[{"id": 1, "topics": [{"lang": "eng", "topic_title": "a"}]}]',
    'id,title\n1,"a"\n',
  ],
  documents: [
    sample('documents.ja.jsonl', 2),
    '<DOC><DOCNO>a</DOCNO><!-- c --><TEXT><P>b</P><![CDATA[x]]></TEXT></DOC>\n',
    'a\t"b"\tc\n',
  ],
  pairs: [sample('pairs.tsv', 5), 'ja;en\n"a";b\n'],
  candidates: [sample('preliminary.tsv', 5)],
  metadata: ['run,group,task,priority,file\nr,g,J-J,1,r.gz\n'],
};

const PIECES = [
  '"',
  '\n',
  '\r',
  '\t',
  ' ',
  ',',
  '<',
  '>',
  '</',
  '{',
  '}',
  '[',
  '\\',
  '#',
  '\0',
  '\ufeff',
  '-',
  '1e999',
  '__proto__',
  '<!--',
  '&#x110000;',
  'null',
].map((piece) => Buffer.from(piece));

function mutated(bytes, random) {
  const at = randomIndex(random, bytes.length + 1);
  const end = at + randomIndex(random, 12);
  const middle = [
    () => PIECES[randomIndex(random, PIECES.length)],
    () => Buffer.of(randomIndex(random, 256)),
    () => Buffer.of(),
    () => bytes.subarray(at, end + 40),
  ][randomIndex(random, 4)]();
  return random() < 0.08
    ? bytes.subarray(0, at)
    : Buffer.concat([bytes.subarray(0, at), middle, bytes.subarray(random() < 0.5 ? at : end)]);
}

const outcomeOf = (reading, bytes) =>
  reading.then(
    () => 'read',
    (error) =>
      error instanceof Refusal && /^input(, line \d+)?: /.test(error.message)
        ? 'refused'
        : `${error.stack}\nfrom ${JSON.stringify(bytes.toString('latin1'))}`,
  );

test.each(Object.keys(SEEDS))('mutated %s give a result or a located refusal', async (kind) => {
  const random = seededRandom(11);
  const outcomes = new Set();
  for (let round = 0; round < Number(process.env.FUZZ_ROUNDS ?? 600); round++) {
    // Every fifth round, the file is of another kind.
    const seeds = round % 5 === 0 ? Object.values(SEEDS).flat() : SEEDS[kind];
    let bytes = Buffer.from(seeds[randomIndex(random, seeds.length)]);
    if (round % 20 === 1) bytes = gzipSync(bytes);
    for (let edits = 1 + randomIndex(random, 4); edits > 0; edits--) bytes = mutated(bytes, random);
    outcomes.add(await outcomeOf(read(kind, bytes), bytes)).add(await outcomeOf(withSource(bytes, recognise), bytes));
  }
  expect([...outcomes].sort()).toEqual(['read', 'refused']);
});

test.each(['<', '<a ', '<!--', '"', ' ', '\n ', '<TEXT>', '<![CDATA[', '0', '&a', '\\', 'a,'])(
  'a flood of %j does not hang any reader',
  async (piece) => {
    const flood = piece.repeat(150_000);
    for (const text of [
      flood,
      `<DOC><DOCNO>a</DOCNO><TEXT>${flood}x</TEXT></DOC>`,
      `<top><num>1<title>${flood}x</top>`,
      `1\t${flood}x`,
    ]) {
      for (const kind of Object.keys(READERS))
        expect(await outcomeOf(read(kind, text), Buffer.from(piece))).toMatch(/^(read|refused)$/);
    }
  },
);
