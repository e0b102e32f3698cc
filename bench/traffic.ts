// The bytes that the dome and one phone receive over the same show, with a small and a large crowd.
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { Audience } from './audience'
import { startKupol } from './contenders'
import type { LeanSocket } from './lean-socket'
import { format, row } from './report'
import { ACTS, type Act } from './traffic-script'

const [SMALL, LARGE] = [500, 5000]
const ACT_MS = 6000
const PAUSE_MS = 1500
const SLICE_MS = 20
/** Longer than the gap between two states on a phone in the large crowd. */
const SETTLE_MS = 6000
const STORED = '"error":""}'

interface Traffic {
  arrivals: number
  dome: number
  phone: number
}

export async function trafficTable(scratch: string): Promise<string> {
  const small = await measureTraffic(SMALL, scratch)
  const large = await measureTraffic(LARGE, scratch)
  const line = (label: string, target: string, field: keyof Traffic): string => {
    const sizes = [small, large].map((traffic) => `${format(traffic[field] / 1000, 1)} KB`)
    return row(label, ...sizes, `${format(large[field] / small[field], 2)}×`, target)
  }
  return [
    row('Received', `${format(SMALL)} guests`, `${format(LARGE)} guests`, 'Ratio', 'Target'),
    row('---', '--:', '--:', '--:', '---'),
    line('The dome, during the show', '≤ 2×', 'dome'),
    line('One phone, during the show', '≤ 2×', 'phone'),
    line('The dome, while guests arrive', '', 'arrivals'),
  ].join('\n')
}

async function measureTraffic(size: number, scratch: string): Promise<Traffic> {
  const kupol = await startKupol(join(scratch, `traffic-${size}`), 'show')
  const audience = new Audience(kupol)
  try {
    await kupol.command?.({ action: 'configure', settings: { approval: false } })
    const arrivals = meter(kupol.host)
    await audience.join(size)
    await sleep(SETTLE_MS)

    const dome = meter(kupol.host)
    const phones = audience.guests.map(meter)
    let sent = 0
    for (const act of ACTS) {
      if (act.question) await kupol.command?.({ action: 'ask', question: act.question })
      sent += await perform(act, audience.guests)
      await sleep(PAUSE_MS)
      await kupol.command?.({ action: act.question ? 'close' : 'dismiss' })
      await sleep(PAUSE_MS)
    }
    await sleep(SETTLE_MS)

    const stored = phones.reduce((sum, phone) => sum + phone.acknowledgements, 0)
    if (stored !== sent) throw new Error(`Only ${stored} of ${sent} answers and posts were stored`)
    return { arrivals: arrivals.bytes, dome: dome.bytes, phone: phones[0]?.bytes ?? NaN }
  } finally {
    await audience.dispose()
  }
}

/** The guests take part one after another, evenly over the act. Returns the replies to expect. */
export async function perform(act: Act, guests: LeanSocket[]): Promise<number> {
  const started = performance.now()
  let replies = 0
  for (const [at, guest] of guests.entries()) {
    while (performance.now() - started < (at / guests.length) * ACT_MS) await sleep(SLICE_MS)
    for (const text of act.messages(at).map((message) => JSON.stringify(message))) {
      guest.send(text)
      if (!text.includes('ReactionRequest')) replies++
    }
  }
  return replies
}

/** Counts from now on, in the place of any earlier meter on the socket. */
export function meter(socket: LeanSocket): { bytes: number; acknowledgements: number } {
  const heard = { bytes: 0, acknowledgements: 0 }
  socket.onText = (bytes, start, end) => {
    heard.bytes += end - start
    if (bytes.toString('latin1', end - STORED.length, end) === STORED) heard.acknowledgements++
  }
  return heard
}
