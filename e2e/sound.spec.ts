import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { tone, wavFile } from '@/lib/links/voice/testing/tones'
import { button, expectAccessible, tab, writeShow } from './support/desk-fixtures'
import { expect, TABLE, test } from './support/dome-fixtures'
import { addLag } from './support/lag'

/** Each file is one note, so the spectrum says which are playing, and how loudly. */
const HERTZ = { english: 3000, swedish: 4500, tide: 7500, wind: 9000 }
const RATE = 24_000
const SILENT = -90

const SHOW = {
  format: 1,
  title: 'The harbour',
  languages: ['en', 'sv'],
  scenes: [
    { id: 'doors', title: 'Doors', music: { file: 'tide.wav', level: 1 } },
    {
      id: 'story',
      title: 'The story',
      music: { file: 'tide.wav', level: 1 },
      narration: {
        file: { en: 'english.wav', sv: 'swedish.wav' },
        text: { en: 'Ships came here.' },
        captions: { sv: 'swedish.srt' },
      },
    },
    {
      id: 'storm',
      title: 'The storm',
      music: { file: 'wind.wav' },
      narration: { file: 'gone.wav', text: 'The wind rose. '.repeat(100) },
    },
    { id: 'vote', title: 'Vote', question: { id: 'how', kind: 'scale', prompt: 'How?' } },
  ],
}

function writeMedia({ data }) {
  const write = (name, bytes) => writeFileSync(join(data, 'media', name), bytes)
  const sound = (name, seconds) =>
    write(`${name}.wav`, wavFile(RATE, [tone(HERTZ[name], RATE, seconds)]))
  mkdirSync(join(data, 'media'), { recursive: true })
  // The tide is short enough to be decoded whole, and the wind is streamed.
  for (const [name, seconds] of Object.entries({ english: 120, swedish: 120, tide: 1, wind: 91 }))
    sound(name, seconds)
  const captions = '\ufeff1\r\n00:00:00,000 --> 00:02:00,000\r\n<i>Skeppen</i> kom hit.\r\n'
  write('swedish.srt', Buffer.from(captions, 'utf16le'))
}

/** Puts an analyser on all that reaches the output, and notes what is started. */
function tapOutput() {
  const { connect } = AudioNode.prototype
  const { play } = HTMLMediaElement.prototype
  window.started = { notes: 0, loops: 0, elements: [] }
  AudioNode.prototype.connect = function (to, ...rest) {
    if (to instanceof AudioDestinationNode) {
      window.output = new AnalyserNode(this.context, { fftSize: 2048, smoothingTimeConstant: 0 })
      connect.call(this, window.output)
    }
    if (this instanceof OscillatorNode) window.started.notes++
    if (this instanceof AudioBufferSourceNode) window.started.loops++
    return connect.call(this, to, ...rest)
  }
  HTMLMediaElement.prototype.play = function () {
    window.started.elements.push(this)
    return play.call(this)
  }
}

