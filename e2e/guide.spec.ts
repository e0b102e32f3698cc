import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { REALTIME_KEY, TestRealtime } from '@/lib/links/voice/testing/test-realtime'
import { fromPcm, levelAt, tone, wavFile } from '@/lib/links/voice/testing/tones'
import { button, expectAccessible, tab } from './support/desk-fixtures'
import { expect, RED, test } from './support/dome-fixtures'
import { PHONE } from './support/fixtures'
import { addLag } from './support/lag'
import { join as joinShow } from './support/phone-steps'
import { Picture } from './support/picture'

/** What the WAV file says: a note on the left, and on the right one that would fold to 9 kHz. */
const [NOTE, TOO_HIGH] = [600, 15_000]
/** The face when it is surprised, halfway to its rim. */
const SURPRISED = [240, 152, 206]
const ANSWER = 'Here is the old town.'

/** Notes when each piece of sound is to start and end, and when that was decided. */
function logSound() {
  const { start, stop } = AudioBufferSourceNode.prototype
  window.sound = { pieces: [], stopped: 0 }
  AudioBufferSourceNode.prototype.start = function (from) {
    const { duration } = this.buffer
    window.sound.pieces.push({ from, until: from + duration, at: this.context.currentTime })
    start.call(this, from)
  }
  AudioBufferSourceNode.prototype.stop = function () {
    window.sound.stopped++
    stop.call(this)
  }
}

test('the presenter speaks, and the guide answers on the dome until it is interrupted', async ({
  kupol,
  playwright,
  launchOptions,
  newDevice,
}) => {
  const service = await TestRealtime.start()
  await kupol.stop()
  const guide = ['--openai-key', REALTIME_KEY, '--openai-base-url', service.baseUrl]
  await kupol.start('--city', 'tower', ...guide)
  const wav = join(kupol.data, 'question.wav')
  writeFileSync(
    wav,
    wavFile(
      48_000,
      [NOTE, TOO_HIGH].map((hertz) => tone(hertz, 48_000, 5)),
    ),
  )
  const browser = await playwright.chromium.launch({
    ...launchOptions,
    args: [
      ...launchOptions.args,
      '--autoplay-policy=document-user-activation-required',
      '--use-fake-ui-for-media-stream',
      '--use-fake-device-for-media-stream',
      `--use-file-for-fake-audio-capture=${wav}`,
    ],
  })
  const client = await kupol.client()
  const dome = await browser.newPage({ viewport: { width: 480, height: 270 } })
  await addLag(dome)
  await dome.addInitScript(logSound)
  await dome.goto(kupol.domeUrl('view=table&quality=low'))
  const { code } = await client.sees({ hostConnected: true })
  await client.command('next')
  const desk = await browser.newPage({ reducedMotion: 'reduce' })
  await addLag(desk)
  await desk.goto(kupol.presenterUrl.replace(kupol.url, kupol.loopback))
  const phone = await newDevice({ ...PHONE, reducedMotion: 'reduce' })
  await joinShow(phone, kupol.url, code)
  const shareOf = async (color, tolerance) =>
    (await Picture.ofDome(dome)).find(color, tolerance).share

  await test.step('blocked sound is reported until someone clicks on the dome', async () => {
    await expect(desk.getByText('The dome’s browser blocks sound')).toBeVisible()
    await dome.mouse.click(5, 5)
    await expect(desk.getByText('The dome’s browser blocks sound')).toBeHidden()
    expect([await shareOf(RED, 45), await shareOf(SURPRISED, 12)]).toEqual([0, 0])
  })

  await test.step('the question arrives at 24 kHz, in tune and without aliasing', async () => {
    const calls = [
      ['set_emotion', { emotion: 'surprised' }],
      ['show_layers', { layers: ['Quadrants'] }],
    ]
    service.script.push({ calls }, { say: ANSWER, seconds: 200, isEndless: true })
    await tab(desk, 'Guide').click()
    await button(desk, 'Hold to talk').hover()
    await desk.mouse.down()
    await expect
      .poll(() => service.session?.sent('input_audio_buffer.append').length)
      .toBeGreaterThan(30)
    await desk.mouse.up()
    await expect.poll(() => service.session.spoken.length).toBe(1)

    const heard = fromPcm(service.session.spoken[0])
    // In short stretches, since a busy machine's microphone stutters.
    const level = (hertz) =>
      Array.from({ length: Math.floor(heard.length / 480) }, (_, at) =>
        levelAt(hertz, 24_000, heard.subarray(at * 480, (at + 1) * 480)),
      ).reduce((sum, each) => sum + each)
    const notes = Array.from({ length: 118 }, (_, at) => 100 + at * 100)
    expect(notes.reduce((best, hertz) => (level(hertz) > level(best) ? hertz : best))).toBe(NOTE)
    expect(level(24_000 - TOO_HIGH)).toBeLessThan(level(NOTE) / 100)
  })

  await test.step('the answer has a caption, a face, a layer and no gaps', async () => {
    for (const page of [dome, phone, desk]) await expect(page.getByText(ANSWER)).toBeAttached()
    await expect.poll(() => shareOf(SURPRISED, 12)).toBeGreaterThan(0)
    await expect.poll(() => shareOf(RED, 45)).toBeGreaterThan(0.03)
    await expectAccessible(desk)

    async function jointsInTime() {
      const { pieces } = await dome.evaluate(() => window.sound)
      const joints = pieces.slice(1).map((piece, at) => ({ ...piece, due: pieces[at].until }))
      return joints.filter(({ at, due }) => at < due - 0.05)
    }
    await expect.poll(async () => (await jointsInTime()).length).toBeGreaterThan(20)
    const gaps = (await jointsInTime()).filter(({ from, due }) => Math.abs(from - due) > 1e-6)
    expect(gaps).toEqual([])
  })

  await test.step('an interruption stops the sound, and tells how much was played', async () => {
    await button(desk, 'Interrupt').click()
    await expect.poll(() => service.session.sent('conversation.item.truncate')).toHaveLength(1)
    const [{ audio_end_ms: playedMs }] = service.session.sent('conversation.item.truncate')
    expect(playedMs).toBeGreaterThan(0)
    expect(playedMs).toBeLessThan(200_000)
    expect(service.session.sent('response.cancel')).toHaveLength(1)
    await expect.poll(() => dome.evaluate(() => window.sound.stopped)).toBeGreaterThan(0)
    for (const page of [dome, phone]) await expect(page.getByText(ANSWER)).toHaveCount(0)
  })

  await test.step('a dropped session is named, and a typed question starts another', async () => {
    service.session.socket.terminate()
    await expect(desk.getByText('Connection dropped', { exact: true })).toBeVisible()
    await desk.getByRole('switch', { name: 'Set the time' }).click()
    await client.sees({ settings: { guideTools: { length: 4 } } })
    await desk.getByLabel('Ask in writing').fill('Are you there?')
    await button(desk, 'Send to the guide').click()
    await expect.poll(() => service.sessions[1]?.written.at(-1)).toBe('user: Are you there?')
    expect(service.session.tools).not.toContain('set_time')
  })

  expect(service.refusals).toEqual([])
  await browser.close()
  service.stop()
})
