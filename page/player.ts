import type { Book } from './book';
import type { Selection } from './selection';
import { blockLength, type Sound } from './sound';

/** Hertz. Below this a signal is a measurement, and browsers cannot play it. */
export const leastAudibleRate = 3000;

/** Seconds of sound that are queued, which is also how soon a change is heard. */
const lead = 0.3;
const delay = 0.04;
const pieceLength = blockLength / 8;

/** Plays the selection while it is synthesised. */
export class Player {
  private context?: AudioContext;
  private run?: { output: GainNode; timer: number; first: number; end: number };
  /** The next sample to queue. */
  private next = 0;
  /** The context's time, in samples, at which sample 0 would sound. */
  private origin = 0;

  constructor(
    private readonly book: Book,
    private readonly selection: Selection,
    private readonly sound: Sound,
    private readonly onEnd: () => void,
  ) {}

  /** Seconds, while it plays. */
  get position(): number | undefined {
    if (!this.run || !this.context) return undefined;
    const sample = this.context.currentTime * this.context.sampleRate - this.origin;
    return Math.min(Math.max(sample, this.run.first), this.next) / this.book.sampleRate;
  }

  start(from: number, to: number): void {
    this.stop();
    const { sampleRate, length, scale } = this.book;
    // At the book's own rate, pieces join without a click. The browser resamples the whole.
    this.context ??= new AudioContext({ sampleRate: Math.round(sampleRate) });
    this.context.resume();
    // Samples far beyond ±1 are in some other unit, and would only clip.
    const output = new GainNode(this.context, { gain: scale > 2 ? 0.25 : scale });
    output.connect(this.context.destination);
    this.next = Math.floor(from * sampleRate);
    this.origin = -Infinity;
    const end = Math.min(length, Math.ceil(to * sampleRate));
    this.run = { output, first: this.next, end, timer: window.setInterval(() => this.queue(), 30) };
    this.queue();
  }

  stop(): void {
    clearInterval(this.run?.timer);
    this.run?.output.disconnect();
    this.run = undefined;
  }

  private queue(): void {
    const { context, run } = this;
    if (!context || !run) return;
    const now = () => context.currentTime * context.sampleRate;
    if (this.next >= run.end && now() >= this.origin + run.end) {
      this.stop();
      this.onEnd();
      return;
    }
    // Where synthesis cannot keep up, the page must still get its turn.
    const deadline = performance.now() + 100;
    while (this.next < run.end && this.origin + this.next < now() + lead * context.sampleRate) {
      const count = Math.min(pieceLength - (this.next % pieceLength), run.end - this.next);
      const source = new AudioBufferSourceNode(context, { buffer: this.piece(context, count) });
      if (this.origin + this.next < now()) {
        this.origin = Math.ceil(now() + delay * context.sampleRate) - this.next;
      }
      source.connect(run.output);
      source.start((this.origin + this.next) / context.sampleRate);
      this.next += count;
      if (performance.now() > deadline) return;
    }
  }

  /** One channel goes to both ears; more go to the left and the right in turn. */
  private piece(context: AudioContext, count: number): AudioBuffer {
    const channels = this.selection.shownChannels;
    const buffer = context.createBuffer(channels.length > 1 ? 2 : 1, count, context.sampleRate);
    const share = 1 / Math.ceil(channels.length / 2);
    for (const [place, channel] of channels.entries()) {
      const block = this.sound.block(channel, Math.floor(this.next / blockLength));
      const [samples, ear] = [
        block.subarray(this.next % blockLength),
        buffer.getChannelData(place % 2),
      ];
      for (let at = 0; at < count; at++) ear[at] += share * samples[at];
    }
    return buffer;
  }
}
