// POST an audio file to /decompose, and get its book back as Arrow.
//   node examples/http-server.mjs [port]
//   curl --data-binary @song.flac -o song.arrow 'http://127.0.0.1:8080/decompose?errorDb=-30'
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { decompose } from 'multigabor';
import { decodeAudio, encodeBook, FormatError } from 'multigabor/formats';

const maxUploadBytes = 50e6;
const maxMemory = 500e6;
const maxRequests = 16;
const timeoutMs = 60_000;

async function bookOf(request, errorDb, signal) {
  // A small upload can hold hours of sound, so the decoding has the limits too.
  const { sampleRate, channels } = await decodeAudio(await buffer(request), { maxMemory, signal });
  const books = [];
  for (const samples of channels) {
    const { approximation, ...book } = await decompose(samples, { errorDb, maxMemory, signal });
    books.push(book);
  }
  return encodeBook({ sampleRate, channels: books }, 'arrow', { maxMemory, signal });
}

function statusOf(error) {
  if (error.code === 'ERR_MEMORY_LIMIT') return 413;
  if (error.code === 'ERR_OUT_OF_MEMORY' || error.name === 'AbortError') return 503;
  return error instanceof FormatError || error instanceof RangeError ? 400 : 500;
}

let requests = 0;

const server = createServer(async (request, response) => {
  const refuse = (status, reason) =>
    response.writeHead(status, { 'content-type': 'text/plain' }).end(`${reason}\n`);
  const [path, query] = request.url.split('?');
  const size = Number(request.headers['content-length']);
  if (request.method !== 'POST' || path !== '/decompose') return refuse(404, 'POST /decompose');
  if (Number.isNaN(size)) return refuse(411, 'Send a Content-Length');
  if (size > maxUploadBytes) return refuse(413, `Send at most ${maxUploadBytes} bytes`);
  // The library queues any number of jobs, but each of them holds an upload.
  if (requests === maxRequests) return refuse(503, 'Try again later');

  // The work stops when the client leaves, or when its time is up.
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeoutMs);
  response.on('close', () => controller.abort());
  requests++;
  try {
    const errorDb = Number(new URLSearchParams(query).get('errorDb') ?? -40);
    const book = await bookOf(request, errorDb, controller.signal);
    response.writeHead(200, { 'content-type': 'application/vnd.apache.arrow.file' }).end(book);
  } catch (error) {
    refuse(statusOf(error), error.message);
  } finally {
    requests--;
    clearTimeout(timer);
  }
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
process.on('SIGTERM', () => server.close());
