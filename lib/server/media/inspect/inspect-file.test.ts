import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { beforeEach, expect, it, vi } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { film, plainPicture, wav, writeMedia } from '@/lib/server/media/testing/sample-files'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { inspectFile } from './inspect-file'

// The reader of tracks logs each codec that it does not know.
beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))

async function inspect(name, bytes, folder = temporaryFolder()) {
  const path = writeMedia(folder, name, await bytes)
  const facts = await inspectFile({ path, copies: path })
  return { ...facts, copy: (rendition) => readFileSync(`${path}.${rendition}`) }
}

const latin1 = (text) => Buffer.from(text, 'latin1')
const cut = async (bytes) => (await bytes).subarray(0, Math.floor(0.8 * (await bytes).length))
const codedAs = async (tag) => latin1((await film()).toString('latin1').replaceAll('vp09', tag))
const noise = (width, height) =>
  sharp(
    Buffer.from(Uint8Array.from({ length: 3 * width * height }, (_, at) => (at * at) % 65_521)),
    { raw: { width, height, channels: 3 } },
  )
/** 40 frames of 1,152 samples at 32 kHz. */
const mp3 = () => latin1('\xff\xfb\x18\xc0'.padEnd(144, '\0').repeat(40))
/** A first page that gives 8 kHz, and a last that ends at sample 20,000. */
const oggFlac = () =>
  latin1(
    'OggS\0\x02'.padEnd(26, '\0') +
      '\x01\x33' +
      ('\x7fFLAC\x01\0\0\x01fLaC\0\0\0\x22'.padEnd(27, '\0') + '\x01\xf4').padEnd(51, '\0') +
      'OggS\0\x04\x20\x4e'.padEnd(26, '\0') +
      '\x01\x64'.padEnd(102, '\0'),
  )
const SVG =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 2"><script>alert(1)</script></svg>'

it.each([
  [
    'a.JPG',
    () => plainPicture().jpeg().toBuffer(),
    { type: 'image/jpeg', width: 60, height: 40, note: undefined },
  ],
  [
    'turned.jpg',
    () => plainPicture().withMetadata({ orientation: 6 }).jpeg().toBuffer(),
    { width: 40, height: 60 },
  ],
  [
    'really-png.jpg',
    () => plainPicture().png().toBuffer(),
    { type: 'image/png', note: expect.stringContaining('a PNG') },
  ],
  ['scan.tif', () => plainPicture().tiff().toBuffer(), { type: 'image/jpeg', isConverted: true }],
  ['logo.svg', () => SVG, { type: 'image/png', isConverted: true, width: 2048, height: 64 }],
  [
    'a.mp4',
    film,
    { kind: 'film', type: 'video/mp4', width: 64, height: 32, seconds: 2, note: undefined },
  ],
  ['upright.mov', () => film({ rotation: 90 }), { width: 32, height: 64 }],
  [
    'late.mp4',
    () => film({ fastStart: false }),
    { note: expect.stringContaining('index is at the end') },
  ],
  ['a.webm', () => film({ webm: true }), { kind: 'film', type: 'video/webm' }],
  ['a.wav', () => wav(3), { kind: 'sound', type: 'audio/wav', seconds: 3 }],
  ['a.oga', oggFlac, { kind: 'sound', type: 'audio/ogg', seconds: 2.5 }],
  ['a.mp3', mp3, { kind: 'sound', type: 'audio/mpeg', seconds: 1.44 }],
  [
    'a.srt',
    () => Buffer.from('\ufeff1\r\n00:00:01,000 --> 00:00:02,500\r\nHej', 'utf16le'),
    { kind: 'captions', seconds: 2.5 },
  ],
])('knows %s by its content', async (name, bytes, facts) => {
  const found = await inspect(name, bytes())
  expect(found.problem).toBeUndefined()
  expect(found).toMatchObject(facts)
})

it.each([
  ['empty.png', () => '', 'picture', 'empty'],
  ['reserved.mp4', () => Buffer.alloc(9000), 'film', 'zeros'],
  ['page.jpg', () => '<!DOCTYPE html><svg></svg>', 'picture', 'web page'],
  ['cut.jpg', () => cut(noise(80, 80).jpeg().toBuffer()), 'picture', 'cut short'],
  ['cut.png', () => cut(noise(80, 80).png().toBuffer()), 'picture', 'cut short'],
  ['iphone.jpg', () => latin1('\0\0\0\x18ftypheic\0\0\0\0mif1heic'), 'picture', 'HEIC photo.*JPEG'],
  ['cut.mp4', () => cut(film()), 'film', 'cut short'],
  ['cut.webm', () => cut(film({ webm: true })), 'film', 'cut short'],
  [
    'unfinished.mp4',
    () => latin1('\0\0\0\x10ftypisom\0\0\0\0\0\0\0\0mdat....'),
    'film',
    'no index',
  ],
  ['hevc.mp4', () => codedAs('hvc1'), 'film', 'HEVC.*H.264'],
  ['prores.mov', () => codedAs('apch'), 'film', 'ProRes'],
  ['hap.mov', () => codedAs('HapY'), 'film', 'HAP'],
  ['old.avi', () => 'RIFF....AVI LIST', 'film', 'an AVI'],
  ['cut.wav', () => cut(wav(1)), 'sound', 'cut short'],
  ['cut.oga', () => cut(oggFlac()), 'sound', 'cut short'],
  ['adpcm.wav', () => wav(1).fill(2, 20, 21), 'sound', 'compressed WAV'],
  ['notes.vtt', () => 'Hello', 'captions', 'no captions'],
  ['notes.txt', () => 'Hello', undefined, 'not a picture'],
])('says why %s cannot be used', async (name, bytes, kind, problem) => {
  expect(await inspect(name, bytes())).toMatchObject({
    kind,
    problem: expect.stringMatching(problem),
  })
})

it('converts a picture for print to the colours of a screen', async () => {
  const { copy } = await inspect(
    'a.jpg',
    plainPicture('#c33').toColourspace('cmyk').jpeg().toBuffer(),
  )
  const { data, info } = await sharp(copy('whole')).raw().toBuffer({ resolveWithObject: true })
  expect(info.channels).toBe(3)
  for (const [at, value] of [0xcc, 0x33, 0x33].entries())
    expect(Math.abs(data[at] - value)).toBeLessThan(20)
})

it('keeps the copies for phones small, even of noise, and without what the camera noted', async () => {
  const { copy } = await inspect(
    'a.jpg',
    noise(600, 300)
      .withExif({ IFD0: { Artist: 'Someone' } })
      .jpeg()
      .toBuffer(),
  )
  expect(copy('small').length).toBeLessThanOrEqual(24_000)
  expect(copy('medium').length).toBeLessThanOrEqual(48_000)
  const { width, height, exif } = await sharp(copy('small')).metadata()
  expect([width, height, exif]).toEqual([480, 240, undefined])
})

it('gives a verdict on a file that is damaged anywhere', async () => {
  const folder = temporaryFolder()
  const files = [await film(), await film({ webm: true }), wav(1), mp3()]
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...files),
      fc.nat(700),
      fc.nat(255),
      async (file, at, byte) => {
        const { problem, seconds } = await inspect(
          'a.mp4',
          Buffer.from(file).fill(byte, at, at + 1),
          folder,
        )
        expect(problem !== undefined || (seconds > 0 && seconds < Infinity)).toBe(true)
      },
    ),
    { numRuns: 40 },
  )
})
