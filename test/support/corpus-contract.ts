/** What every kind of corpus must do. It is run on SQLite, and on OpenSearch by `npm run test:cluster`. */
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { corpusOf } from '../../server/campaign/corpus/corpus.ts';
import { searchDocuments } from '../../server/campaign/judging/search.ts';
import { jsonLines, newCampaign, numbered } from './campaigns.ts';

const DOCUMENTS = [
  {
    id: 'e1',
    lang: 'en',
    title: 'Early warnings',
    text: 'Trains are stopped before the café shakes. <b>C++</b> code.',
  },
  { id: 'e2', lang: 'en', text: 'A warning came early, about a tsunami.' },
  { id: 'e3', lang: 'en', text: 'A boundary layer.' },
  { id: 'j1', lang: 'ja', text: 'ＢＭ２５による情報検索とｶﾞｲﾄﾞの研究。猫' },
  { id: 'j2', lang: 'ja', text: '情報を検査し、索引を作る。BM25' },
  { id: 'k1', lang: 'ko', text: '정보를 검색하는 방법' },
  { id: 't1', lang: 'th', text: 'ประเทศไทยเตือนภัยสึนามิในทะเลอันดามัน น้ำท่วม' },
  { id: 't2', lang: 'th', text: 'สึกนามสกุลมิตร' },
  { id: 'km', lang: 'km', text: 'រលក\u200bយក្សស៊ូណាមិបានវាយប្រហារ។' },
  { id: 'lo', lang: 'lo', text: 'ເຕືອນໄພນໍ້າຖ້ວມໃນລາວ' },
  { id: 'my', lang: 'my', text: 'မြန်မာနိုင်ငံတွင်ငလျင်လှုပ်သည်' },
  { id: 'bo', lang: 'bo', text: 'བོད་ལ་ས་ཡོམ་བརྒྱབ།' },
  { id: 'fa', lang: 'fa', text: 'زلزله در ایران، کرمان ۱۳۸۲' },
  { id: 'ar', lang: 'ar', text: 'زَلْزَلَة في إيـــران' },
  { id: 'long', text: `${'Of the harbour, little is said. '.repeat(7000)}A wall of the harbour gave way.` },
  { id: 'z1', lang: 'zh', text: '信息检索的方法' },
  { id: 'a/b#c?d=%2F', lang: 'en', date: '1999', title: 'Odd', text: 'Signs in a name.' },
  ...numbered(1100, 'p').map((id) => ({ id, lang: 'en', text: `Paged leaf${id}` })),
];

