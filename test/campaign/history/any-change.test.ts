import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NAMED_SCALES } from '../../../schema/scales.ts';
import { disconnectCorpus } from '../../../server/campaign/corpus/connecting.ts';
import { undo } from '../../../server/campaign/history/undo.ts';
import { label } from '../../../server/campaign/labelling/label.ts';
import { sendSecondLooks } from '../../../server/campaign/labelling/second-looks.ts';
import { addPerson, renamePerson, setLanguages } from '../../../server/campaign/people/accounts.ts';
import { assign, handOver } from '../../../server/campaign/people/assignments.ts';
import { deepenTopics } from '../../../server/campaign/pooling/deepen.ts';
import { deepenByHand, stopByHand } from '../../../server/campaign/pooling/steer.ts';
import { editRun, groupRuns, renameRun } from '../../../server/campaign/setup/runs.ts';
import { changeScale } from '../../../server/campaign/setup/scale.ts';
import { changeSettings } from '../../../server/campaign/setup/settings.ts';
import { dropTopics, renameTopic, saveTopic } from '../../../server/campaign/setup/topics.ts';
import { Refusal } from '../../../server/ir/refusal.ts';
import { jsonLines, newCampaign, runText } from '../../support/campaigns.ts';
import { pretendConnected } from '../../support/connection.ts';
import { changesOf, everythingIn } from '../../support/history.ts';
import { modelServer } from '../../support/model-server.ts';

const ENGLISH = ['e1', 'e2', 'e3', 'e4'];
const JAPANESE = ['j1', 'j2'];
const any = fc.constantFrom;
const topic = any('1', '1', '2', '3');
const document = any(...ENGLISH, ...JAPANESE);
const run = any('a_1', 'b_1', 'c_1');
const person = any('x', 'y', 'z');
const gain = any(0, 1, 2, 3);
const replace = any(true, true, false);
const ranking = fc.shuffledSubarray([...ENGLISH, ...JAPANESE], { minLength: 2 });
const documentOf = (id, text) => ({ id, lang: id[0] === 'e' ? 'en' : 'ja', text });
const textOf = (title) => ({ lang: 'en', title, description: '', narrative: '', concepts: '' });
const { endpoint } = await modelServer(({ prompt }) => String(prompt.length % 2));

/** For each kind of change, its arguments and then how it is made. */
const CHANGES = {
  topics: [
    topic,
    any('Old', 'New'),
    replace,
    ({ load }, id, title, replace) => load('topics', `${id}\t${title}\n`, { replace, lang: 'en' }),
  ],
  documents: [
    document,
    replace,
    ({ load }, id, replace) => load('documents', jsonLines([documentOf(id, 'Anew')]), { replace }),
  ],
  pairs: [
    any(...JAPANESE),
    any(...ENGLISH),
    replace,
    ({ load }, ja, en, replace) => load('pairs', `ja\ten\n${ja}\t${en}\n`, { replace }),
  ],
  runs: [
    run,
    topic,
    ranking,
    replace,
    ({ load }, name, id, ids, replace) => load('runs', runText(name, { [id]: ids }), { replace }),
  ],
  candidates: [
    topic,
    document,
    ({ load }, id, found) => load('candidates', `${id}\t${found}\n`, { source: 'interactive' }),
  ],
  qrels: [
    fc.tuple(topic, any(0), document, gain),
    any({}, { assessor: 'x' }, { assessor: 'w' }, { assessor: 'm', model: true }),
    replace,
    ({ load }, line, author, replace) => load('qrels', `${line.join(' ')}\n`, { ...author, replace }),
  ],
  pool: [any(1, 2, 4), ({ pool }, depth) => pool(depth)],
  sampledPool: [any('1:1,4:0.5', '4:0.3'), ({ pool }, sample) => pool(4, { sample })],
  sampledQrels: [
    topic,
    document,
    gain,
    replace,
    ({ load }, id, judged, value, replace) =>
      load('qrels', `${id} 0 ${judged} 1 ${value}\n${id} 0 other 2 -1\n`, { replace }),
  ],
  steer: [topic, any(deepenByHand, stopByHand), ({ campaign }, id, steer) => steer(campaign, [id])],
  assign: [
    topic,
    person,
    any(undefined, 'y', 'z'),
    ({ campaign }, id, primary, second) => assign(campaign, { topics: [id], primary, second }),
  ],
  handOver: [person, person, ({ campaign }, from, to) => handOver(campaign, { from, to })],
  addPerson: [any('v', 'w'), ({ campaign }, name) => addPerson(campaign, { name, role: 'assessor' })],
  renamePerson: [person, any('u', 'w', 'x'), ({ campaign }, from, to) => renamePerson(campaign, from, to)],
  languages: [person, ({ campaign }, name) => setLanguages(campaign, name, ['en'])],
  editTopic: [topic, ({ campaign }, id) => saveTopic(campaign, { id, texts: [textOf('Edited')] })],
  renameTopic: [topic, any('2', '3', '4'), ({ campaign }, from, to) => renameTopic(campaign, from, to)],
  dropTopic: [topic, any(true, true, false), ({ campaign }, id, dropped) => dropTopics(campaign, [id], dropped)],
  editRun: [
    run,
    any({ withdrawn: true }, { group: 'g' }, { task: 'E-E' }),
    ({ campaign }, name, edit) => editRun(campaign, { name, ...edit }),
  ],
  renameRun: [run, any('c_1', 'd_1'), ({ campaign }, from, to) => renameRun(campaign, from, to)],
  groupRuns: [({ campaign }) => groupRuns(campaign, { pattern: '{group}_*' })],
  settings: [
    any({ name: 'Other' }, { guidelines: 'Read on.' }, { seed: 9 }),
    ({ campaign }, edit) => changeSettings(campaign, edit),
  ],
  scale: [
    any(['0-3', 'S=3,A=2,B=1,C=0'], ['binary', 'S=1,A=1,B=0,C=0'], ['ntcir', '1=A,0=C']),
    ({ campaign }, [name, gradeMap]) => changeScale(campaign, { grades: NAMED_SCALES[name], gradeMap }),
  ],
  label: [any('m', 'n'), ({ campaign }, model) => label(campaign, { endpoint, model, replace: true })],
  secondLook: [({ campaign }) => sendSecondLooks(campaign, { model: 'm', size: 2 })],
  disconnect: [({ campaign }) => disconnectCorpus(campaign)],
  undoEarlier: [fc.nat(), (made, index) => undo(made.campaign, { id: 1 + (index % changesOf(made).length) })],
};

