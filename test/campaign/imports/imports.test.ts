import { expect, test } from 'vitest';
import { storedRankings } from '../../../server/campaign/exports/records.ts';
import { searchDocuments } from '../../../server/campaign/judging/search.ts';
import { listPeople } from '../../../server/campaign/people/accounts.ts';
import { listRuns } from '../../../server/campaign/setup/runs.ts';
import { listTopics, renameTopic } from '../../../server/campaign/setup/topics.ts';
import { jsonLines, newCampaign, numbered, runText } from '../../support/campaigns.ts';
import { refusalOf, worded } from '../../support/refusals.ts';

const FILES = {
  topics: '1\tsails\n',
  documents: 'a\tone\nb\ttwo\n',
  pairs: 'ja\ten\na\tb\n',
  runs: runText('r', { 1: 'a b' }),
  candidates: '1 c\n',
  qrels: '1 0 a 1\n1 0 c -1\n',
};

const rowCounts = ({ campaign }) =>
  [
    'topic',
    'document',
    'document_text',
    'document_index',
    'pair',
    'run',
    'ranking',
    'ranking_scores',
    'vocabulary',
    'candidate',
    'judgment',
    'person',
  ].map((table) => campaign.value(`SELECT count(*) FROM ${table}`));

test.each(Object.keys(FILES))('importing the same %s again changes nothing', async (kind) => {
  const made = newCampaign();
  const first = await made.load(kind, FILES[kind], { source: 'interactive' });
  const before = rowCounts(made);
  expect(first.added).toBeGreaterThan(0);
  expect(await made.load(kind, FILES[kind], { source: 'interactive' })).toMatchObject({
    added: 0,
    replaced: 0,
    unchanged: first.added,
  });
  expect(rowCounts(made)).toEqual(before);
});

test.each(Object.keys(FILES))('one bad file of %s leaves nothing of the good one', async (kind) => {
  const made = newCampaign();
  const before = rowCounts(made);
  await expect(
    made.load(kind, [FILES[kind], made.file('<?>', 'bad')], { source: 'interactive', assessor: 'new' }),
  ).rejects.toThrow(/^bad.*\nNothing was imported/s);
  expect(rowCounts(made)).toEqual(before);
});

test('a failed replacement leaves the old documents searchable, and a good one replaces them', async () => {
  const made = newCampaign();
  const documents = (word) => jsonLines(numbered(3000).map((id) => ({ id, text: `${word} ${'filler '.repeat(30)}` })));
  const matches = () =>
    Promise.all(['old', 'new'].map(async (q) => (await searchDocuments(made.campaign, { q })).matches));
  await made.load('documents', documents('old'));
  await expect(made.load('documents', documents('new'))).rejects.toThrow(
    'line 1: document d001 is already there with another text',
  );
  await expect(made.load('documents', `${documents('new')}{`, { replace: true })).rejects.toThrow('line 3001');
  expect(await matches()).toEqual([3000, 0]);
  await made.load('documents', documents('new'), { replace: true });
  expect([...(await matches()), made.status().documents]).toEqual([0, 3000, 3000]);
});

test('--pooled-only keeps pooled works, with their counterparts, and candidates', async () => {
  const made = newCampaign();
  await made.load('runs', runText('r', { 1: 'a deep' }));
  await made.load('pairs', FILES.pairs);
  await made.load('candidates', FILES.candidates, { source: 'preliminary' });
  const corpus = ['a', 'b', 'c', 'deep', 'other'].map((id) => `${id}\ttext\n`).join('');
  await expect(made.load('documents', corpus, { pooledOnly: true })).rejects.toThrow('needs a pool');
  await made.pool(1);
  expect(await made.load('documents', corpus, { pooledOnly: true })).toMatchObject({ added: 3, leftOut: 2 });
});

test.each([
  ['topics', 'runs'],
  ['runs', 'topics'],
  ['runs', 'qrels'],
  ['qrels', 'candidates'],
])('%s that say 01 and %s that say 1 are refused, or matched', async (first, second) => {
  const made = newCampaign();
  await made.load(first, FILES[first].replace(/^1/gm, '01'));
  await expect(made.load(second, FILES[second], { source: 'interactive' })).rejects.toThrow(
    'topic 1 where the campaign says 01',
  );
  await made.load(second, FILES[second], { source: 'interactive', topicIds: 'match' });
  expect(listTopics(made.campaign).map(({ id }) => id)).toEqual(['01']);
  if (second === 'runs')
    expect(
      storedRankings(made.campaign, 'r')
        .get('01')
        .map(({ document }) => document),
    ).toEqual(['a', 'b']);
});

test('two files with one tag are refused, until metadata names them by file', async () => {
  const made = newCampaign();
  const files = [made.file(FILES.runs, 'x.txt'), made.file(runText('r', { 1: 'b a' }), 'y.txt.gz')];
  expect(await refusalOf(made.load('runs', files))).toMatch(/y.txt.gz: it has the same tag, r, as x.txt.*--meta/);
  await made.load('runs', files, {
    group: 'fallback',
    meta: made.file('file,run,group,task,priority\nx.txt,X,,J-J,2\ny.txt,Y,G,,\n'),
  });
  expect(listRuns(made.campaign)).toMatchObject([
    { name: 'X', group: 'fallback', task: 'J-J', priority: 2 },
    { name: 'Y', group: 'G', task: 'default', priority: 1 },
  ]);
});

