// One way to read bytes, whether they are in memory, in a file or still to come down a pipe.

export interface Request {
  offset: number;
  /** Fewer bytes than this come only at the end. A stream is not waited on for more. */
  least: number;
  most: number;
  /** No later request will start before this, so a stream can drop what does. */
  keepFrom: number;
}

export interface Input {
  /** Of a stream, undefined until its end has been seen. */
  readonly size: number | undefined;
  /** One call at a time. The bytes may be overwritten by the next. */
  read(request: Request): Promise<Uint8Array>;
}

export interface OpenInput extends Input {
  /** Does not wait for a source that has stalled, and never fails. */
  close(): Promise<void>;
}
