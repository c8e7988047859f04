import { createHash, randomBytes } from 'node:crypto';
import type { Me, NewPerson, Person, Role } from '../../../schema/api/people.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { count } from '../../ir/collections.ts';
import { parseLanguage } from '../../ir/language.ts';
import { Refusal } from '../../ir/refusal.ts';
import type { Campaign } from '../../store/campaign.ts';
import { isConnected } from '../../store/corpus.ts';
import * as people from '../../store/people.ts';
import { readScale } from '../../store/scale.ts';
import { campaignId, readSettings } from '../../store/settings.ts';
import { LIVE } from '../../store/staging.ts';
import { recordEdit, type Who } from '../history/recording.ts';

/** Someone who can sign in: any account but a model's. */
export interface User extends people.Account {
  role: Role;
}

export const SESSION_DAYS = 30;

const digest = (token: string) => createHash('sha256').update(token).digest('hex');

function checkName(name: string): void {
  if (name !== name.trim() || !/^[^\p{Cc}\p{Cs}]{1,100}$/u.test(name)) {
    throw new Refusal('A name has 1 to 100 characters, with no control characters and no space at either end.');
  }
}

function requireFreeName(campaign: Campaign, name: string): void {
  checkName(name);
  if (people.accountNamed(campaign, name)) throw new Refusal(`There is already an account named ${name}.`);
  if (people.nameIsTaken(campaign, name))
    throw new Refusal(`An import of ${name}'s grades is under way or was interrupted. Let it finish, or run it again.`);
}

export function createAccount(campaign: Campaign, account: Omit<people.Account, 'id'>, batch: number): number {
  requireFreeName(campaign, account.name);
  return people.addAccount(campaign, account, batch);
}

/** The account that grades or labels under this name go to; undefined if one is to be made, and can be. */
export function labellerNamed(campaign: Campaign, name: string, role: 'assessor' | 'model'): number | undefined {
  const account = people.accountNamed(campaign, name);
  if (!account) {
    const alike = people.allAccounts(campaign).find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (alike)
      throw new Refusal(
        `There is an account named ${alike.name}. Spell it so, or choose a name that differs in more than case.`,
      );
    checkName(name);
    return undefined;
  }
  if (account.role === role) return account.id;
  if (account.role === 'model') throw new Refusal(problem('name-of-a-model', { name }));
  throw new Refusal(`${name} has the role ${account.role}, not ${role}. Use another name.`);
}

export function requireAccount(campaign: Campaign, name: string): people.Account {
  const account = people.accountNamed(campaign, name);
  if (!account) throw new Refusal(problem('no-account', { name }));
  return account;
}

function issue(campaign: Campaign, person: number, kind: people.TokenKind): string {
  const token = randomBytes(32).toString('base64url');
  people.addToken(
    campaign,
    digest(token),
    person,
    kind,
    kind === 'session' ? Date.now() + SESSION_DAYS * 86_400_000 : null,
  );
  return token;
}

/** Only its hash is kept, so a token is shown once. Earlier ones stay valid until revoked. */
export function issueLink(campaign: Campaign, name: string): { name: string; token: string } {
  const { id, role } = requireAccount(campaign, name);
  if (role === 'model') throw new Refusal(`${name} is a model, and models do not sign in.`);
  return { name, token: campaign.write(() => issue(campaign, id, 'link')) };
}

const parseEach = (languages: readonly string[]) => [...new Set(languages.map(parseLanguage))];

export function addPerson(
  campaign: Campaign,
  { name, role, languages = [] }: NewPerson,
  who?: Who,
): { name: string; token: string } {
  return campaign.write(() => {
    recordEdit(campaign, { who, what: `Added the ${role} ${name}`, subjects: ['person'] }, () =>
      createAccount(campaign, { name, role, languages: parseEach(languages) }, LIVE),
    );
    return issueLink(campaign, name);
  });
}

export function setLanguages(campaign: Campaign, name: string, languages: readonly string[], who?: Who): void {
  const codes = parseEach(languages);
  const what = `Set the languages of ${name} to ${codes.join(', ') || 'any'}`;
  recordEdit(campaign, { who, what, subjects: ['person'] }, () =>
    people.setLanguages(campaign, requireAccount(campaign, name).id, codes),
  );
}

/** Their links, seats and grades stay theirs. */
export function renamePerson(campaign: Campaign, old: string, name: string, who?: Who): void {
  recordEdit(campaign, { who, what: `Renamed the account ${old} to ${name}`, subjects: ['person'] }, () => {
    const { id } = requireAccount(campaign, old);
    requireFreeName(campaign, name);
    people.setName(campaign, id, name);
  });
}

export function revoke(campaign: Campaign, name: string): void {
  people.deleteTokens(campaign, requireAccount(campaign, name).id);
}

export function listPeople(campaign: Campaign): Person[] {
  const linked = people.linkHolders(campaign);
  const assignments = people.allAssignments(campaign);
  return people.allAccounts(campaign).map(({ id, ...account }) => ({
    ...account,
    hasLink: linked.has(id),
    topics: count(assignments, ({ holders }) => holders.at(-1) === id),
  }));
}

/** The token rides in the fragment, which browsers never send, so no server or proxy can log it. */
export const linkTo = (address: string, token: string): string => `${address.replace(/\/+$/, '')}/signin#${token}`;

export function holderOf(campaign: Campaign, token: string, kind: people.TokenKind): User | undefined {
  const account = people.tokenHolder(campaign, digest(token), kind);
  return account && account.role !== 'model' ? { ...account, role: account.role } : undefined;
}

export const startSession = (campaign: Campaign, user: User): string => issue(campaign, user.id, 'session');

export const endSession = (campaign: Campaign, token: string): void => people.deleteSession(campaign, digest(token));

export function describeUser(campaign: Campaign, { id, name, role, languages }: User): Me {
  const settings = readSettings(campaign);
  return {
    name,
    role,
    languages,
    formerNames: people.formerNames(campaign, id),
    campaign: {
      id: campaignId(campaign),
      name: settings.name,
      guidelines: settings.guidelines,
      scale: readScale(campaign),
      ...(isConnected(campaign) && { isConnected: true }),
    },
  };
}
