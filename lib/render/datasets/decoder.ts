import type { Decoded, DecodeReply, Decoding } from './decode.worker'

export type { Decoded, Decoding }

/** No texture that covers the map is finer. */
export const LARGEST_SIDE = 4096
export const FULL_COLOR: Decoding = { side: LARGEST_SIDE, raw: false }

let worker: Worker | undefined
let queue: Promise<unknown> = Promise.resolve()

/**
 * Decodes off the main thread, one image at a time, so that a stack of huge files is never in
 * memory at once. `name` is what an error calls the file.
 */
export async function decodeImage(file: Blob, name: string, decoding: Decoding): Promise<Decoded> {
  const turn = queue.then(() => ask(file, decoding))
  queue = turn
  const reply = await turn
  if ('problem' in reply) throw new Error(`${name} ${reply.problem}`)
  return reply
}

function ask(file: Blob, decoding: Decoding): Promise<DecodeReply> {
  return new Promise((resolve) => {
    worker ??= new Worker(new URL('./decode.worker.ts', import.meta.url), { type: 'module' })
    worker.onmessage = ({ data }: MessageEvent<DecodeReply>) => resolve(data)
    worker.onerror = () => {
      worker?.terminate()
      worker = undefined
      resolve({ problem: 'could not be decoded, because the decoder stopped' })
    }
    worker.postMessage([file, decoding])
  })
}
