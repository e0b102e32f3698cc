import { fork, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import * as z from 'zod'
import { ENTRANTS, restMs, type Entrant, type Trial } from './trials'

/** In the order Kupol, the plain loop, Socket.IO, and for joining the loop with a greeting. */
export type ByContender = number[]
export type Measurements = Record<Trial, ByContender> & { guests: number }

const RELAYING: Entrant[] = ['kupol-plain', 'ws', 'socket.io']
const DIRECTING: Entrant[] = ['kupol-show', 'ws', 'socket.io']
const WARM_UP_ROUNDS = 2

export async function measure(guests: number, scratch: string): Promise<Measurements> {
  const loads = new Map<Entrant, ChildProcess>()
  for (const entrant of ENTRANTS) {
    const load = fork(new URL('./load.js', import.meta.url), [entrant, String(guests), scratch])
    load.on('exit', (code) => code && process.exit(code))
    await once(load, 'message')
    loads.set(entrant, load)
  }

  async function run(entrant: Entrant, trial: Trial): Promise<number> {
    const load = loads.get(entrant) as ChildProcess
    load.send(trial)
    const [result] = z.tuple([z.number()], z.unknown()).parse(await once(load, 'message'))
    return result
  }

  /** The entrants take turns in every round, because a machine's speed drifts within seconds. */
  async function medians(trial: Trial, entrants: Entrant[], rounds: number): Promise<ByContender> {
    const times = entrants.map((): number[] => [])
    for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
      for (const [at, entrant] of entrants.entries()) {
        await sleep(restMs(guests))
        const ms = await run(entrant, trial)
        if (round >= 0) times[at]?.push(ms)
      }
    }
    return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1] ?? NaN)
  }

  const weigh = (trial: Trial): Promise<ByContender> =>
    Promise.all(DIRECTING.map((entrant) => run(entrant, trial)))
  const isLarge = guests > 1000
  const measured = {
    guests,
    retainedBytes: await weigh('retainedBytes'),
    residentBytes: await weigh('residentBytes'),
    burstMs: await medians('burstMs', RELAYING, isLarge ? 3 : 11),
    singleMs: await medians('singleMs', RELAYING, isLarge ? 15 : 61),
    answerMs: await medians('answerMs', ['kupol-show', 'ws'], isLarge ? 11 : 31),
    joinMs: await medians('joinMs', [...DIRECTING, 'greeting-ws'], isLarge ? 9 : 15),
  }

  for (const load of loads.values()) {
    load.disconnect()
    await once(load, 'exit')
  }
  return measured
}
