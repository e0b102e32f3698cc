import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { Command } from 'commander'
import pino from 'pino'
import { expect, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { parseFlags } from '@/lib/cli/flags'
import { LinkFlags, linkOptions } from '@/lib/cli/link-flags'
import { LinkManager } from '@/lib/server/links/links'
import { startShow } from '@/lib/server/testing/test-hub'
import { FLOW_TEXTURE } from '@/lib/twin/raster-layer'

const PLAIN = { latitude: 45, longitude: 0, widthM: 800, heightM: 600 }
const RASTERS = ['noise', FLOW_TEXTURE, 'Maps/Flood.png']

export function linkFlags(args) {
  const command = new Command().exitOverride()
  for (const option of linkOptions()) command.addOption(option)
  return parseFlags(LinkFlags, command.parse(args, { from: 'user' }).opts())
}

/** A show, as `startShow` gives it, on a hub with the links that these flags ask for. */
export async function startLinks(
  args,
  { show, city = { manifest: PLAIN }, tuning, ...options } = {},
) {
  const byServer = new Map()
  const faults = []
  function linksOf(server) {
    const context = {
      host: '127.0.0.1',
      packageRoot: fileURLToPath(new URL('../../../..', import.meta.url)),
      log: pino({ level: 'error' }, { write: (line) => faults.push(line) }),
      hub: () => server.hub,
      city: () => city,
      rasters: async () => RASTERS.map((name) => ({ name, kind: 'image' })),
      publicOrigin: () => 'http://kupol.test',
    }
    if (!byServer.has(server))
      byServer.set(server, new LinkManager({ ...linkFlags(args), ...tuning }, context))
    return byServer.get(server)
  }
  const venue = await startShow(show, {
    ...options,
    plugins: (context, server) => linksOf(server).plugins(context),
    sockets: (server) => linksOf(server).sockets,
    routes: (server) => linksOf(server).routes(() => {}),
  })
  for (const links of byServer.values()) await links.open()
  onTestFinished(() => {
    for (const links of byServer.values()) links.close()
    expect(faults).toEqual([])
  })
  const { origin } = venue.server

  /** The states that a service's dashboard shows. */
  async function states(service = 'show') {
    const headers = { authorization: `Bearer ${service}-client` }
    return (await (await fetch(`${origin}/api/links`, { headers })).json()).links
  }

  /** A page's live socket. With `isKeen`, it asks for the next item at once. */
  async function live(greeting, isKeen = true, node = venue.server) {
    const socket = new WebSocket(`${node.origin.replace('http', 'ws')}/live/`)
    const page = { socket, frames: [], news: [], closed: once(socket, 'close') }
    socket.on('message', (data, isBinary) => {
      const news = isBinary ? undefined : JSON.parse(String(data))
      if (isBinary) page.frames.push(String(data))
      else if (news.type !== 'beat') page.news.push(news)
      if (isKeen && (isBinary || news.type === 'traffic')) socket.send('next')
    })
    await once(socket, 'open')
    socket.send(
      typeof greeting === 'string' ? greeting : JSON.stringify({ token: 'show-host', ...greeting }),
    )
    return page
  }

  return { ...venue, states, live, state: async () => (await states())[0] }
}
