import { printable } from '../text';

/** Markup that is safe to put in a document. Only `element` makes it. */
export interface Markup {
  readonly markup: string;
}

type Attributes = Record<string, string | number>;
type Child = Markup | string | readonly Child[];

export function escaped(text: string): string {
  return printable(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function serialized(child: Child): string {
  if (typeof child === 'string') return escaped(child);
  return 'markup' in child ? child.markup : child.map(serialized).join('');
}

/** Pixels, to the precision that shows. */
export function pixels(value: number): string {
  return String(Math.round(value * 10) / 10);
}

/** Strings, as attributes or as children, are always escaped: no name can become markup. */
export function element(name: string, attributes: Attributes, ...children: Child[]): Markup {
  const opening = Object.entries(attributes)
    .map(
      ([key, value]) => ` ${key}="${typeof value === 'number' ? pixels(value) : escaped(value)}"`,
    )
    .join('');
  const rest = children.length === 0 ? '/>' : `>${serialized(children)}</${name}>`;
  return { markup: `<${name}${opening}${rest}\n` };
}

export function text(x: number, y: number, content: string, style: Attributes = {}): Markup {
  return element('text', { x, y, ...style }, content);
}

export function line(x1: number, y1: number, x2: number, y2: number, stroke: string): Markup {
  return element('line', { x1, y1, x2, y2, stroke, 'shape-rendering': 'crispEdges' });
}

export type Box = Record<'x' | 'y' | 'width' | 'height', number>;
