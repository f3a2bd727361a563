export function byId<Found extends Element = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Element as Found;
}

/** Strings become text, never markup. */
export function html<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  ...children: (Node | string)[]
) {
  const element = document.createElement(name);
  element.append(...children);
  return element;
}

export function svg(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

export const darkTheme = matchMedia('(prefers-color-scheme: dark)');

export function say(message: string): void {
  byId('status').textContent = message;
}

/** Lets input and drawing in. A timer would wait 4 ms, and a second in a hidden tab. */
export function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(0);
  }).finally(() => port1.close());
}

/** As `nextTask`, but behind any input and drawing, where the browser can tell. */
export function whenIdle(): Promise<unknown> {
  const { scheduler } = globalThis as Partial<Pick<typeof globalThis, 'scheduler'>>;
  return scheduler?.postTask(() => {}, { priority: 'background' }) ?? nextTask();
}