test('the dome plays a show’s sound as the dashboard says, once its browser lets it', async ({
  idleKupol: kupol,
  cities,
  playwright,
  launchOptions,
}) => {
  cpSync(cities, join(kupol.data, 'cities'), { recursive: true })
  writeMedia(kupol)
  writeShow(kupol, 'harbour', JSON.stringify(SHOW))
  await kupol.start('--city', 'tower')
  const browser = await playwright.chromium.launch({
    ...launchOptions,
    args: [...launchOptions.args, '--autoplay-policy=document-user-activation-required'],
  })
  const open = async (url, options) => {
    const page = await browser.newPage(options)
    await addLag(page)
    await page.addInitScript(tapOutput)
    await page.goto(url)
    return page
  }
  const client = await kupol.client()
  const configure = (settings) => client.command('configure', { settings })
  await expect.poll(() => configure({ show: 'harbour', volume: 1 })).toBe('')
  const small = { viewport: { width: 240, height: 135 } }
  const dome = await open(kupol.domeUrl('view=table&quality=low'), small)
  const desk = await open(kupol.presenterUrl, { reducedMotion: 'reduce' })

  const decibels = (name, page = dome) =>
    page.evaluate((hertz) => {
      const spectrum = new Float32Array(1024)
      window.output.getFloatFrequencyData(spectrum)
      const bin = (hertz * 2048) / window.output.context.sampleRate
      return Math.max(-200, ...(hertz ? [spectrum[bin]] : spectrum))
    }, HERTZ[name] ?? 0)
  const level = (name, page) => expect.poll(() => decibels(name, page), { intervals: [50] })
  const started = (kind) => dome.evaluate((kind) => window.started[kind], kind)
  const blocked = desk.getByRole('alert').getByText('The dome’s browser blocks sound')
  /** A note of amplitude 0.5, as the analyser's window reads it. */
  const FULL = 20 * Math.log10((0.5 * 0.42) / 2)

  await test.step('blocked sound is told to the operator, and any key unblocks it', async () => {
    await expect(blocked).toBeVisible()
    await dome.keyboard.press('a')
    await expect(blocked).toBeHidden()
    await level('tide').toBeCloseTo(FULL, 0)
  })

  await test.step('music goes on unbroken under narration, which follows the language', async () => {
    await client.command('next')
    await level('english').toBeCloseTo(FULL, 0)
    await level('tide').toBeCloseTo(FULL - 11, 0)
    await expect(dome.getByText('Ships came here.')).toBeAttached()
    await configure({ language: 'sv' })
    await level('swedish').toBeCloseTo(FULL, 0)
    await level('english').toBeLessThan(SILENT)
    await expect(dome.getByText('Skeppen kom hit.')).toBeAttached()
    expect(await started('loops')).toBe(1)
  })

  await test.step('the fader, mute and blackout reach the output', async () => {
    await button(desk, 'Sound: 100%').click()
    await desk.getByRole('slider', { name: 'Volume' }).fill('0.5')
    await level('swedish').toBeCloseTo(FULL - 12, 0)
    await expectAccessible(desk)
    await desk.getByRole('switch', { name: 'Mute' }).click()
    await level().toBeLessThan(SILENT)
    await configure({ muted: false, volume: 1 })
    await level('swedish').toBeCloseTo(FULL, 0)
    await client.command('blackout', { on: true })
    await level().toBeLessThan(FULL - 40)
    await client.command('blackout', { on: false })
  })

  await test.step('a dome that reloads comes back at the right moment', async () => {
    await dome.reload()
    await expect(dome.getByText('Skeppen kom hit.')).toBeAttached()
    await dome.keyboard.press('a')
    await level('swedish').toBeGreaterThan(FULL - 3)
    await expect
      .poll(async () => {
        await configure({})
        const playedS = await dome.evaluate(() => window.started.elements.at(-1).currentTime)
        return Math.abs(playedS - client.state.sound.narration.elapsedMs / 1000)
      })
      .toBeLessThan(2.5)
  })

  await test.step('a missing file fails alone, with its captions', async () => {
    await client.command('next')
    await expect(desk.getByText('"gone.wav" is not in the media folder')).toBeVisible()
    await expect(dome.getByText('The wind rose.')).toBeAttached()
    await level('wind').toBeGreaterThan(FULL - 12)
    await level('swedish').toBeLessThan(SILENT)
    await level('tide').toBeLessThan(FULL - 20)
  })

  await test.step('a question and a vote are heard, unless effects are off', async () => {
    await client.command('next')
    await configure({ effects: false })
    await client.command('open')
    await expect(dome.getByText('How?')).toBeAttached()
    expect(await started('notes')).toBe(0)
    await configure({ effects: true })
    const guest = await kupol.guest(client.state.code, 'Ada')
    await guest.answer('how', 1)
    await expect.poll(() => started('notes')).toBeGreaterThan(0)
  })

  await test.step('the editor plays a scene, and follows an edit', async () => {
    await dome.close()
    await tab(desk, 'Edit').click()
    await button(desk.getByRole('listitem', { name: 'The harbour' }), 'Edit').click()
    await desk.getByRole('button', { name: 'The story' }).first().click()
    await button(desk, 'Listen').click()
    await level('english', desk).toBeCloseTo(FULL, 0)
    await expect(desk.getByRole('status', { name: 'Caption' })).toHaveText('Ships came here.')
    await expectAccessible(desk)
    await button(desk, 'Remove recording').click()
    await level('swedish', desk).toBeCloseTo(FULL, 0)
  })

  await browser.close()
})

test('a kiosk plays the built-in show’s music untouched, and sound=0 keeps a page silent', async ({
  kupol,
  playwright,
  launchOptions,
}) => {
  const browser = await playwright.chromium.launch({
    ...launchOptions,
    args: [...launchOptions.args, '--autoplay-policy=no-user-gesture-required'],
  })
  const client = await kupol.client()
  const dome = await browser.newPage({ viewport: { width: 64, height: 64 } })
  await dome.addInitScript(tapOutput)
  await dome.goto(kupol.domeUrl(`${TABLE}&sound=0`))
  await client.sees({ soundOutput: 'off' })
  expect(await dome.evaluate(() => window.output)).toBeUndefined()

  await dome.goto(kupol.domeUrl(TABLE))
  await client.sees({ soundOutput: 'on' })
  const peak = () =>
    dome.evaluate(() => {
      const samples = new Float32Array(2048)
      window.output.getFloatTimeDomainData(samples)
      return Math.max(...samples)
    })
  await expect.poll(peak).toBeGreaterThan(0.01)
  await browser.close()
})
