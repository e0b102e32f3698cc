import { execFileSync } from 'node:child_process'
import { randomBytes, randomUUID } from 'node:crypto'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as z from 'zod'
import { KNOWS_PLANS } from '@/lib/protocol/relay'
import { LeanSocket } from './lean-socket'
import { ServerProcess } from './server-process'

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url))
const KUPOL = beside('../../scripts/kupol.js')

/** A running server with a host connected, and how to be its guest. */
export interface Contender {
  server: ServerProcess
  host: LeanSocket
  joinGuest(): Promise<LeanSocket>
  /** The text that makes the host broadcast this JSON. */
  broadcast(json: string): string
  /** Opens a question with the option "yes". */
  ask?: (id: string) => Promise<void>
  /** Sends a `ShowRequest` with these fields, and throws if it is refused. */
  command?: (fields: object) => Promise<void>
}

export async function startPlainWs(): Promise<Contender> {
  const server = await ServerProcess.start(beside('./rivals/plain-ws.js'))
  async function join(path: string): Promise<LeanSocket> {
    const socket = new LeanSocket(server.port, path)
    await socket.next('ready')
    return socket
  }
  const host = await join('/host')
  return { server, host, joinGuest: () => join('/'), broadcast: (json) => json }
}

/** Guests greet it as they greet Kupol, and it answers without reading what they say. */
export async function startGreetingWs(): Promise<Contender> {
  const server = await ServerProcess.start(beside('./rivals/greeting-ws.js'))
  const joinGuest = (): Promise<LeanSocket> => joinKupol(server, guestGreeting('ABCDEF'))
  return { server, host: await joinGuest(), joinGuest, broadcast: (json) => json }
}

/** Speaks Socket.IO's wire format: 0 opens, 40 connects and 42 carries an event. */
export async function startSocketIo(): Promise<Contender> {
  const server = await ServerProcess.start(beside('./rivals/socket-io.js'))
  async function join(auth: object): Promise<LeanSocket> {
    const socket = new LeanSocket(server.port, '/socket.io/?EIO=4&transport=websocket')
    await socket.next('0')
    socket.send(`40${JSON.stringify(auth)}`)
    await socket.next('40')
    return socket
  }
  const host = await join({ host: true })
  const broadcast = (json: string): string => `42["m",${json}]`
  return { server, host, joinGuest: () => join({}), broadcast }
}

/** Returns its host token. Its client token is that with `-client` after it. */
export function addService(data: string, kind: 'plain' | 'show'): string {
  const hostToken = randomUUID()
  const tokens = ['--host-token', hostToken, '--client-token', `${hostToken}-client`]
  const add = ['service', 'add', hostToken, '--guests', ...(kind === 'show' ? ['--show'] : [])]
  execFileSync(process.execPath, [KUPOL, ...add, ...tokens, '--data', data])
  return hostToken
}

/** The real `kupol serve`, with its pages, its limits and its database. */
export async function startKupol(
  scratch: string,
  kind: 'plain' | 'show',
  flags: string[] = [],
): Promise<Contender & { hostToken: string; code: string; presenter: LeanSocket }> {
  const data = ['--data', resolve(scratch, kind)]
  const hostToken = addService(resolve(scratch, kind), kind)
  const address = ['--host', '127.0.0.1', '--port', '0']
  const serve = ['serve', ...address, ...data, '--log-level', 'warn']
  // A first start builds the town, and the memory that it later frees would hide the guests'.
  await (await ServerProcess.start(KUPOL, serve)).stop()
  const server = await ServerProcess.start(KUPOL, [...serve, ...flags])

  const host = await knock(server, { token: hostToken, knows: [KNOWS_PLANS] })
  const announcement: unknown = JSON.parse(await host.next('{"type":"server_code"'))
  const { code } = z.object({ code: z.string() }).parse(announcement)
  const joinGuest = (): Promise<LeanSocket> => joinKupol(server, guestGreeting(code))
  const presenter = await joinKupol(server, { token: `${hostToken}-client` })
  async function command(fields: object): Promise<void> {
    presenter.send(JSON.stringify({ type: 'ShowRequest', ...fields }))
    const reply = await presenter.next('{"type":"ShowResponse"')
    if (!reply.endsWith('"error":""}')) throw new Error(`A command was refused: ${reply}`)
  }
  function ask(id: string): Promise<void> {
    const options = ['yes', 'no'].map((option) => ({ id: option, label: option }))
    const question = { id, kind: 'choice', prompt: 'Well?', options }
    return command({ action: 'ask', question })
  }
  return {
    server,
    host,
    hostToken,
    code,
    presenter,
    joinGuest,
    ask,
    command,
    broadcast: (json) => json,
  }
}

function guestGreeting(code: string): object {
  return { token: code, name: 'Guest', device: randomBytes(16).toString('hex') }
}

async function joinKupol(server: ServerProcess, greeting: object): Promise<LeanSocket> {
  const socket = await knock(server, greeting)
  await socket.next('{"type":"server_authorized"')
  return socket
}

async function knock(server: ServerProcess, greeting: object): Promise<LeanSocket> {
  const socket = new LeanSocket(server.port, '/ws/')
  await socket.next('{"type":"server_connect"')
  socket.send(JSON.stringify(greeting))
  return socket
}
