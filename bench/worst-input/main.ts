// How long answers take while someone sends the worst that the limits allow, over a quiet room.
import { fork } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { addService, startKupol } from '../contenders'
import type { LeanSocket } from '../lean-socket'
import { format, row } from '../report'
import { INPUTS, type Target } from './inputs'

const VOTERS = 100
const GAP_MS = 10
const [WARM_UP_MS, QUIET_MS, LOUD_MS] = [2000, 4000, 10_000]
const TARGET = 2
const SENDER = fileURLToPath(new URL('./sender.js', import.meta.url))

/** Answers go out on time whether or not the last is back, so a stall counts for all that it holds up. */
async function vote(voters: LeanSocket[], forMs: number): Promise<number[]> {
  const waits: number[] = []
  const sentAt = voters.map((voter) => {
    const unanswered: number[] = []
    voter.onText = (bytes, start, end) => {
      const text = bytes.toString('latin1', start, end)
      if (!text.startsWith('{"type":"AnswerResponse"')) return
      if (!text.endsWith('"error":""}')) throw new Error(`An answer was refused: ${text}`)
      waits.push(performance.now() - (unanswered.shift() ?? NaN))
    }
    return unanswered
  })
  const count = forMs / GAP_MS
  for (let sent = 0; sent < count; sent++) {
    const value = Math.floor(sent / VOTERS) % 2 ? 'yes' : 'no'
    sentAt[sent % VOTERS]?.push(performance.now())
    voters[sent % VOTERS]?.send(JSON.stringify({ type: 'AnswerRequest', question: 'q', value }))
    await sleep(GAP_MS)
  }
  for (let tries = 0; waits.length < count; tries++) {
    if (tries > 600) throw new Error(`${count - waits.length} answers got no reply`)
    await sleep(100)
  }
  return waits
}

async function measure(
  input: string,
  scratch: string,
): Promise<{ quiet: number[]; loud: number[] }> {
  const data = join(scratch, 'show')
  const plainHostToken = addService(data, 'plain')
  const kupol = await startKupol(scratch, 'show')
  try {
    const { server, code, hostToken } = kupol
    const voters = await Promise.all(Array.from({ length: VOTERS }, () => kupol.joinGuest()))
    await kupol.ask?.('q')
    kupol.host.isDeaf = true
    await vote(voters, WARM_UP_MS)
    const quiet = await vote(voters, QUIET_MS)

    const target: Target = {
      port: server.port,
      data,
      code,
      clientToken: `${hostToken}-client`,
      plainHostToken,
    }
    const sender = fork(SENDER, [input, JSON.stringify(target)])
    await once(sender, 'message')
    const loud = await vote(voters, LOUD_MS)
    if (sender.exitCode !== null) throw new Error(`The sender of "${input}" failed`)
    sender.kill('SIGKILL')
    for (const socket of [...voters, kupol.host, kupol.presenter]) socket.destroy()
    return { quiet, loud }
  } finally {
    await kupol.server.stop()
    rmSync(join(data, 'shows'), { recursive: true, force: true })
  }
}

const quantile = (waits: number[], share: number): number =>
  waits.toSorted((a, b) => a - b)[Math.floor(share * (waits.length - 1))] ?? NaN

const scratch = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
const wanted = new RegExp(process.argv[2] ?? '', 'i')

console.log(row('While this is sent', 'Quiet', `Median, ≤ ${TARGET}×`, '9 in 10', 'Longest'))
console.log(row('---', '--:', '--:', '--:', '--:'))
for (const input of Object.keys(INPUTS).filter((name) => wanted.test(name))) {
  const { quiet, loud } = await measure(input, scratch)
  const ratio = (share: number): string =>
    `${format(quantile(loud, share) / quantile(quiet, share), 2)}×`
  console.log(
    row(
      input,
      `${format(quantile(quiet, 0.5), 2)} ms`,
      ratio(0.5),
      ratio(0.9),
      `${format(quantile(loud, 1))} ms`,
    ),
  )
}
