/** Putting back what a change did to the small tables, unless something has since been built on it. */

import { problem } from '../../../schema/problems/catalogue.ts';
import { getOrAdd } from '../../ir/collections.ts';
import { Refusal } from '../../ir/refusal.ts';
import type { Campaign } from '../../store/campaign.ts';
import { changeWithId } from '../../store/changes.ts';
import { depthEarned } from '../../store/depths.ts';
import {
  type JournalEntry,
  lastToName,
  lastToWrite,
  type Renaming,
  type SubjectName,
  valueAt,
  valuesOf,
  writeValue,
} from '../../store/journal.ts';
import { hasEvents } from '../../store/judgments.ts';
import { accountNamed, allAccounts, topicHeldBy } from '../../store/people.ts';
import { swapRunNames, swapTopicIds } from '../../store/renaming.ts';
import { allRuns } from '../../store/runs.ts';
import { Snapshot } from '../state/snapshot.ts';
import { editing, editingTopic } from './edits.ts';

/** Names the change that stands in the way, where one does. */
export function obstructed(campaign: Campaign, change: number, why: string, obstacle?: number): Refusal {
  const other = obstacle !== undefined && obstacle !== change ? changeWithId(campaign, obstacle) : undefined;
  return new Refusal(
    other
      ? problem('undo-obstructed', { change, why, other: other.id, what: other.what })
      : `Change ${change} cannot be undone: ${why}. Nothing was changed.`,
  );
}

const RENAMINGS: Record<Renaming, { noun: string; names(campaign: Campaign): string[]; swap: typeof swapTopicIds }> = {
  'topic-id': { noun: 'topic', names: (campaign) => new Snapshot(campaign).everyTopic, swap: swapTopicIds },
  'run-name': { noun: 'run', names: (campaign) => allRuns(campaign).map(({ name }) => name), swap: swapRunNames },
};

const isRenaming = (subject: JournalEntry['subject']): subject is Renaming => subject in RENAMINGS;

const NOUNS: Record<SubjectName, string> = {
  setting: 'the setting',
  corpus: 'the connection to an index',
  scale: 'the scale',
  text: 'the text',
  dropped: 'the standing',
  seats: 'the assignment',
  look: 'the second look',
  depth: 'the depth',
  run: 'the run',
  person: 'the account',
};

const holdersIn = (seats: string | null): number[][] => JSON.parse(seats ?? '[]');

export class Reversal {
  readonly subjects: SubjectName[];

  constructor(
    private readonly campaign: Campaign,
    private readonly change: number,
    private readonly entries: readonly JournalEntry[],
  ) {
    this.subjects = [...new Set(entries.flatMap(({ subject }) => (isRenaming(subject) ? [] : subject)))];
  }

  private refuse(why: string, obstacle?: number): never {
    throw obstructed(this.campaign, this.change, why, obstacle);
  }

  private checkRenaming(subject: Renaming, { before, after }: JournalEntry): void {
    const { noun, names } = RENAMINGS[subject];
    const present = names(this.campaign);
    if (!present.includes(after!))
      this.refuse(`there is no ${noun} ${after} any more`, lastToName(this.campaign, subject, after!));
    if (present.includes(before!))
      this.refuse(`there is another ${noun} ${before} now`, lastToName(this.campaign, subject, before!));
  }

  private checkAccount({ key, before, after }: JournalEntry): void {
    const { campaign } = this;
    const [id, column] = [Number.parseInt(key, 10), key.split(' ')[1]];
    if (column !== 'name') return;
    if (before !== null && accountNamed(campaign, before))
      this.refuse(`there is another account named ${before} now`, lastToName(campaign, 'person', before));
    if (before !== null) return;
    const topic = topicHeldBy(campaign, id);
    if (topic !== undefined)
      this.refuse(
        `${after} has been given topic ${topic}`,
        lastToWrite(campaign, { subject: 'seats', topic, key: '' }),
      );
    if (hasEvents(campaign, id)) this.refuse(`${after} has given grades`);
  }

  /** A step by hand cannot be taken from under the steps that assessors have earned since. */
  private checkDepth({ topic, key, before, after }: JournalEntry): void {
    const [earlier, later] = [before, after].map((value): number => JSON.parse(value ?? '{}').depth ?? 0);
    const earned = depthEarned(this.campaign, Number(key), topic, this.change);
    if (later! > earlier! && earned > later!) this.refuse(`topic ${topic} has since gone on to depth ${earned}`);
  }

  check(): void {
    const { campaign } = this;
    const values = new Map<SubjectName, Map<string, string>>();
    const people = new Set(allAccounts(campaign).map(({ id }) => id));
    for (const entry of this.entries) {
      const { subject, topic, before, after } = entry;
      if (isRenaming(subject)) {
        this.checkRenaming(subject, entry);
        continue;
      }
      const present = valueAt(
        getOrAdd(values, subject, () => valuesOf(campaign, subject)),
        entry,
      );
      if (present !== after)
        this.refuse(
          `${NOUNS[subject]}${topic && ` of topic ${topic}`} has since been changed, replaced or removed`,
          lastToWrite(campaign, entry),
        );
      if (subject === 'person') this.checkAccount(entry);
      if (subject === 'depth') this.checkDepth(entry);
      const gone =
        subject === 'seats'
          ? holdersIn(before)
              .flat()
              .find((holder) => !people.has(holder))
          : undefined;
      if (gone !== undefined)
        this.refuse(
          `an assessor of topic ${topic} has been removed`,
          lastToWrite(campaign, { subject: 'person', topic: '', key: `${gone} name` }),
        );
    }
  }

  /** Someone who has graded since a hand-over stays among the seat's holders, so that their grades stay in it. */
  private seatsToRestore({ topic, before, after }: JournalEntry): string | null {
    const [earlier, later] = [holdersIn(before), holdersIn(after)];
    const seats = earlier.map((holders, seat) => {
      const successor = later[seat]?.includes(holders.at(-1)!) ? later[seat].at(-1)! : undefined;
      const stays =
        successor !== undefined && !earlier.flat().includes(successor) && hasEvents(this.campaign, successor, topic);
      return stays ? [successor, ...holders] : holders;
    });
    return before && JSON.stringify(seats);
  }

  /** The part that bears on final grades, which is rehearsed first. */
  applyToJudging(): void {
    for (const entry of this.entries) {
      if (entry.subject === 'seats') writeValue(this.campaign, 'seats', entry, this.seatsToRestore(entry));
      if (entry.subject === 'scale' || entry.subject === 'depth')
        writeValue(this.campaign, entry.subject, entry, entry.before);
    }
  }

  /** Those that get other assessors or another depth. */
  get topicsAffected(): string[] {
    return this.entries.flatMap(({ subject, topic }) => (subject === 'seats' || subject === 'depth' ? topic : []));
  }

  /** Returns the renamings that it made, which no comparison of values shows. */
  apply(): JournalEntry[] {
    const { campaign } = this;
    editing(campaign, 'scale', () => this.applyToJudging());
    return this.entries.flatMap((entry) => {
      const { subject, topic, before, after } = entry;
      if (isRenaming(subject)) {
        RENAMINGS[subject].swap(campaign, after!, before!);
        return { ...entry, before: after, after: before };
      }
      const write = () => writeValue(campaign, subject, entry, before);
      if (subject === 'text') editingTopic(campaign, topic, write);
      else if (subject === 'setting') editing(campaign, 'guidelines', write);
      else if (!['seats', 'scale', 'depth'].includes(subject)) write();
      return [];
    });
  }
}
