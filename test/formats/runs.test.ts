import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDecimal } from '../../server/formats/decoding/decimal.ts';
import { viewOf } from '../../server/ir/spans.ts';
import { READERS, read, withSource } from '../support/reading.ts';
import { refusalOf, worded } from '../support/refusals.ts';

const EXPECTED = ['1 b 2.5', '1 d#1 0.00001', '1 a -1', '2 a 7'];

test.each(
  Object.entries({
    spaces: '1 Q0 b 1 2.5 r\n1 Q0 d#1 2 1e-05 r\n1 Q0 a 3 -1 r\n2 Q0 a 1 7 r\n',
    'tabs, interleaved topics and ranks that mislead':
      '1\t0\ta\t0\t-1\tr\n2\tx\ta\t0\t7\tr\n1\t0\td#1\t0\t0.00001\tr\n1\t0\tb\t9\t+2.50\tr\n',
    'comments, blank lines and odd spaces':
      '# by us\n\n  1 Q0 b\u00a01 2.5 r \n1 Q0 d#1 2 1E-5 r # late\n \n1\u3000Q0 a 3 -1. r\n2 Q0 a 1 7 r',
    'a system description':
      '<SYSDESC>BM25, as usual</SYSDESC>\n1 0 b 1 2.5 r\n1 0 d#1 2 .00001 r\n1 0 a 3 -1 r\n2 0 a 1 7 r\n',
    'a spreadsheet with a title': 'Our run;;\n\nScore;Topic ID;Doc ID\n2,5;1;b\n0,00001;1;"d#1"\n;;\n-1;1;a\n7;2;a\n',
    'CSV with no header': '1,Q0,b,1,2.5,r,,\n"1","Q0","d#1",2,1e-5,r\n1,Q0,a,3,-1,r\n2,Q0,a,1,7,r\n',
    JSON: '{\n "1": {"a": -1, "b": 2.5, "d\\u00231": 1e-5},\n "2": {"a": 7}, "3": {}\n}',
    'JSON Lines': ['1 b 2.5', '1 d#1 1e-5', '1 a -1', '2 a 7']
      .map((line) => line.replace(/(.*) (.*) (.*)/, '{"qid": $1, "docno": "$2", "score": $3}'))
      .join('\n'),
  }),
)('a run with %s', async (_, text) => expect(await read('runs', text)).toEqual(EXPECTED));

test("MS MARCO's three columns go by rank", async () => {
  expect(await read('runs', '1\ta\t2\n1\tb\t1\n1\tc\t10\n')).toEqual(['1 b -1', '1 a -2', '1 c -10']);
});

test.each([
  ['a word for a score', '\n\n1 Q0 a 1 abc r\n', /input, line 3: the score "abc"/],
  ['NaN', '1 Q0 a 1 NaN r\n', /line 1: the score "NaN"/],
  ['hexadecimal', '1 Q0 a 1 0x10 r\n', /line 1: the score "0x10"/],
  ['a doubtful comma', '1 Q0 a 1 1,234 r\n1 Q0 b 2 987 r\n', /line 1: the comma in the score 1,234/],
  [
    'a document twice',
    '1 Q0 a 1 2 r\n2 Q0 a 1 2 r\n1 Q0 a 2 1 r\n',
    /line 3: topic 1 lists document a again \(see line 1\).*--keep-best-duplicate/,
  ],
  ['a document twice in JSON', '{"1": {"a": 2,\n"a": 1}}', /line 2: topic 1 lists document a again/],
  ['BEIR qrels', 'query-id\tcorpus-id\tscore\n1\ta\t1\n', /looks like qrels/],
  ['a judging sheet', 'topic,document,rank,grade\n1,a,1,S\n', /looks like qrels/],
  ['TREC qrels', '1 0 a 1\n', /looks like qrels/],
  ['NTCIR qrels', '1 S a 1 a remark here\n', /looks like qrels/],
  ['three-column qrels', '1 a 1\n1 b 1\n', /looks like qrels/],
  ['a cut-off line', '1 Q0 a 1 2 run\n1 Q0 b 2', /line 2: 4 columns.*cut off/],
  ['a cut-off tag', '1 Q0 a 1 2 run\n1 Q0 b 2 1 ru', /line 2: .*cut off/],
  ['cut-off JSON', '{"1": {"a": 2', /cut off/],
  ['two runs', '1 Q0 a 1 2 r\n1 Q0 b 1 2 s\n', /line 2: the tag changes from "r" to "s"/],
  ['two lines run together', '1 Q0 a 1 2 r\n1 Q0 b 2 1 r1 Q0 c 3 0 r\n', /line 2: 11 columns/],
  ['a space in an ID', '1 Q0 my doc 1 2 r\n', /line 1: 7 columns. Is there a space in an ID/],
  ['an ID that a spreadsheet rounded', 'qid,docid,score\n1,1.23457E+17,3\n', /line 2: .*spreadsheet has rounded/],
  ['a file of sampled qrels', '1 0 a 1 2\n1 0 b 2 -1\n1 0 c 2 -1\n', /looks like sampled qrels, not a run/],
  ['only comments', '# nothing\n', /this file is empty/],
  ['several faults', '1 Q0 a 1 x r\n1 Q0 b 2 y r\n', /line 1: .*\n.*line 2: /],
  ['very many faults', '1 Q0 a 1 x r\n'.repeat(500), /line 20: .*\nStopped after 20 problems/],
])('%s is refused', async (_, text, message) => expect(await refusalOf(read('runs', text))).toMatch(message));