/** `load` gives a campaign the documents of a file's text. */
export function testCorpusContract(load, randomQueries) {
  const made = newCampaign();
  const search = (request) => searchDocuments(made.campaign, request);
  const found = async (q, lang) =>
    (await search({ q, lang })).hits
      .map(({ document }) => document)
      .sort()
      .join(' ');

  beforeAll(() => load(made, jsonLines(DOCUMENTS)));

  test.each([
    ['warned', 'e1 e2'],
    ['train stopping', 'e1'],
    ['"early warning"', 'e1'],
    ['“early warning', 'e1'],
    ['tsunami OR trains', 'e1 e2'],
    ['warning NOT tsunami', 'e1'],
    ['-tsunami warning', 'e1'],
    ['early tsunami OR trains', 'e1 e2'],
    ['tsun*', 'e2'],
    ['lay*', 'e3'],
    ['CAFE', 'e1'],
    ['C++', 'e1'],
    ['title:early', ''],
    ['signs', 'a/b#c?d=%2F'],
    ['検索', 'j1'],
    ['情報', 'j1 j2'],
    ['情報検索', 'j1'],
    ['索', 'j1 j2 z1'],
    ['猫', 'j1'],
    ['ガイド', 'j1'],
    ['bm25', 'j1 j2'],
    ['BM25による情報', 'j1'],
    ['검색', 'k1'],
    ['检索', 'z1'],
    ['สึนามิ', 't1'],
    ['น้ำ', 't1'],
    ['រលកយក្ស', 'km'],
    ['ຖ້ວມ', 'lo'],
    ['ငလျင်', 'my'],
    ['ས་ཡོམ', 'bo'],
    ['ايران', 'ar fa'],
    ['ایران زلزله', 'ar fa'],
    ['كرمان 1382', 'fa'],
  ])('%s finds %s', async (query, documents) => expect(await found(query)).toBe(documents));

  test('the language filter', async () =>
    expect(await Promise.all(['zh', 'ja', 'en'].map((lang) => found('索', lang)))).toEqual(['z1', 'j1 j2', '']));

  test('a snippet marks the matches in plain text', async () => {
    const marked = async (q) =>
      (await search({ q })).hits[0].snippet.map(({ text, match }) => (match ? `[${text}]` : text)).join('');
    expect(await marked('train shaking')).toBe('[Trains] are stopped before the café [shakes]. <b>C++</b> code.');
    expect(await marked('検査')).toBe('情報を[検査]し、索引を作る。BM25');
    expect(await marked('ガイド')).toBe('ＢＭ２５による情報検索と[ｶﾞｲﾄﾞ]の研究。猫');
    expect(await marked('สึนามิ')).toBe('ประเทศไทยเตือนภัย[สึนามิ]ในทะเลอันดามัน น้ำท่วม');
    expect(await marked('كرمان')).toBe('زلزله در ایران، [کرمان] ۱۳۸۲');
    expect(await marked('tsun*')).toBe('A warning came early, about a [tsunami].');
    expect(await marked('lay*')).toBe('A boundary [layer].');
    expect(await marked('harbour wall')).toMatch(/^….*A \[wall\] of the \[harbour\] gave way.$/);
    expect(await marked('"the harbour gave"')).toMatch(/A wall of \[the harbour gave\] way.$/);
  });

  test('any query gives results or a plain problem', async () => {
    const problemOf = async (q) => (await search({ q })).problem;
    expect(await Promise.all(['', '"" ( * ^', 'NOT x', 'a '.repeat(300)].map(problemOf))).toEqual([
      'no-terms',
      'no-terms',
      'only-not',
      'too-long',
    ]);
    const piece = fc.oneof(
      fc.constantFrom(
        '"',
        ' OR ',
        ' NOT ',
        ' AND ',
        'NEAR(',
        '*',
        '-',
        ':',
        'terms:',
        '検',
        'early',
        '\0',
        "'",
        'ﾞ',
        '㌔',
      ),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(piece), async (pieces) =>
        [null, 'no-terms', 'only-not', 'too-long'].includes(await problemOf(pieces.join(''))),
      ),
      { numRuns: randomQueries },
    );
  });

  test('pages neither repeat nor skip a document, although all of them tie', async () => {
    const pages = [];
    for (let offset = 0; offset !== null; offset = pages.at(-1).nextOffset)
      pages.push(await search({ q: 'paged', offset }));
    const ids = new Set(pages.flatMap(({ hits }) => hits.map(({ document }) => document)));
    expect([pages.length, ids.size, pages[0].matches]).toEqual([50, 1000, 1100]);
  });

  test.each(['leafp*', '"paged leafp*"'])('%s matches every word that it begins', async (q) =>
    expect((await search({ q })).matches).toBe(1100),
  );

  test('texts come back as they were given, and unknown IDs are left out', async () => {
    const texts = await corpusOf(made.campaign).texts(['a/b#c?d=%2F', 'absent', 'j1', 'J1', 'a']);
    expect(texts.toSorted((a, b) => a.id.localeCompare(b.id))).toEqual([
      DOCUMENTS.find(({ title }) => title === 'Odd'),
      { title: '', date: '', ...DOCUMENTS.find(({ id }) => id === 'j1') },
    ]);
  });
}
