import { randomUUID } from 'node:crypto';
import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { ProtocolError } from '../../errors.js';
import { decodeEnvelope, encodeEnvelope } from '../protocol/codec.js';
import type { Envelope } from '../protocol/messages.js';

/** How long the other end has to take the last frames and answer a close. */
const CLOSE_GRACE_MS = 1000;

/** A WebSocket that carries one envelope a frame. */
export class Port {
  private bytesRead = 0;
  private silentBeats = 0;

  constructor(
    readonly webSocket: WebSocket,
    private readonly socket: Socket,
  ) {}

  get isOpen(): boolean {
    return this.webSocket.readyState === this.webSocket.OPEN;
  }

  /** What was sent and has not left this process yet. */
  get queuedBytes(): number {
    return this.webSocket.bufferedAmount;
  }

  send(envelopes: readonly Envelope[]): void {
    if (this.isOpen) this.sendFrames(envelopes.map(encodeEnvelope));
  }

  /** The frames leave in one system call. */
  sendFrames(frames: readonly Uint8Array[]): void {
    if (!this.isOpen || frames.length === 0) return;
    this.socket.cork();
    try {
      for (const frame of frames) this.webSocket.send(frame);
    } finally {
      this.socket.uncork();
    }
  }

  listen(onEnvelope: (envelope: Envelope) => void, onError: (error: unknown) => void): void {
    this.listenToFrames((frame) => onEnvelope(decodeEnvelope(frame)), onError);
  }

  /** `onError` gets what `onFrame` throws. Frames that arrive after `close` are ignored. */
  listenToFrames(onFrame: (frame: Uint8Array) => void, onError: (error: unknown) => void): void {
    this.webSocket.on('message', (data: Buffer, isBinary) => {
      if (!this.isOpen) return;
      try {
        if (!isBinary) throw new ProtocolError('A text frame arrived. Each frame is one binary ecsi.v1.Envelope.');
        onFrame(data);
      } catch (error) {
        onError(error);
      }
    });
  }

  /** Resolves when the other end has read all that was sent so far. */
  caughtUp(): Promise<void> {
    const mark = randomUUID();
    return new Promise((resolve) => {
      const onPong = (data: Buffer): void => {
        if (String(data) !== mark) return;
        this.webSocket.off('pong', onPong);
        resolve();
      };
      if (this.isOpen) this.webSocket.on('pong', onPong).ping(mark);
    });
  }

  /**
   * Call it once a heartbeat. It returns the number of beats since a byte last arrived. Counting beats, and not
   * seconds, keeps a stall of this process from being blamed on the other end.
   */
  beat(): number {
    this.silentBeats = this.socket.bytesRead === this.bytesRead ? this.silentBeats + 1 : 0;
    this.bytesRead = this.socket.bytesRead;
    return this.silentBeats;
  }

  ping(): void {
    if (this.isOpen) this.webSocket.ping();
  }

  close(code = 1000): void {
    this.webSocket.close(code);
    setTimeout(() => this.webSocket.terminate(), CLOSE_GRACE_MS).unref();
  }
}
