import type { Cell, Column } from '../api/views.ts';
import { percent, printf } from './number.ts';

export function formatCell(cell: Cell, { format }: Column): string {
  if (cell === null) return 'n/a';
  if (typeof cell === 'string') return cell;
  switch (format) {
    case 'score':
      return printf(cell, 4);
    case 'change':
      return `${cell > 0 ? '+' : ''}${printf(cell, 4)}`;
    case 'percent':
      return percent(cell);
    case 'decimal':
      return printf(cell, 1);
    case 'p':
      return cell > 0 && cell < 0.0001 ? cell.toExponential(1) : printf(cell, 4);
    default:
      return String(cell);
  }
}
