// `kupol/client` in Node, which has no global WebSocket before version 22.
import { WebSocket as NodeSocket } from 'ws'
import type { ConnectOptions, RelayConnection } from './api'
import { Connection } from './connection'

export type * from './api'

/** Connects to a relay and stays connected, which keeps the process alive until it is closed. */
export function connect(options: ConnectOptions): RelayConnection {
  // It has all that `Connection` uses, but not the rest of the DOM's EventTarget.
  return new Connection({ ...options, WebSocket: NodeSocket as unknown as typeof WebSocket })
}
