import { HttpError, type Exchange } from './exchange'

export function readBytes({ request, response }: Exchange, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0

    function collect(chunk: Buffer): void {
      size += chunk.length
      if (size <= maxBytes) return void chunks.push(chunk)
      request.off('data', collect)
      response.setHeader('connection', 'close')
      reject(new HttpError(413, `The body is over the limit of ${maxBytes} bytes.`))
    }

    const cutShort = (): void => reject(new HttpError(400, 'The body was cut short.'))
    if (request.destroyed) cutShort()
    request.on('data', collect)
    request.on('end', () => resolve(Buffer.concat(chunks)))
    request.on('error', cutShort)
  })
}
