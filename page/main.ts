import { App } from './app';
import { unpack } from './book';
import { addControls } from './controls';
import { byId, say } from './dom';
import { listenToKeys } from './keys';
import { listenToPointer } from './pointer';

async function start(): Promise<void> {
  const [json, base64] = ['data', 'arrays'].map((id) => byId(id).textContent ?? '');
  const app = new App(await unpack(json, base64));
  addControls(app);
  listenToPointer(app);
  listenToKeys(app);
}

start().catch((error: Error) => {
  say(`The atoms could not be shown: ${error.message}`);
  throw error;
});
