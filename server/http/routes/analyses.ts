import { renderTable } from '../../formats/render-table.ts';
import { type Routes, route } from '../context.ts';

export const analysisRoutes: Routes = (app, { lanes: { analysis, organizing } }) => {
  route(app, 'GET /api/analysis-choices', () => organizing.run('analysisChoices'));
  route(app, 'GET /api/scores', (request) => analysis.run('scores', request));
  route(app, 'GET /api/study', (request) => analysis.run('study', request));
  route(app, 'GET /api/compare', (request) => analysis.run('compare', request));
  route(app, 'GET /api/simulate', (request) => analysis.run('simulate', request));
  route(app, 'GET /api/agreement', () => analysis.run('agreement'));
  route(app, 'POST /api/tables', ({ table, format }) => renderTable(table, format));
};