const change = fc.oneof(...Object.entries(CHANGES).map(([kind, parts]) => fc.tuple(any(kind), ...parts.slice(0, -1))));
const grading = fc.tuple(any(0, 1), topic, document, any('S', 'B', 'C', '1', '0'));

async function underWay() {
  const made = newCampaign();
  await made.load('topics', '1\tOld\n2\tOld\n', { lang: 'en' });
  await made.load('documents', jsonLines([...ENGLISH, ...JAPANESE].map((id) => documentOf(id, `Text of ${id}`))));
  await made.load('runs', [runText('a_1', { 1: 'e1 j1 e2', 2: 'e3 e1' }), runText('b_1', { 1: 'j2 e3', 2: 'j1' })]);
  await made.pool(4, { minDepth: 2, step: 1, minYield: 0.5 });
  pretendConnected(made, endpoint);
  const people = ['x', 'y', 'z'].map((name) => made.person(name));
  made.assign(people[0], people[1]);
  people[0].grade({ e1: 'S', j1: 'B', e3: 'C' });
  people[1].grade({ e1: 'A', j1: 'B' });
  made.assign(people[0], undefined, ['2']);
  people[0].grade({ e3: 'A', e1: 'C' }, '2');
  await made.load('qrels', '2 0 e3 0\n', { assessor: 'm', model: true });
  return { ...made, people };
}

test('any change, followed by its undo, leaves every export but the logs as it was', async () => {
  const undone = new Set();
  const steps = fc.array(fc.tuple(grading, change, fc.boolean()), { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(steps, async (steps) => {
    const made = await underWay();
    for (const [[who, id, work, grade], [kind, ...values], isKept] of steps) {
      made.people[who].grade({ [work]: grade }, id);
      deepenTopics(made.campaign);
      const [before, count, log] = [everythingIn(made), changesOf(made).length, made.events()];
      await (async () => CHANGES[kind].at(-1)(made, ...values))().catch((error) => {
        if (!(error instanceof Refusal)) throw error;
      });
      const after = everythingIn(made);
      if (changesOf(made).length === count) {
        expect(after, `${kind} left no change in the history`).toEqual(before);
        continue;
      }
      await undo(made.campaign);
      undone.add(kind);
      expect(everythingIn(made), `${kind} undone`).toEqual(before);
      expect(made.events().length).toBeGreaterThanOrEqual(log.length);
      if (!isKept) continue;
      await undo(made.campaign);
      expect(everythingIn(made), `${kind} brought back`).toEqual(after);
    }
    made.campaign.close();
  });
  const { MODEL_RUNS = 20, MODEL_SEED = 1 } = process.env;
  await fc.assert(property, { numRuns: Number(MODEL_RUNS), seed: Number(MODEL_SEED), endOnFailure: true });
  expect([...undone].sort()).toEqual(Object.keys(CHANGES).sort());
}, 900_000);
