// The page's state, and the things that a control, a gesture or a key can do to it.

import { counted, grouped, hertz } from '../lib/formats/text';
import type { Book } from './book';
import { byId, html, say } from './dom';
import { leastAudibleRate, Player } from './player';
import { type Box, Selection } from './selection';
import { Sound } from './sound';
import { Stage } from './stage';
import { View } from './view';
import { wavOf } from './wav';

export class App {
  readonly selection: Selection;
  readonly view: View;
  readonly stage: Stage;
  readonly isAudible: boolean;
  tool: 'move' | Box['kind'] = 'move';
  private readonly sound: Sound;
  private readonly player: Player;
  /** Seconds at which playing starts. */
  private cursor?: number;
  private animation = 0;

  constructor(readonly book: Book) {
    this.selection = new Selection(book);
    this.view = new View(book);
    this.sound = new Sound(book, this.selection);
    this.stage = new Stage(book, this.selection, this.view, this.sound);
    this.player = new Player(book, this.selection, this.sound, () => this.follow());
    this.isAudible = book.sampleRate >= leastAudibleRate;
    this.select();
    this.follow();
  }

  /** Call it after any change to the selection. */
  select(): void {
    const { selection, book } = this;
    selection.update();
    this.sound.forget();
    this.stage.redraw();
    byId<HTMLButtonElement>('undo').disabled = selection.boxes.length === 0;
    say(`${grouped(selection.kept)} of ${counted(book.count, 'atom')} selected`);
  }

  addBox(box: Box): void {
    this.selection.boxes.push(box);
    this.select();
  }

  undo(): void {
    if (this.selection.boxes.pop()) this.select();
  }

  zoom(factor: number): void {
    this.view.time.zoom(factor);
    this.stage.redraw();
  }

  fit(): void {
    this.view.fit();
    this.stage.redraw();
  }

  seek(seconds: number): void {
    if (!this.isAudible) return;
    this.cursor = seconds;
    if (this.player.position !== undefined) this.player.start(seconds, this.view.time.end);
    this.follow();
  }

  togglePlay(): void {
    if (!this.isAudible) return;
    const { start, end } = this.view.time;
    const { position } = this.player;
    const { cursor = start } = this;
    if (position !== undefined) {
      this.cursor = position;
      this.player.stop();
    } else {
      try {
        this.player.start(cursor >= start && cursor < end ? cursor : start, end);
      } catch {
        say(`This browser cannot play sound at ${hertz(this.book.sampleRate)}. Save it as WAV.`);
      }
    }
    this.follow();
  }

  async save(): Promise<void> {
    const { book, selection } = this;
    if (selection.shownChannels.length === 0) return say('Switch a channel on, to save it.');
    const button = byId<HTMLButtonElement>('save');
    const name = `${book.title.replace(/\.\w{1,5}$/, '')}-atoms.wav`;
    button.disabled = true;
    try {
      const wav = await wavOf(book, selection, (share) =>
        say(`Saving: ${Math.floor(10 * share) * 10} %`),
      );
      const href = URL.createObjectURL(wav);
      Object.assign(html('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
      const rate = Math.round(book.sampleRate);
      say(
        `Saved ${name}${rate === book.sampleRate ? '' : `, with its rate rounded to ${hertz(rate)}`}`,
      );
    } catch (error) {
      say(`The sound could not be saved: ${(error as Error).message}`);
    } finally {
      button.disabled = false;
    }
  }

  /** Keeps the cursor, the clock and the button in step with the player. */
  private follow(): void {
    cancelAnimationFrame(this.animation);
    const { position } = this.player;
    const isPlaying = position !== undefined;
    const tenths = Math.floor(10 * (position ?? this.cursor ?? 0));
    this.stage.showCursor(position ?? this.cursor);
    byId('clock').textContent =
      `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
    byId('play').classList.toggle('playing', isPlaying);
    // Rewriting the label under a pressed pointer would swallow the click.
    const label = isPlaying ? 'Pause' : 'Play';
    if (byId('play-label').textContent !== label) byId('play-label').textContent = label;
    if (isPlaying) this.animation = requestAnimationFrame(() => this.follow());
  }
}
