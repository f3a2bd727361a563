// Mouse, wheel and touch on the stage.

import type { App } from './app';
import { type Panel, type Point, panelAt, sharesIn } from './layout';
import type { Box } from './selection';
import type { Axis } from './view';

/** CSS pixels. */
const slack = { click: 4, pinch: 40, mouse: 6, finger: 16 };
const zoomPerPixel = 0.003;

/** Moves an axis so that what was at the shares `before` comes to lie at those `after`. */
function carry(axis: Axis, before: number[], after: number[], size: number): void {
  const [was, is] = [before, after].map((shares) =>
    Math.abs(shares[0] - (shares.at(-1) as number)),
  );
  const [from, to] = [before, after].map((shares) => (shares[0] + (shares.at(-1) as number)) / 2);
  // Fingers that are level with each other say nothing about that axis.
  if (Math.min(was, is) * size > slack.pinch) axis.zoom(is / was, from);
  axis.pan(from - to);
}

export function listenToPointer(app: App): void {
  const { stage, view } = app;
  const { element } = stage;
  const pointers = new Map<number, Point>();
  let drag: { start: Point; panel: Panel; hasMoved: boolean; isBox: boolean } | undefined;

  function pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function boxOf(start: Point, end: Point, { map }: Panel): Box {
    const corners = [start, end].map((point) => sharesIn(map, point));
    const range = (axis: Axis, key: keyof Point) =>
      corners
        .map((corner) => corner[key])
        .sort((one, other) => one - other)
        .map((share) => (share <= 0 ? axis.start : share >= 1 ? axis.end : axis.valueAt(share)));
    const [from, to] = range(view.time, 'x');
    // A box that stays on the waveform spans all frequencies.
    const isOnWave = corners.every(({ y }) => y < 0);
    const [low, high] = isOnWave ? [0, view.frequency.limit] : range(view.frequency, 'y');
    return { kind: app.tool === 'keep' ? 'keep' : 'mute', from, to, low, high };
  }

  function pointAt(event: PointerEvent): void {
    const point = pointOf(event);
    const reach = event.pointerType === 'touch' ? slack.finger : slack.mouse;
    stage.point(stage.raster.atomAt(point, reach), point);
  }

  function endDrag(): void {
    drag = undefined;
    element.classList.remove('dragging');
    stage.showDraft(undefined);
  }

  element.addEventListener('pointerdown', (event) => {
    const start = pointOf(event);
    const panel = panelAt(stage.layout, start);
    if (event.button !== 0 || !panel) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, start);
    const isPinch = pointers.size > 1;
    drag = { start, panel, hasMoved: isPinch, isBox: app.tool !== 'move' && !isPinch };
    stage.showDraft(undefined);
  });

  element.addEventListener('pointermove', (event) => {
    if (!drag || !pointers.has(event.pointerId)) return pointAt(event);
    const point = pointOf(event);
    drag.hasMoved ||= Math.hypot(point.x - drag.start.x, point.y - drag.start.y) > slack.click;
    if (!drag.hasMoved) return;
    element.classList.add('dragging');
    stage.point(undefined);
    if (drag.isBox) return stage.showDraft(boxOf(drag.start, point, drag.panel));
    const { map } = drag.panel;
    const shares = () => [...pointers.values()].map((each) => sharesIn(map, each));
    const before = shares();
    pointers.set(event.pointerId, point);
    const after = shares();
    carry(
      view.time,
      before.map(({ x }) => x),
      after.map(({ x }) => x),
      map.width,
    );
    carry(
      view.frequency,
      before.map(({ y }) => y),
      after.map(({ y }) => y),
      map.height,
    );
    stage.redraw();
  });

  element.addEventListener('pointerup', (event) => {
    pointers.delete(event.pointerId);
    if (!drag || pointers.size > 0) return;
    const { start, panel, hasMoved, isBox } = drag;
    endDrag();
    if (hasMoved) {
      const box = boxOf(start, pointOf(event), panel);
      if (isBox && box.to > box.from && box.high > box.low) app.addBox(box);
      return;
    }
    const { x } = sharesIn(panel.map, start);
    if (x >= 0 && x <= 1) app.seek(view.time.valueAt(x));
    pointAt(event);
  });

  element.addEventListener('pointercancel', (event) => {
    pointers.delete(event.pointerId);
    endDrag();
  });
  element.addEventListener('pointerleave', ({ pointerType }) => {
    if (pointerType !== 'touch') stage.point(undefined);
  });
  element.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape') endDrag();
  });
  element.addEventListener('dblclick', () => app.fit());

  function onWheel(event: WheelEvent): void {
    const panel = panelAt(stage.layout, pointOf(event));
    if (!panel) return;
    event.preventDefault();
    const { x, y } = sharesIn(panel.map, pointOf(event));
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32;
    const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const distance = unit * (isSideways ? event.deltaX : event.deltaY);
    // A pinch on a touchpad comes as the wheel with Ctrl, in small steps.
    const factor = Math.exp(-zoomPerPixel * distance * (event.ctrlKey ? 3 : 1));
    if (event.shiftKey || x < 0) view.frequency.zoom(factor, Math.min(Math.max(y, 0), 1));
    else if (isSideways) view.time.pan(distance / panel.map.width);
    else view.time.zoom(factor, x);
    stage.redraw();
  }
  element.addEventListener('wheel', onWheel, { passive: false });
}
