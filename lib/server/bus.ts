import { EventEmitter } from 'node:events'

/** Passes bytes to whoever listens just now, on any server of an installation. Nothing is kept. */
export interface Bus {
  publish(channel: string, bytes: Buffer): void
  /** Returns the function that stops it. */
  subscribe(channel: string, listener: (bytes: Buffer) => void): () => void
}

export function localBus(): Bus {
  const events = new EventEmitter().setMaxListeners(0)
  return {
    publish: (channel, bytes) => void events.emit(channel, bytes),
    subscribe(channel, listener) {
      events.on(channel, listener)
      return () => events.off(channel, listener)
    },
  }
}
