// Installs what is missing, and builds the addon, the TypeScript and the page.
import './dependencies.mjs';
import './build-addon.mjs';
import { run } from './run.mjs';

run('tsc', []);
run('node', ['page/build.mjs']);
