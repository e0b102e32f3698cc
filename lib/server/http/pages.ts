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
  checkServable(root, development)
  const { default: next } = await import('next')
  // Next listens for upgrades on the server that it is given, and would close the relay's.
  const decoy = new Server()
  const app = next({ dev: development, dir: root, httpServer: decoy, quiet: !development })
  await app.prepare()
  const handle = app.getRequestHandler()

  return {
    handle(request, response) {
      // It makes Next build a page anew, given a key that everyone who has the package can read.
      delete request.headers['x-prerender-revalidate']
      return handle(request, response)
    },
    upgrade(request, stream, head) {
      if (!development || !decoy.emit('upgrade', request, stream, head)) stream.destroy()
    },
    close: () => app.close(),
  }
}

function checkServable(root: string, development: boolean): void {
  const isClone = existsSync(join(root, 'app'))
  if (development) {
    // Next would write into the installed package, and find no pages to compile.
    if (!isClone) throw new UserError('--dev needs the sources, so it works only in a clone.')
  } else if (!existsSync(join(root, '.next', 'BUILD_ID'))) {
    const remedy = isClone ? 'Run "npm start" or "npm run build"' : 'Install Kupol again'
    throw new UserError(`The pages have not been built. ${remedy}.`)
  }
}