test.each([
  ['qid,docid,docno,rank,score\n1,5521,FT-3,0,9.1\n', '1 FT-3 9.1', 'left unread: "docid"'],
  ['1 a 97\n', '1 a -97', 'read as ranks'],
  ['{"1": {"a": 1, "b": 1}}', '1 b 1', 'look like grades'],
])('%j is read with a warning', (text, first, warning) =>
  withSource(text, async (source) => {
    expect([(await READERS.runs(source))[0], worded(source.warnings)]).toEqual([
      first,
      [expect.stringContaining(warning)],
    ]);
  }),
);

test('on request, the higher-ranked of a repeated document stays', async () => {
  expect(await read('runs', '1 Q0 a 1 1 r\n1 Q0 b 2 2 r\n1 Q0 a 3 3 r\n', { keepBestDuplicate: true })).toEqual([
    '1 a 3',
    '1 b 2',
  ]);
});

test.each(['\n', '\r\n', '\r'])('lines keep their numbers across blocks, ended by %j', async (ending) => {
  const lines = Array.from(
    { length: 60_000 },
    (_, index) => `1 Q0 document-${index} ${index} ${index === 55_554 ? 'x' : -index} r${ending}`,
  );
  await expect(read('runs', lines.join(''))).rejects.toThrow(/^input, line 55555: the score "x"[^\n]*$/);
});

test('scores are read to the last bit', () => {
  const digits = (most) =>
    fc.string({ unit: fc.constantFrom(...'0123456789'), minLength: 1, maxLength: most, size: 'max' });
  const written = fc.oneof(
    fc.tuple(fc.constantFrom('', '-'), digits(6), fc.constant('.'), digits(19)).map((parts) => parts.join('')),
    digits(22),
    fc.double({ min: -1e4, max: 1e4, noNaN: true }).map(String),
  );
  const examples = ['9007199254740993', '9007199254740992.5', '0.30000000000000004'].map((text) => [text]);
  fc.assert(
    fc.property(written, (text) => Object.is(parseDecimal(viewOf(Buffer.from(text)), 0, text.length), Number(text))),
    { numRuns: 50_000, examples },
  );
  expect(
    ['', '-', '.', '1.2.3', '1e', 'Infinity', '1e999'].map((text) =>
      parseDecimal(viewOf(Buffer.from(`${text} `)), 0, text.length),
    ),
  ).toEqual(Array(7).fill(Number.NaN));
});

test('a topic of 30,000 documents keeps each with its own score, and a late repeat is found', async () => {
  const ranks = Array.from({ length: 30_000 }, (_, index) => index + 1);
  const text = ranks.map((rank) => `1 Q0 d${rank} ${rank} ${-rank} r\n`).join('');
  expect(await read('runs', text)).toEqual(ranks.map((rank) => `1 d${rank} ${-rank}`));
  await expect(read('runs', `${text}1 Q0 d25000 30001 -30001 r\n`)).rejects.toThrow(/line 30001: .*d25000 again/);
});
