import type { App } from './app';
import { frequencyOf, timeOf } from './book';
import { fates, holds } from './selection';

const panStep = 0.15;
export const zoomStep = 1.6;

/** The kept atom in view that follows `rank`: the next weaker one, or with −1 the next stronger. */
function neighbour({ book, selection, view }: App, rank: number, direction: 1 | -1) {
  const { region } = view;
  let [found, nearest]: [number | undefined, number] = [undefined, Infinity];
  for (const { layer, first, end } of book.groups.flat()) {
    for (let atom = first; atom < end; atom++) {
      const distance = direction * (book.rank[atom] - rank);
      if (distance <= 0 || distance >= nearest || selection.fate[atom] !== fates.kept) continue;
      if (!holds(region, timeOf(book, layer, atom), frequencyOf(book, layer, atom))) continue;
      [found, nearest] = [atom, distance];
    }
  }
  return found;
}

export function listenToKeys(app: App): void {
  const { view, stage, book } = app;
  const moving = (move: (event: KeyboardEvent) => void) => (event: KeyboardEvent) => {
    move(event);
    stage.redraw();
  };
  const vertical = (direction: number) =>
    moving(({ shiftKey }) =>
      shiftKey
        ? view.frequency.zoom(zoomStep ** direction)
        : view.frequency.pan(direction * panStep),
    );
  const step = (direction: 1 | -1) => () => {
    const rank = stage.pointed === undefined ? -1 : book.rank[stage.pointed];
    stage.point(neighbour(app, rank, direction) ?? stage.pointed);
  };
  const actions: Record<string, (event: KeyboardEvent) => void> = {
    arrowleft: moving(() => view.time.pan(-panStep)),
    arrowright: moving(() => view.time.pan(panStep)),
    arrowup: vertical(1),
    arrowdown: vertical(-1),
    '+': () => app.zoom(zoomStep),
    '=': () => app.zoom(zoomStep),
    '-': () => app.zoom(1 / zoomStep),
    0: () => app.fit(),
    n: step(1),
    p: step(-1),
    k: () => app.addBox({ kind: 'keep', ...view.region }),
    m: () => app.addBox({ kind: 'mute', ...view.region }),
    u: () => app.undo(),
    ' ': () => app.togglePlay(),
    escape: () => stage.point(undefined),
  };

  document.addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, key)) return;
    // A control keeps the keys that work it.
    const target = event.target as Element;
    if (target.matches('[type=number]')) return;
    if (key === ' ' && target.matches('button, summary, [type=checkbox]')) return;
    if (key.startsWith('arrow') && target.matches('input')) return;
    event.preventDefault();
    actions[key](event);
  });
}
