import type { Handlers } from '../handler.ts';
import { analysisRoutes } from './analyses.ts';
import { campaignRoutes } from './campaign.ts';
import { corpusRoutes } from './corpus.ts';
import { exportRoutes } from './exports.ts';
import { historyRoutes } from './history.ts';
import { importRoutes } from './imports.ts';
import { judgingRoutes } from './judging.ts';
import { labellingRoutes } from './labelling.ts';
import { peopleRoutes } from './people.ts';
import { sessionRoutes } from './session.ts';

/** A contract without a handler does not compile. */
export const HANDLERS: Required<Handlers> = {
  ...sessionRoutes,
  ...judgingRoutes,
  ...campaignRoutes,
  ...corpusRoutes,
  ...historyRoutes,
  ...labellingRoutes,
  ...peopleRoutes,
  ...importRoutes,
  ...exportRoutes,
  ...analysisRoutes,
};
