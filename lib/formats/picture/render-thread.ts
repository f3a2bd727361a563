// Renders each SVG that it is sent. The renderer is WebAssembly and brings its own font, so it needs
// nothing of the machine. It cannot be interrupted and never gives memory back: hence a thread.

import { readFileSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

// Each path is spelled out, so that a tracer such as @vercel/nft finds it.
const renderer = require.resolve('@resvg/resvg-wasm/index_bg.wasm');
const fonts = [
  require.resolve('@fontsource-variable/inter/files/inter-latin-wght-normal.woff2'),
  require.resolve('@fontsource-variable/inter/files/inter-latin-ext-wght-normal.woff2'),
  require.resolve('@fontsource-variable/inter/files/inter-cyrillic-wght-normal.woff2'),
  require.resolve('@fontsource-variable/inter/files/inter-greek-wght-normal.woff2'),
  require.resolve('@fontsource-variable/inter/files/inter-vietnamese-wght-normal.woff2'),
];

initWasm(readFileSync(renderer)).then(() => {
  const fontBuffers = fonts.map((path) => readFileSync(path));
  parentPort?.on('message', (svg: string) => {
    const document = new Resvg(svg, { font: { fontBuffers } });
    const image = document.render();
    parentPort?.postMessage(image.asPng());
    image.free();
    document.free();
  });
});
