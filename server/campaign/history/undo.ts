/** Takes back one change and leaves everything since in place. Undoing an undo brings its change back. */
import type { Undone } from '../../../schema/api/history.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import type { Message } from '../../../schema/problems/message.ts';
import { Refusal } from '../../ir/refusal.ts';
import { authorsIn, batchesInTheWay, batchHolds, setShown } from '../../store/batches.ts';
import type { Campaign } from '../../store/campaign.ts';
import {
  changeOfBatch,
  changesNeededBy,
  changesNeeding,
  changeWithId,
  lastChange,
  lastUndoAbove,
  type StoredChange,
  setUndone,
} from '../../store/changes.ts';
import { journaled, journalOf, lastToName, lastToWrite } from '../../store/journal.ts';
import { hasEvents, judgedTopics } from '../../store/judgments.ts';
import {
  accountNamed,
  allAccounts,
  everyName,
  isImportedAccount,
  linkHolders,
  removeAccount,
  setName,
  topicHeldBy,
} from '../../store/people.ts';
import { codesInUse, codesOffScale, lastBatchWithCode } from '../../store/scale.ts';
import { exclusively } from '../../store/staging.ts';
import { reportChangedGrades } from './changed-grades.ts';
import { FinalGradeWatch } from './final-grade-watch.ts';
import { describeChange } from './history.ts';
import { logChange, type Who } from './recording.ts';
import { obstructed, Reversal } from './reversal.ts';

class Undoing {
  /** The change, what it undid, what that undid, and so on down to the original. */
  private readonly chain: StoredChange[];
  private readonly original: StoredChange;
  private readonly restores: boolean;
  private readonly reversal: Reversal;
  private readonly warnings: Message[] = [];

  constructor(
    private readonly campaign: Campaign,
    private readonly target: StoredChange,
  ) {
    this.chain = [target];
    for (let { undoes } = target; undoes !== null; { undoes } = this.chain.at(-1)!)
      this.chain.push(changeWithId(campaign, undoes)!);
    this.original = this.chain.at(-1)!;
    this.restores = this.chain.length % 2 === 0;
    // An import's accounts come and go with its grades instead.
    const entries = journalOf(campaign, target.id).filter(
      ({ subject }) => subject !== 'person' || this.original.batch === 0,
    );
    this.reversal = new Reversal(campaign, target.id, entries);
  }

  private refuse(why: string, obstacle?: number): never {
    throw obstructed(this.campaign, this.target.id, why, obstacle);
  }

  /** What other long jobs can change, and so cannot change while this one has its turn. */
  private checkBatches(): void {
    const { campaign, original, restores } = this;
    if (original.reclaimed) this.refuse('what it needs was deleted when space was reclaimed');
    if (!restores) {
      const dependent = changesNeeding(campaign, original.id).findLast(({ undone }) => !undone);
      if (dependent) this.refuse('a later change builds on it', dependent.id);
      return;
    }
    const missing = changesNeededBy(campaign, original.id).find(({ undone }) => undone);
    if (missing) this.refuse(`change ${original.id} builds on one that is undone`, lastUndoAbove(campaign, missing.id));
    const [rival] = original.batch > 0 ? batchesInTheWay(campaign, original.batch) : [];
    if (rival === undefined) return;
    const obstacle = changeOfBatch(campaign, rival)?.id;
    // A pool that had been replaced before it was undone only returns to that.
    const wasReplaced = batchHolds(campaign, original.batch, 'pool') && obstacle! < this.target.id;
    if (!wasReplaced) this.refuse('something else has taken its place', obstacle);
  }

  private checkValues(): void {
    const { campaign, target, original, restores } = this;
    const isDoneAlready = changeWithId(campaign, original.id)!.undone !== restores;
    if (isDoneAlready)
      throw new Refusal(problem('undone-already', { change: target.id, other: lastUndoAbove(campaign, original.id) }));
    this.reversal.check();
  }

  private showOrHideBatch(): void {
    if (this.original.batch > 0) setShown(this.campaign, this.original.batch, this.restores);
  }

