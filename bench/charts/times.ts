import { entrantsOf } from '../lineup';
import { figure, missingOf, type Race, ratio } from '../race';
import { milliseconds, times } from '../tables';
import { type Dot, dotChart } from './dots';

type Time = 'coldMs' | 'warmMs';

function dot(of: Race, name: string, time: Time): Dot {
  const value = figure(of, name, time);
  const speed = ratio(of, 'ltfat', name, time);
  const isCompared = speed > 0 && name !== 'ltfat' && name !== 'mptk';
  const label = `${milliseconds(value)} ms${isCompared ? `, ${times(speed)}` : ''}`;
  const missing = missingOf(of, name);
  if (missing) return { value, label: `${name}: ${missing.missing}` };
  return { value, label: Number.isNaN(value) ? '' : label };
}

/** A panel for each of `panels`, by its title, and in it a row for each race. Who never ran is left out. */
export function timeChart(work: string, races: Race[], panels: Record<string, Time>): string {
  const isShown = (id: string) => (of: Race) =>
    Object.values(panels).some((time) => figure(of, id, time) > 0);
  const entrants = entrantsOf(races).filter(({ id }) => races.some(isShown(id)));
  const hasLtfat = races.some((of) => figure(of, 'ltfat', 'coldMs') > 0);
  return dotChart(
    `${hasLtfat ? 'Time, and times as fast as LTFAT' : 'Time'}: ${work}`,
    entrants,
    Object.entries(panels).map(([title, time]) => ({
      title,
      rows: races.map((of) => ({
        label: of.label,
        dots: entrants.map(({ id }) => dot(of, id, time)),
      })),
    })),
  );
}
