// NDI is received in a process of its own, where neither its work nor a crash can touch the relay.
import { constants, setPriority } from 'node:os'
import { setTimeout } from 'node:timers/promises'
import * as z from 'zod'
import { sharp } from '@/lib/city/raster/sharp'
import { NdiCommand } from '@/lib/links/ndi/ndi-link'
import { Receivers, type NdiPixels, type NdiReport } from '@/lib/links/ndi/receivers'
import { MAX_FRAME_WIDTH } from '@/lib/protocol/live'
import { errorMessage } from '@/lib/protocol/problem'

const SURVEY_MS = 100
const RECEIVE_MS = 4
const JPEG = { quality: 88, optimiseCoding: false } as const

const [extraAddresses, ...candidates] = z
  .tuple([z.string()], z.string())
  .parse(process.argv.slice(2))

function report(message: NdiReport): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()))
}

function encode({ bytes, width, height }: NdiPixels): Promise<Buffer> {
  const image = sharp(bytes, { raw: { width, height, channels: 4 } }).removeAlpha()
  // Its own pass, since scaling would weigh the colours by the byte that means nothing.
  if (width <= MAX_FRAME_WIDTH) return image.jpeg(JPEG).toBuffer()
  return image
    .raw()
    .toBuffer()
    .then((rgb) => sharp(rgb, { raw: { width, height, channels: 3 } }))
    .then((large) =>
      large.resize(MAX_FRAME_WIDTH, null, { kernel: 'linear' }).jpeg(JPEG).toBuffer(),
    )
}

async function receive(): Promise<void> {
  // On a busy computer, votes go before frames.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL)
  const { loadRuntime, receiverCalls } = await import('@/lib/links/ndi/library')
  const ndi = receiverCalls(loadRuntime(candidates))
  const receivers = new Receivers({ ndi, extraAddresses, encode, report })
  sharp.concurrency(1)

  process.on('message', (order) => {
    receivers.wanted = NdiCommand.parse(order).wanted
    receivers.survey()
  })
  setInterval(() => receivers.survey(), SURVEY_MS)
  for (;;) {
    receivers.receive()
    await setTimeout(receivers.isReceiving ? RECEIVE_MS : SURVEY_MS)
  }
}

// The runtime's own threads can hold up an ordinary exit.
const end = (): void => void process.kill(process.pid, 'SIGKILL')
process.on('disconnect', end)
receive().catch((error: unknown) => report({ failure: errorMessage(error) }).then(end))