  private watch(): FinalGradeWatch {
    const { campaign, original, reversal } = this;
    const touchesAll =
      reversal.subjects.includes('scale') ||
      (original.batch > 0 &&
        (['pool', 'pair', 'candidate', 'judgment'] as const).some((table) =>
          batchHolds(campaign, original.batch, table),
        ));
    const affected = new Set(reversal.topicsAffected);
    return new FinalGradeWatch(campaign, {
      topics: () => judgedTopics(campaign).filter((topic) => touchesAll || affected.has(topic)),
      tables: ['undone_batch', 'assignment', 'grade', 'steering'],
      apply: () => {
        this.showOrHideBatch();
        reversal.applyToJudging();
      },
    });
  }

  /** An account that imports alone have given a use goes with the last of them. */
  private settleAccounts(authors: readonly number[]): void {
    const { campaign } = this;
    for (const person of authors) {
      const name = everyName(campaign).get(person)!;
      const holder = accountNamed(campaign, name)?.id;
      if (this.restores && holder !== person) {
        if (holder !== undefined)
          this.refuse(`there is another account named ${name} now`, lastToName(campaign, 'person', name));
        setName(campaign, person, name);
      }
      const isInUse = () =>
        hasEvents(campaign, person) || topicHeldBy(campaign, person) !== undefined || linkHolders(campaign).has(person);
      if (this.restores || !isImportedAccount(campaign, person)) continue;
      if (isInUse()) this.warnings.push(`The account ${name} stays, since it has other grades, a topic or a link.`);
      else removeAccount(campaign, person);
    }
  }

  private checkScale(): void {
    const { campaign } = this;
    const [lost] = codesInUse(campaign, codesOffScale(campaign));
    if (lost === undefined) return;
    const label = lost.replace(/~\d+$/, '');
    if (!this.reversal.subjects.includes('scale')) {
      const obstacle = lastToWrite(campaign, { subject: 'scale', topic: '', key: '' });
      this.refuse(`its judgments have the grade ${label}, which has since left the scale`, obstacle);
    }
    const imported = changeOfBatch(campaign, lastBatchWithCode(campaign, lost));
    const advice = imported ? '' : '. Change the scale again instead, with a grade map that says which';
    this.refuse(
      `the grade ${label} has been ${imported ? 'imported' : 'given'} since, and stands for no one grade of the earlier scale${advice}`,
      imported?.id,
    );
  }

  carryOut(who: Who): Undone {
    const { campaign, target, original, chain, reversal } = this;
    const authors = campaign.read(() => {
      this.checkValues();
      this.checkBatches();
      return original.batch > 0 ? authorsIn(campaign, original.batch) : [];
    });
    const watch = this.watch();
    return campaign.write(() => {
      this.checkValues();
      const own = who === undefined ? undefined : accountNamed(campaign, who)?.id;
      const grades = watch.commit();
      const renamings: ReturnType<Reversal['apply']> = [];
      const journal = journaled(campaign, [...new Set([...reversal.subjects, 'person' as const])], () =>
        renamings.push(...reversal.apply()),
      );
      this.showOrHideBatch();
      journal.push(...renamings, ...journaled(campaign, ['person'], () => this.settleAccounts(authors)));
      this.checkScale();
      if (own && !allAccounts(campaign).some(({ id }) => id === own)) this.refuse('it would remove your own account');
      for (const [depth, { id }] of chain.entries()) setUndone(campaign, id, depth % 2 === 0);
      const what = `${this.restores ? 'Brought back' : 'Undid'} change ${original.id} (${original.what})`;
      const id = logChange(campaign, { who, what, undoes: target.id, journal, grades });
      const result = {
        change: describeChange(changeWithId(campaign, id)!),
        finalGradesChanged: 0,
        warnings: this.warnings,
      };
      reportChangedGrades(result, grades);
      return result;
    });
  }
}

/** Without an id, the last change, even if that was an undo. */
export function undo(
  campaign: Campaign,
  { id, who, onWait }: { id?: number; who?: Who; onWait?: () => void } = {},
): Promise<Undone> {
  return exclusively(
    campaign,
    () => {
      const target = changeWithId(campaign, id ?? lastChange(campaign));
      if (!target)
        throw new Refusal(id === undefined ? 'There is nothing to undo.' : problem('no-change', { change: id }));
      return new Undoing(campaign, target).carryOut(who);
    },
    onWait,
  );
}