test('a changed run needs --replace, keeps its description, and makes the pool stale', async () => {
  const made = newCampaign();
  await made.load('runs', FILES.runs, { group: 'G' });
  await made.pool(5);
  expect(await refusalOf(made.load('runs', runText('r', { 1: 'c a' })))).toMatch('--replace');
  await made.load('runs', runText('r', { 1: 'c a' }), { replace: true });
  expect(listRuns(made.campaign)).toMatchObject([{ name: 'r', group: 'G' }]);
  expect(
    storedRankings(made.campaign, 'r')
      .get('1')
      .map(({ document }) => document),
  ).toEqual(['c', 'a']);
  expect(worded(made.status().warnings)).toEqual([expect.stringContaining('The runs have changed')]);
});

test("a run's other topics are noted, and not pooled", async () => {
  const made = newCampaign();
  await made.load('topics', FILES.topics);
  expect((await made.load('runs', runText('r', { 1: 'a', 2: 'b' }))).warnings).toEqual([
    expect.stringContaining("1 topic not among the campaign's (2)"),
  ]);
  expect((await made.pool(5)).topics).toEqual([{ topic: '1', depth: 5, size: 1 }]);
});

test('the pair table may grow, but a document stays in one row and one language', async () => {
  const made = newCampaign();
  await made.load('pairs', FILES.pairs);
  await expect(made.load('pairs', 'ja\ten\nc\td\na\te\n')).rejects.toThrow(
    'line 3: document a is already in another row',
  );
  await expect(made.load('documents', FILES.documents, { lang: 'en' })).rejects.toThrow(
    'document a is in en, but the pair table has it under ja',
  );
  await made.load('pairs', 'ja\ten\nc\td\na\te\n', { replace: true });
  await made.load('qrels', '1 0 a 1\n1 0 b 0\n');
  expect(made.qrels()).toEqual(['1 0 a 1', '1 0 b 0', '1 0 e 1']);
});

test('a later file may not change a grade in silence', async () => {
  const made = newCampaign();
  await made.load('qrels', '1 0 a 1\n');
  await expect(made.load('qrels', '1 0 b 0\n1 0 a 2\n')).rejects.toThrow(
    'line 2: topic 1 already has the grade B for document a, not A',
  );
  await expect(made.load('qrels', ['1 0 a 2\n', '1 0 a 3\n'], { replace: true })).rejects.toThrow(
    'an earlier file of this import',
  );
  await made.load('qrels', '1 0 a 2\n', { replace: true });
  expect([made.qrels(), made.events().map(({ grade }) => grade)]).toEqual([['1 0 a 2'], ['B', 'A']]);
});

test("a model's labels are stored as a model's, and are never final", async () => {
  const made = newCampaign();
  await made.load('qrels', '1 0 a 3\n1 0 b 3\n', { assessor: 'llm', model: true });
  await made.load('qrels', '1 0 a 0\n', { assessor: 'person' });
  expect(listPeople(made.campaign)).toMatchObject([
    { name: 'llm', role: 'model' },
    { name: 'person', role: 'assessor' },
  ]);
  expect([made.qrels(), made.qrels({ variant: 'F:model=llm' })]).toEqual([['1 0 a 0'], ['1 0 a 3', '1 0 b 3']]);
  expect(await refusalOf(made.load('qrels', '1 0 c 1\n', { assessor: 'llm' }))).toMatch('Add --model');
});

test('a group name with a line break is refused wherever it comes in, and one from an older file can be studied', async () => {
  const made = newCampaign();
  const run = runText('r', { 1: 'a' });
  const meta = made.file('run,group\nr,"two\nlines"\n', 'meta.csv');
  await expect(made.load('runs', run, { meta })).rejects.toThrow(/meta.csv, line \d: The group .* line break/);
  await expect(made.load('runs', run, { group: 'two\nlines' })).rejects.toThrow('line break');
  await made.load('runs', run);
  expect((await made.attempt`run edit r --group ${'two\nlines'}`).stderr).toMatch('line break');
  made.campaign.run('UPDATE run SET group_name = ?', 'two\nlines');
  await made.load('qrels', '1 a 3\n');
  await made.pool(1);
  expect((await made.json`study --leave-out group`).tasks[0].variants[1].variant).toBe('F-group=two\nlines');
});

test('the exported pool holds no formula, and its JSON has the IDs as they are', async () => {
  const made = newCampaign();
  await made.load('runs', runText('@r', { '+1': '=cmd()' }));
  await made.pool(1);
  expect((await made.run`export pool`).split('\n')[1]).toBe("'+1\t'=cmd()\t'=cmd()\t'@r:1");
  expect((await made.json`export pool`).works[0].documents).toEqual(['=cmd()']);
});

test('matching topic IDs says why it cannot, once the other spelling has been stored', async () => {
  const made = newCampaign();
  await made.load('topics', 'clef.1\tOne\n', { lang: 'en' });
  await made.load('runs', runText('r', { 'q.1': 'a' }));
  const { warnings } = await made.load('qrels', 'q.1 0 a 1\n', { topicIds: 'match' });
  expect(warnings).toContainEqual(expect.stringMatching(/^q.1 was not matched with clef.1.*undo every import/));
});

test("a late file with a renamed topic's old ID is refused until it is said what that means", async () => {
  const made = newCampaign();
  await made.load('runs', runText('early', { 1: 'a', 2: 'a' }));
  await renameTopic(made.campaign, '1', 'first');
  await renameTopic(made.campaign, 'first', 'trains');
  const late = (request) => made.load('runs', runText('late', { 1: 'b', 2: 'b' }), request);
  expect(await refusalOf(late())).toMatch('it says topic 1 where the campaign says trains');
  expect((await made.attempt`check ${made.write('late.txt', runText('late', { 1: 'b' }))}`).stdout).toMatch(
    'campaign says trains',
  );
  expect(await late({ topicIds: 'keep', dryRun: true })).toMatchObject({ newTopics: ['1'] });
  expect(await late({ topicIds: 'match' })).toMatchObject({
    newTopics: [],
    topicMapping: [{ from: '1', to: 'trains' }],
  });
});
