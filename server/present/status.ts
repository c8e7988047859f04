import type { Status } from '../../schema/api/campaign.ts';
import type { CampaignStatus } from '../campaign/monitoring/status.ts';
import type { Wording } from './wording.ts';

export const withCommands = ({ pool, ...status }: CampaignStatus, wording: Wording): Status => ({
  ...status,
  steps: status.steps.map((step) => ({ ...step, command: wording.commandFor(step.step, pool) })),
});
