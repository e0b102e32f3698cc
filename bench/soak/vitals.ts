import { setTimeout as sleep } from 'node:timers/promises'
import type { ServerProcess } from '@/bench/server-process'
import { TOKENS, type Site } from './site'

const MB = 1e6
const READINGS = 8
const READING_GAP_MS = 200

/** Of all the servers together, between audiences. */
export interface Vitals {
  retainedMb: number
  residentMb: number
  sockets: number
  timers: number
}

/** Code is still being compiled late in a run, and the system takes freed memory back lazily. */
const ALLOWED_GROWTH: Vitals = { retainedMb: 1, residentMb: 40, sockets: 0, timers: 0 }

export async function takeVitals(site: Site): Promise<Vitals> {
  const each = await Promise.all(site.servers.map((server) => vitalsOf(site, server)))
  const sum = (name: keyof Vitals): number => each.reduce((total, one) => total + one[name], 0)
  return {
    retainedMb: sum('retainedMb'),
    residentMb: sum('residentMb'),
    sockets: sum('sockets'),
    timers: sum('timers'),
  }
}

/** Says what has grown by more than it may. */
export function growthBetween(before: Vitals, after: Vitals, servers: number): string[] {
  const names = Object.keys(ALLOWED_GROWTH) as (keyof Vitals)[]
  const rounded = (value: number): number => Number(value.toFixed(2))
  return names
    .filter((name) => after[name] - before[name] > ALLOWED_GROWTH[name] * servers)
    .map((name) => `${name} grew from ${rounded(before[name])} to ${rounded(after[name])}`)
}

/** The least of several readings, since what is about to end has not leaked. */
async function vitalsOf(site: Site, server: ServerProcess): Promise<Vitals> {
  let [sockets, timers] = [Infinity, Infinity]
  for (let reading = 0; reading < READINGS; reading++) {
    await sleep(READING_GAP_MS)
    const metrics = await site.get(server.port, '/metrics', TOKENS.metrics)
    sockets = Math.min(sockets, activeIn(metrics, 'TCPSocketWrap'))
    timers = Math.min(timers, activeIn(metrics, 'Timeout'))
  }
  const { heapUsed, external, rss } = await server.memory()
  return { retainedMb: (heapUsed + external) / MB, residentMb: rss / MB, sockets, timers }
}

function activeIn(metrics: string, type: string): number {
  const count = new RegExp(`^nodejs_active_resources\\{type="${type}"\\} (\\d+)`, 'm').exec(metrics)
  if (!count) throw new Error(`The metrics have no count of ${type}`)
  return Number(count[1])
}
