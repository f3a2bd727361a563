// Installs what is missing, and builds the addon and the TypeScript.
import './dependencies.mjs';
import './build-addon.mjs';
import { run } from './run.mjs';

run('tsc', []);
