// Bundles the page into dist/formats/page/template.js: its HTML, in the parts between its gaps.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/** @param {string} path */
const near = (path) => fileURLToPath(new URL(path, import.meta.url));

/** @param {string} entry */
function bundle(entry) {
  const target = ['es2022', 'safari16.4'];
  const options = { entryPoints: [near(entry)], bundle: true, minify: true, target };
  return buildSync({ ...options, write: false }).outputFiles[0].text;
}

/** @param {string} text */
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

// Every page is a copy of fft.js, whose licence asks to go with each copy.
const [, licence] = readFileSync(near('../node_modules/fft.js/README.md'), 'utf8').split(
  '#### LICENSE',
);
const script = `/* fft.js\n${licence.replace(/^\[.*/gm, '').trim()} */\n${bundle('main.ts')}`;
const style = bundle('style/index.css');
const policy = `default-src 'none'; img-src data:; script-src ${hashOf(script)}; style-src ${hashOf(style)}`;

const parts = readFileSync(near('page.html'), 'utf8')
  .split('"GAP"')
  .map((part) =>
    part
      .replace('<!--policy-->', `<meta http-equiv="Content-Security-Policy" content="${policy}">`)
      .replace('<!--style-->', () => `<style>${style}</style>`)
      .replace('<!--script-->', () => `<script>${script}</script>`),
  );
mkdirSync(near('../dist/formats/page'), { recursive: true });
writeFileSync(
  near('../dist/formats/page/template.js'),
  `module.exports = ${JSON.stringify(parts)};\n`,
);
