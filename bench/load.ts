// One entrant's guests, in a process of their own so that none runs out of file descriptors.
import { setTimeout as sleep } from 'node:timers/promises'
import * as z from 'zod'
import { Audience } from './audience'
import {
  startGreetingWs,
  startKupol,
  startPlainWs,
  startSocketIo,
  type Contender,
} from './contenders'
import { BURST, ENTRANTS, restMs, TRIALS, type Entrant, type Trial } from './trials'

const MESSAGE_BYTES = 200
const MESSAGE = `${'{"type":"Tick","text":"'.padEnd(MESSAGE_BYTES - 2, 'x')}"}`

const Arguments = z.tuple([z.enum(ENTRANTS), z.coerce.number(), z.string()])
const [entrant, guests, scratch] = Arguments.parse(process.argv.slice(2))

const STARTERS: Record<Entrant, () => Promise<Contender>> = {
  'kupol-plain': () => startKupol(scratch, 'plain'),
  'kupol-show': () => startKupol(scratch, 'show'),
  ws: startPlainWs,
  'socket.io': startSocketIo,
  'greeting-ws': startGreetingWs,
}

const contender = await STARTERS[entrant]()
const audience = new Audience(contender)

// Memory is what the first crowd adds to a server that has had none.
const empty = await contender.server.memory()
await audience.join(guests)
await sleep(restMs(guests))
const full = await contender.server.memory()
const retained = ({ heapUsed, external }: NodeJS.MemoryUsage): number => heapUsed + external

let asked = 0

/** Kupol gets a new question each round, so that every answer is a new row in its database. */
async function answer(): Promise<number> {
  const request = { type: 'AnswerRequest', question: `q${++asked}`, value: 'yes' }
  if (!contender.ask) return audience.allSend(JSON.stringify(request), JSON.stringify(request))
  await contender.ask(request.question)
  await sleep(restMs(guests))
  const counted = { ...request, type: 'AnswerResponse', error: '' }
  return audience.allSend(JSON.stringify(request), JSON.stringify(counted))
}

const RUNNERS: Record<Trial, () => Promise<number> | number> = {
  retainedBytes: () => (retained(full) - retained(empty)) / guests,
  residentBytes: () => (full.rss - empty.rss) / guests,
  burstMs: () => audience.broadcast(MESSAGE, BURST),
  singleMs: () => audience.broadcast(MESSAGE, 1),
  answerMs: answer,
  joinMs: () => audience.leave().then(() => audience.join(guests)),
}

async function run(trial: unknown): Promise<void> {
  process.send?.(await RUNNERS[z.enum(TRIALS).parse(trial)]())
}

process.on('message', (trial) => void run(trial))
process.on('disconnect', () => void audience.dispose().then(() => process.exit()))
process.send?.('ready')
