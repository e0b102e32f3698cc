import { RELAY_PATH } from '@/lib/protocol/relay'
import type { ConnectOptions, RelayConnection } from './api'
import { connect } from './browser'

export type PageConnection = Pick<RelayConnection, 'send' | 'close'>

/** Connects to the relay that served this page. */
export function connectPage(options: Omit<ConnectOptions, 'url'>): PageConnection {
  return connect({ ...options, url: `${location.origin.replace(/^http/, 'ws')}${RELAY_PATH}` })
}
