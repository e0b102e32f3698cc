import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import {
  BufferTarget,
  EncodedPacket,
  EncodedVideoPacketSource,
  Mp4OutputFormat,
  Output,
  WebMOutputFormat,
} from 'mediabunny'
import { sharp } from '@/lib/city/raster/sharp'

export function writeMedia(dataRoot, name, bytes) {
  const path = join(dataRoot, 'media', name)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, bytes)
  return path
}

export const plainPicture = (background = '#c33', width = 60, height = 40) =>
  sharp({ create: { width, height, channels: 3, background } })

/** Silence, in 8 bits at 8 kHz. */
export function wav(seconds) {
  const bytes = Buffer.alloc(44 + 8000 * seconds, 128)
  bytes.write('RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0@\x1f\0\0@\x1f\0\0\x01\0\x08\0data', 'latin1')
  bytes.writeUInt32LE(bytes.length - 8, 4)
  bytes.writeUInt32LE(bytes.length - 44, 40)
  return bytes
}

/** Two seconds in a true container. Its frames are not pictures, since the server decodes none. */
export async function film({ webm = false, fastStart = 'in-memory', rotation = 0 } = {}) {
  const format = webm ? new WebMOutputFormat() : new Mp4OutputFormat({ fastStart })
  const output = new Output({ format, target: new BufferTarget() })
  const source = new EncodedVideoPacketSource('vp9')
  output.addVideoTrack(source, { rotation })
  await output.start()
  const decoderConfig = { codec: 'vp09.00.10.08', codedWidth: 64, codedHeight: 32 }
  for (const second of [0, 1]) {
    await source.add(new EncodedPacket(new Uint8Array(2000), 'key', second, 1), { decoderConfig })
  }
  await output.finalize()
  return Buffer.from(output.target.buffer)
}
