// NDI listens on every address, so scripts/bench.js starts this in a network namespace.
import { spawn, type ChildProcess } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { networkInterfaces, tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Page } from '@playwright/test'
import * as z from 'zod'
import { Audience } from '@/bench/audience'
import { beside, openBenchPage } from '@/bench/browser'
import { startKupol } from '@/bench/contenders'
import { format, row } from '@/bench/report'

const GUESTS = 100
const ROUNDS = 5
const BROADCASTS_A_ROUND = 100
const GAP_MS = 37
const MESSAGE = JSON.stringify({ type: 'Note', text: 'x'.repeat(200) })

const runtime = z
  .string('Set KUPOL_TEST_NDI to the path of libndi')
  .parse(process.env.KUPOL_TEST_NDI)
if (Object.keys(networkInterfaces()).join() !== 'lo')
  throw new Error('This needs a network namespace')
const scratch = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? NaN

function startSender(): ChildProcess {
  const script = beside('../../e2e/support/ndi-sender.js')
  return spawn(process.execPath, [script, runtime, 'Bench', 'busy', '1280', '720'])
}

async function latencies(audience: Audience): Promise<number[]> {
  const times: number[] = []
  for (let sent = 0; sent < BROADCASTS_A_ROUND; sent++) {
    await sleep(GAP_MS)
    times.push(await audience.broadcast(MESSAGE, 1))
  }
  return times
}

async function measure(audience: Audience, page: Page, token: string): Promise<string> {
  const call = async (name: string): Promise<unknown> =>
    page.evaluate(`import('/bench/stream-page').then((page) => page.${name}('${token}'))`)
  const [quiet, streaming]: [number[], number[]] = [[], []]
  const [delivered, decoded]: [number[], number[]] = [[], []]
  for (let round = 0; round < ROUNDS; round++) {
    quiet.push(...(await latencies(audience)))
    await call('receive')
    await latencies(audience)
    delivered.push(z.number().parse(await call('stop')))
    await call('decode')
    streaming.push(...(await latencies(audience)))
    decoded.push(z.number().parse(await call('stop')))
  }

  function ratio(share: number): string {
    const [a, b] = [quantile(streaming, share), quantile(quiet, share)]
    return `${format(a / b, 2)}× (${format(a, 2)} ms, ${format(b, 2)} ms)`
  }
  return [
    row('A 720p NDI source at 30 frames a second', 'Target', 'Measured'),
    row('---', '---', '--:'),
    row('Frames a second delivered to the page', '30', format(quantile(delivered, 0.5), 1)),
    row('The same while the page also decodes them', '', format(quantile(decoded, 0.5), 1)),
    row(`A broadcast to ${GUESTS} guests, over none on show: median`, '≤ 2×', ratio(0.5)),
    row('The same, 95th percentile', '', ratio(0.95)),
  ].join('\n')
}

const kupol = await startKupol(scratch, 'plain', ['--ndi', runtime])
const audience = new Audience(kupol)
const sender = startSender()
const { page, close } = await openBenchPage(kupol.server.port)
try {
  await audience.join(GUESTS)
  console.log(await measure(audience, page, kupol.hostToken))
} finally {
  sender.kill('SIGKILL')
  await close()
  await audience.dispose()
}
