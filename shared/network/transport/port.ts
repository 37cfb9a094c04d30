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

  /** The frames leave in one system call. */
  send(envelopes: readonly Envelope[]): void {
    if (!this.isOpen || envelopes.length === 0) return;
    this.socket.cork();
    try {
      for (const envelope of envelopes) this.webSocket.send(encodeEnvelope(envelope));
    } finally {
      this.socket.uncork();
    }
  }

  /** `onError` gets what decoding or `onEnvelope` throws. Frames that arrive after `close` are ignored. */
  listen(onEnvelope: (envelope: Envelope, bytes: number) => void, onError: (error: unknown) => void): void {
    this.webSocket.on('message', (data: Buffer, isBinary) => {
      if (!this.isOpen) return;
      try {
        if (!isBinary) throw new ProtocolError('A text frame arrived. Each frame is one binary ecsi.v1.Envelope.');
        onEnvelope(decodeEnvelope(data), data.length);
      } catch (error) {
        onError(error);
      }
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
