// A `build` question against a `place` question, and what it sends the dome as the crowd grows.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Audience } from '../audience'
import { startKupol } from '../contenders'
import { format, row } from '../report'
import { meter, perform } from '../traffic'
import { spread } from '../traffic-script'
import { restMs } from '../trials'

const GUESTS = 1000
const CROWDS = [500, 5000]
const ROUNDS = { warmUp: 2, timed: 15 }
/** Long enough for the dome's proposals to have caught up. */
const SETTLE_MS = 3000
const REPLY = '{"type":"AnswerResponse"'

const PIECES = ['building', 'park', 'stop'].map((kind) => ({
  id: kind,
  label: kind,
  change: { kind },
}))
const QUESTIONS = {
  place: { id: 'q', kind: 'place', prompt: 'Where?' },
  build: { id: 'q', kind: 'build', prompt: 'Where?', pieces: PIECES, builds: 3 },
}

const data = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(data, { recursive: true, force: true }))
const kupol = await startKupol(data, 'show')
const audience = new Audience(kupol)
const command = async (action: string, fields = {}): Promise<void> =>
  kupol.command?.({ action, ...fields })
const answer = (value: object): object => ({ type: 'AnswerRequest', question: 'q', value })

/** A refusal is quicker than an answer that is stored, so only places that the town takes are used. */
async function acceptedPieces(): Promise<{ u: number; v: number }[]> {
  await command('ask', { question: QUESTIONS.build })
  const pieces = await Promise.all(
    audience.guests.map(async (guest, at) => {
      const value = { piece: PIECES[at % PIECES.length]?.id, u: spread(at, 2), v: spread(at, 3) }
      guest.send(JSON.stringify({ ...answer(value), type: 'PreviewRequest' }))
      const reply = await guest.next('{"type":"PreviewResponse"')
      return reply.includes('"error":""') ? [value] : []
    }),
  )
  return pieces.flat()
}

try {
  await audience.join(GUESTS)
  const pieces = await acceptedPieces()
  const pieceOf = (guest: number): { u: number; v: number } =>
    pieces[guest % pieces.length] ?? { u: 0, v: 0 }

  const times = { place: [] as number[], build: [] as number[] }
  for (let round = -ROUNDS.warmUp; round < ROUNDS.timed; round++) {
    for (const kind of ['place', 'build'] as const) {
      await command('ask', { question: QUESTIONS[kind] })
      await sleep(2 * restMs(GUESTS))
      const texts = audience.guests.map((_, guest) => {
        const { u, v } = pieceOf(guest)
        return JSON.stringify(answer(kind === 'place' ? { u, v } : pieceOf(guest)))
      })
      const ms = await audience.eachSend(texts, REPLY)
      if (round >= 0) times[kind].push(ms)
      await command('reset')
    }
  }
  await audience.leave()

  const crowds = []
  for (const size of CROWDS) {
    await audience.join(size - audience.guests.length)
    await sleep(SETTLE_MS)
    const dome = meter(kupol.host)
    await perform({ messages: (guest) => [answer(pieceOf(guest))] }, audience.guests)
    await sleep(SETTLE_MS)
    const [bytes, closing] = [dome.bytes, performance.now()]
    await command('close')
    crowds.push({ bytes, closeMs: performance.now() - closing })
    await command('reset')
  }

  const median = (list: number[]): number => list.sort((a, b) => a - b)[list.length >> 1] ?? NaN
  const line = (
    label: string,
    [a = NaN, b = NaN]: number[],
    unit: string,
    target: string,
  ): string =>
    row(
      label,
      ...[a, b].map((value) => `${format(value, 1)} ${unit}`),
      `${format(b / a, 2)}×`,
      target,
    )
  const rule = row('---', '--:', '--:', '--:', '---')
  const lines = [
    row(`${format(GUESTS)} guests`, '`place`', '`build`', 'Ratio', 'Target'),
    rule,
    line(
      'All answers stored and acknowledged',
      [median(times.place), median(times.build)],
      'ms',
      '≤ 1.5×',
    ),
    '',
    row('A `build` question', ...CROWDS.map((size) => `${format(size)} guests`), 'Ratio', 'Target'),
    rule,
    line(
      'Sent to the dome while it is open',
      crowds.map(({ bytes }) => bytes / 1000),
      'KB',
      '≤ 2×',
    ),
    line(
      'Closing it',
      crowds.map(({ closeMs }) => closeMs),
      'ms',
      '',
    ),
  ]
  console.log(lines.join('\n'))
} finally {
  await audience.dispose()
}
