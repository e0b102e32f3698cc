// The costliest things that the limits let anyone send. Each goes on until its process is ended.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdir, writeFile } from 'node:fs/promises'
import type { IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { WebSocket } from 'ws'
import * as z from 'zod'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'

export const Target = z.object({
  port: z.int(),
  data: z.string(),
  code: z.string(),
  clientToken: z.string(),
  /** Of a service without a show, which has no host yet. */
  plainHostToken: z.string(),
})
export type Target = z.infer<typeof Target>

const { guestMessageBytes, trustedMessageBytes, containers, directedValues } = DEFAULT_LIMITS
const [TEXT, PING] = [0x1, 0x9]
const MASK = Buffer.from([1, 2, 3, 4])

/** With a real mask, since a server has less to do for a mask of zeros. */
function frameOf(text: string, opcode = TEXT): Buffer {
  const payload = Buffer.from(text).map((byte, at) => byte ^ (MASK[at % 4] ?? 0))
  const isShort = payload.length < 126
  const head = Buffer.alloc(isShort ? 2 : 10)
  head.writeUInt16BE(((0x80 | opcode) << 8) | 0x80 | (isShort ? payload.length : 127))
  if (!isShort) head.writeUIntBE(payload.length, 4, 6)
  return Buffer.concat([head, MASK, payload])
}

/** `start` and `end` around as many of `item` as fit. */
function filled(bytes: number, start: string, item: string, end: string): string {
  return start + item.repeat(Math.floor((bytes - start.length - end.length) / item.length)) + end
}

interface Entered {
  ws: WebSocket
  stream: Socket
  /** A host's `server_code` message. */
  code: Promise<string>
}

async function enter({ port }: Target, greeting: object): Promise<Entered> {
  const ws = new WebSocket(`ws://127.0.0.1:${port}/ws/`)
  const upgraded = once(ws, 'upgrade') as Promise<[IncomingMessage]>
  await once(ws, 'open')
  const heard = (type: string): Promise<string> =>
    new Promise((resolve) => {
      const check = (data: Buffer): void => {
        if (!data.includes(type)) return
        ws.off('message', check)
        resolve(String(data))
      }
      ws.on('message', check)
    })
  const [authorized, code] = [heard('server_authorized'), heard('server_code')]
  ws.send(JSON.stringify(greeting))
  await authorized
  return { ws, stream: (await upgraded)[0].socket, code }
}

/** As fast as the server reads, but no more often than `gapMs`. A server that hangs up fails the run. */
async function flood(target: Target, token: string, bytes: Buffer, gapMs = 0): Promise<never> {
  const { stream } = await enter(target, { token })
  for (;;) {
    const written = new Promise((resolve, reject) =>
      stream.write(bytes, (error) => (error ? reject(error) : resolve(null))),
    )
    await Promise.all([written, sleep(gapMs)])
  }
}

const fromGuests =
  (bytes: () => Buffer, gapMs: number, guests = 10) =>
  (target: Target) => {
    const sent = bytes()
    return Promise.all(
      Array.from({ length: guests }, () => flood(target, target.code, sent, gapMs)),
    )
  }
const fromClient = (bytes: () => Buffer) => (target: Target) =>
  flood(target, target.clientToken, bytes())
const repeated = (frame: Buffer): Buffer => Buffer.alloc(frame.length * 10_000, frame)

/** Returns the reply's ETag. */
async function request({ port }: Target, path: string, init?: RequestInit): Promise<string | null> {
  const response = await fetch(`http://127.0.0.1:${port}${path}`, init)
  await response.arrayBuffer()
  if (!response.ok && response.status !== 422) throw new Error(`${path} gave ${response.status}`)
  return response.headers.get('etag')
}

const fetching = (path: (target: Target) => string) => async (target: Target) => {
  const again = async (): Promise<never> => {
    for (;;) await request(target, path(target))
  }
  await Promise.all(Array.from({ length: 40 }, again))
}

const saveShow = (scenes: () => object[]) => async (target: Target) => {
  const rest = JSON.stringify({ scenes: scenes() }).slice(1)
  for (let etag: string | null = null, version = 0; ; version++) {
    const condition: HeadersInit = etag ? { 'if-match': etag } : { 'if-none-match': '*' }
    etag = await request(target, '/api/shows/large', {
      method: 'PUT',
      headers: { authorization: `Bearer ${target.clientToken}`, ...condition },
      body: `{"format":1,"title":"Version ${version}",${rest}`,
    })
  }
}

const ANSWER = '{"type":"AnswerRequest","question":"q","value":'
const LAYERS = '{"type":"LayerRequest","layers":['

export const INPUTS: Record<string, (target: Target) => Promise<unknown>> = {
  'Ten guests: answers of 130,000 zeros': fromGuests(
    () => frameOf(filled(guestMessageBytes, `${ANSWER}[`, '0,', '0]}')),
    50,
  ),
  'Ten guests: answers of 256 KiB of escapes': fromGuests(
    () => frameOf(filled(guestMessageBytes, `${ANSWER}"`, 'a\\"', '"}')),
    50,
  ),
  'Ten guests: posts of 256 KiB, for the word filter': fromGuests(
    () =>
      frameOf(
        filled(guestMessageBytes, '{"type":"PostRequest","key":"k","text":"fuck ', '*1 ', '"}'),
      ),
    50,
  ),
  'Forty guests: posts of piled-up marks': fromGuests(
    () =>
      frameOf(
        JSON.stringify({
          type: 'PostRequest',
          key: 'k',
          text: `fuck ${`a${'\u0301'.repeat(8)}`.repeat(160)}`,
        }),
      ),
    50,
    40,
  ),
  'Ten guests: empty messages without pause': fromGuests(() => repeated(frameOf('{}')), 0),
  'Ten guests: pings without pause': fromGuests(() => repeated(frameOf('', PING)), 0),
  async 'A guest: joining under new names without pause'(target) {
    for (;;) {
      const name = randomBytes(20).toString('hex')
      const { ws } = await enter(target, { token: target.code, name, device: name })
      ws.terminate()
    }
  },
  'Forty guests: loading the page without pause': fetching(({ code }) => `/j/${code}`),
  async 'Ten guests of another service: 256 KiB of objects'(target) {
    const host = await enter(target, { token: target.plainHostToken })
    const { code } = z.object({ code: z.string() }).parse(JSON.parse(await host.code))
    return fromGuests(
      () => frameOf(filled(guestMessageBytes, '{"a":[', '{},', '0]}')),
      9,
    )({ ...target, code })
  },
  'A client: 32 MiB in 2,000,000 objects': fromClient(() =>
    frameOf(filled(trustedMessageBytes, `{"a":[${'{},'.repeat(containers - 2)}`, '0,', '0]}')),
  ),
  'A client: `base64` layers of 32 MiB': fromClient(() =>
    Buffer.concat(
      ['AAAA', 'BBBB'].map((item) =>
        frameOf(
          filled(
            trustedMessageBytes,
            `${LAYERS}{"type":"base64","id":"a","base64":"`,
            item,
            '"}]}',
          ),
        ),
      ),
    ),
  ),
  'A client: 1,000 layers in 20,000 values': fromClient(() => {
    const spare = Array.from({ length: directedValues / 1000 - 5 }, (_, at) => `"x${at}":0`)
    const layer = `{"type":"color","id":"a","color":"#123456",${spare.join()}}`
    return frameOf(
      `{"type":"LayerRequest","flush":false,"layers":[${Array(1000).fill(layer).join()}]}`,
    )
  }),
  'A client: commands without pause': fromClient(() =>
    repeated(frameOf('{"type":"ShowRequest","action":"blackout","on":false}')),
  ),
  'A client: saving 20,000 empty scenes': saveShow(() =>
    Array.from({ length: 20_000 }, () => ({})),
  ),
  'A client: saving a show with a 15 MB layer': saveShow(() => {
    const layers = [{ type: 'base64', id: 'a', base64: 'AAAA'.repeat(3_750_000) }]
    return [{ id: 'a', title: 'A', cues: [{ type: 'LayerRequest', layers }] }]
  }),
  async 'A 10 MB GeoJSON saved in `shows/` every second'({ data }) {
    const text = filled(
      10_000_000,
      '{"type":"MultiPoint","coordinates":[',
      '[13.19,55.7],',
      '[0,0]]}',
    )
    await mkdir(join(data, 'shows'), { recursive: true })
    for (;;) await Promise.all([writeFile(join(data, 'shows', 'points.json'), text), sleep(1000)])
  },
}
