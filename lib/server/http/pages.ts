import { existsSync } from 'node:fs'
import { Server, type IncomingMessage, type ServerResponse } from 'node:http'
import { join } from 'node:path'
import type { Duplex } from 'node:stream'
import { UserError } from '@/lib/protocol/problem'

export interface Pages {
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>
  /** Only development has sockets of its own, for reloading. */
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void
  close(): Promise<void>
}

/** Starts Next.js for the package in `root`, inside this process. */
export async function openPages(root: string, development: boolean): Promise<Pages> {
  if (!development && !existsSync(join(root, '.next', 'BUILD_ID'))) {
    throw new UserError('The pages have not been built. Run "npm start" or "npm run build".')
  }
  const { default: next } = await import('next')
  // Next listens for upgrades on the server that it is given, and would close the relay's.
  const decoy = new Server()
  const app = next({ dev: development, dir: root, httpServer: decoy, quiet: !development })
  await app.prepare()
  const handle = app.getRequestHandler()

  return {
    handle,
    upgrade(request, stream, head) {
      if (!development || !decoy.emit('upgrade', request, stream, head)) stream.destroy()
    },
    close: () => app.close(),
  }
}
