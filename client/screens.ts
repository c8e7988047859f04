import type { Role } from '../schema/api/people.ts';
import type { Screen } from './shared/element.ts';
import { t } from './shared/language.ts';

export interface Place {
  path: string;
  roles: Role[];
  title: () => string;
  /** Its heading in the side navigation, if it is listed there. */
  section?: string;
  /** Listed only while the campaign's collection is on a cluster. */
  needsCluster?: true;
  /** Only the screens that assessors see are in Japanese too. */
  translated?: true;
  load(): Promise<{ default: new () => Screen }>;
}

const organize = (path: string, title: string, load: Place['load']): Place => ({
  path,
  roles: ['organizer'],
  title: () => title,
  section: 'Organize',
  load,
});

const analyse = (path: string, title: string): Place => ({
  path,
  roles: ['organizer', 'researcher'],
  title: () => title,
  section: 'Analyse',
  load: () => import('./study/analysis-screen.ts'),
});

/** A role's first place is its home. The server decides what each role may do; this only decides what is shown. */
export const PLACES: Place[] = [
  {
    path: '/',
    roles: ['assessor'],
    title: () => t().myTopics,
    translated: true,
    load: () => import('./assess/my-topics.ts'),
  },
  {
    path: '/judge',
    roles: ['assessor'],
    title: () => t().topic,
    translated: true,
    load: () => import('./assess/judge-screen.ts'),
  },
  organize('/', 'Overview', () => import('./organize/overview-screen.ts')),
  organize('/import', 'Import', () => import('./organize/import-screen.ts')),
  { ...organize('/corpus', 'Corpus', () => import('./organize/corpus-screen.ts')), needsCluster: true },
  organize('/topics', 'Topics', () => import('./organize/topics-screen.ts')),
  organize('/runs', 'Runs', () => import('./organize/runs-screen.ts')),
  organize('/pool', 'Pool', () => import('./organize/pool-screen.ts')),
  organize('/people', 'People', () => import('./organize/people-screen.ts')),
  organize('/progress', 'Progress', () => import('./organize/progress-screen.ts')),
  organize('/settings', 'Settings', () => import('./organize/settings-screen.ts')),
  organize('/history', 'History', () => import('./organize/history-screen.ts')),
  analyse('/study', 'Study'),
  analyse('/scores', 'Scores'),
  analyse('/compare', 'Compare'),
  analyse('/simulate', 'Simulate'),
  analyse('/agreement', 'Agreement'),
  { ...analyse('/export', 'Export'), section: 'Publish', load: () => import('./organize/export-screen.ts') },
  {
    path: '/reconcile',
    roles: ['assessor', 'organizer'],
    title: () => t().reconciliation,
    translated: true,
    load: () => import('./reconcile/reconcile-screen.ts'),
  },
];
