// The heading, the buttons, the switches and the slider.

import { colourOf, css } from '../lib/formats/picture/colours';
import { grouped } from '../lib/formats/text';
import type { App } from './app';
import { byId, darkTheme, html } from './dom';
import { zoomStep } from './keys';
import { layerLabel } from './tip';

function chip(
  app: App,
  switches: boolean[],
  index: number,
  name: string,
  ...content: (Node | string)[]
) {
  const input = Object.assign(html('input'), { type: 'checkbox', checked: switches[index] });
  input.setAttribute('aria-label', name);
  input.addEventListener('change', () => {
    switches[index] = input.checked;
    app.select();
  });
  return Object.assign(html('label', input, ...content), { className: 'chip', title: name });
}

function addSwitches(app: App): void {
  const { book, selection } = app;
  const layers = book.layers.map(({ name }, layer) => {
    const count = book.channels.reduce((sum, { counts }) => sum + counts[layer], 0);
    const label = layerLabel(book, layer);
    return chip(
      app,
      selection.layers,
      layer,
      `Layer ${layer}: ${label}, ${name}`,
      label,
      html('small', grouped(count)),
    );
  });
  const colour = () => {
    for (const [layer, { style }] of layers.entries()) {
      style.setProperty('--colour', css(colourOf(layer, darkTheme.matches)));
    }
  };
  colour();
  darkTheme.addEventListener('change', colour);
  byId('layers').append(...layers);
  byId('channels').hidden = book.channels.length === 1;
  byId('channels').append(
    ...book.channels.map(({ name }, channel) =>
      chip(app, selection.channels, channel, name, name.replace(/^Channel /, '')),
    ),
  );
}

/** The slider is logarithmic: the first hundred atoms matter as much as the last ten thousand. */
function addSlider(app: App): void {
  const { count } = app.book;
  const [slider, field] = ['slider', 'limit'].map((id) => byId<HTMLInputElement>(id));
  const steps = Number(slider.max);
  function limit(value: number): void {
    app.selection.limit = Math.min(Math.max(0, Math.round(value)), count);
    slider.setAttribute('aria-valuetext', `${grouped(app.selection.limit)} atoms`);
    app.select();
  }
  const showInField = () => {
    field.value = String(app.selection.limit);
  };
  slider.addEventListener('input', () => {
    const value = count ** (slider.valueAsNumber / steps);
    limit(slider.valueAsNumber === steps ? count : Number(value.toPrecision(2)));
    showInField();
  });
  field.addEventListener('input', () => {
    if (Number.isNaN(field.valueAsNumber)) return;
    limit(field.valueAsNumber);
    slider.value = String(
      (steps * Math.log(Math.max(1, app.selection.limit))) / Math.log(Math.max(2, count)),
    );
  });
  field.addEventListener('change', showInField);
  field.max = String(count);
  limit(count);
  showInField();
}

function onChoice(name: string, choose: (value: string) => void): void {
  for (const radio of document.querySelectorAll<HTMLInputElement>(`[name=${name}]`)) {
    radio.addEventListener('change', () => choose(radio.value));
  }
}

export function addControls(app: App): void {
  const { title, facts, omissions, shading, sampleRate } = app.book;
  byId('title').textContent = title;
  // On a narrow screen, lines break between the facts.
  byId('facts').append(...facts.flatMap((fact) => [' · ', html('span', fact)]).slice(1));
  Object.assign(byId('omissions'), {
    textContent: omissions.join(' '),
    hidden: omissions.length === 0,
  });
  byId('shades').append(`Energy −${shading.range}`, html('i'), '0 dB');
  document.body.classList.toggle('silent', !app.isAudible);
  // A WAV's rate is a whole number of hertz.
  byId('save').hidden = sampleRate < 1 || sampleRate >= 2 ** 32;

  const buttons = {
    play: () => app.togglePlay(),
    undo: () => app.undo(),
    'zoom-in': () => app.zoom(zoomStep),
    'zoom-out': () => app.zoom(1 / zoomStep),
    fit: () => app.fit(),
    save: () => app.save(),
  };
  for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener('click', action);
  onChoice('tool', (tool) => {
    app.tool = tool as App['tool'];
    app.stage.element.classList.toggle('boxing', tool !== 'move');
  });
  onChoice('axis', (axis) => {
    app.view.setLogarithmic(axis === 'log');
    app.stage.redraw();
  });
  addSwitches(app);
  addSlider(app);
}
