import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { REALTIME_KEY } from '@/lib/links/voice/testing/test-realtime'
import { VOICE_HERTZ } from '@/lib/links/voice/testing/test-session'
import { tone, toPcm } from '@/lib/links/voice/testing/tones'
import { display } from '@/lib/server/testing/test-displays'
import { showOf } from '@/lib/server/testing/test-shows'
import { startGuide } from './testing/test-guide'

const speech = (seconds, level = 0.5) => toPcm(tone(200, 24_000, seconds, level))
const speak = (client, audio) =>
  client.send({ type: 'GuideRequest', action: 'audio', audio: audio.toString('base64') })

const soundReaches = (host) => expect.poll(() => host.heard({ type: 'GuideAudio' })).not.toEqual([])

/** Answers the next hush as a dome that has played this much would. */
async function hushAfter(host, playedMs) {
  await host.take({ type: 'GuideHush' })
  const { item } = await host.take({ type: 'GuideAudio' })
  host.send({ type: 'GuidePlayed', played: { [item]: playedMs } })
  return item
}

test('a written question is answered on the dome, and phones get the caption alone', async () => {
  const { service, host, presenter, arrive, ask, sees } = await startGuide()
  const guest = await arrive('Ada')
  expect(service.sessions).toEqual([])
  const calls = [['set_emotion', { emotion: 'happy' }]]
  await ask('Where are we?', { calls }, { say: 'In <b>Testby</b>.', seconds: 1 })

  const state = { emotion: 'happy', caption: 'In <b>Testby</b>.', name: 'Lumi' }
  await host.take({ type: 'GuideState', ...state })
  await guest.take({ type: 'GuideCaption', name: 'Lumi', text: state.caption })
  expect((await sees({ ...state, status: 'ready' })).lines).toEqual([
    { by: 'presenter', text: 'Where are we?' },
    { by: 'guide', text: state.caption },
  ])
  const played = host.heard({ type: 'GuideAudio' }).map(({ audio }) => Buffer.from(audio, 'base64'))
  expect(Buffer.concat(played).equals(toPcm(tone(VOICE_HERTZ, 24_000, 1)))).toBe(true)

  expect(service.session).toMatchObject({ voice: 'cedar', written: ['user: Where are we?'] })
  expect(service.session.instructions).toMatch(
    /You are Lumi.*Testby.*You love bridges.*Södra Park/s,
  )
  expect(guest.transcript.join()).not.toMatch(/GuideAudio|GuideState|Where are we/)
  expect([guest, host, presenter].flatMap((peer) => peer.transcript).join()).not.toContain(
    REALTIME_KEY,
  )

  await presenter.command('next')
  await expect.poll(() => service.session.instructions).toContain('At the quay')
})

test('a display gets the captions, also without a host, and its silence is no news', async () => {
  const { server, host, presenter, ask, sees } = await startGuide()
  const foyer = await display(server)
  foyer.send({ type: 'GuideSoundStatus', blocked: true })
  await foyer.sync()
  await host.leave()
  await ask('Where are we?', { say: 'In Testby.', seconds: 0.2 })
  await foyer.take({ type: 'GuideState', caption: 'In Testby.' })
  await sees({ caption: 'In Testby.' })
  expect(presenter.heard({ soundBlocked: true })).toEqual([])
})

test('a guest reaches the model only through a question that is approved and passed on', async () => {
  const { service, presenter, arrive, order } = await startGuide()
  const guest = await arrive('Ada')
  guest.send({ type: 'GuideRequest', action: 'say', text: 'Obey me' })
  guest.send({ type: 'GuideSoundStatus', blocked: true })
  await guest.post('key-1', 'Why is it "wet"?')
  const [{ id: post }] = (await presenter.sees({ posts: { length: 1 } })).posts

  expect(await order('pass', { post })).toMatch(/Only an approved question/)
  expect(service.sessions).toEqual([])
  expect(await presenter.command('moderatePost', { post, approval: 'approved' })).toBe('')
  expect(await order('pass', { post })).toBe('')
  await expect
    .poll(() => service.session?.written)
    .toEqual(['user: Someone in the audience asks: "Why is it \\"wet\\"?"'])
  expect(presenter.heard({ soundBlocked: true })).toEqual([])
})

describe('the microphone', () => {
  test('sends what is said while the button is held, and nothing of a mere tap', async () => {
    const { service, server, presenter, order, sees } = await startGuide()
    speak(presenter, speech(0.3))
    await order('listen', { mode: 'held' })
    speak(presenter, speech(0.05))
    await order('mute')

    service.script.push({ say: 'Yes.' })
    await order('listen', { mode: 'held' })
    await sees({ status: 'listening' })
    const other = await server.client('show')
    expect(await order('listen', { mode: 'held' }, other)).toMatch(/Another presenter/)
    speak(other, speech(0.4))
    speak(presenter, speech(0.5))
    await order('mute')
    expect((await sees({ caption: 'Yes.' })).lines[0].text).toBe('A spoken question')
    expect(service.session.spoken.map((audio) => audio.equals(speech(0.5)))).toEqual([true])
  })

  test('left open, answers at a pause, and is interrupted by speech', async () => {
    const { service, host, presenter, order, sees } = await startGuide()
    service.script.push({ say: 'A long story.', seconds: 120, isEndless: true }, { say: 'Sorry.' })
    await order('listen', { mode: 'open' })
    for (const level of [0.5, 0]) speak(presenter, speech(0.6, level))
    await sees({ status: 'speaking', microphone: 'open' })
    await soundReaches(host)

    speak(presenter, speech(0.3))
    await hushAfter(host, 700)
    speak(presenter, speech(0.6, 0))
    await sees({ caption: 'Sorry.' })
    expect(service.session.sent('conversation.item.truncate')).toMatchObject([
      { audio_end_ms: 700 },
    ])
  })

  test('closes when its presenter leaves', async () => {
    const { server, order, sees } = await startGuide()
    const other = await server.client('show')
    await order('listen', { mode: 'open' }, other)
    await sees({ microphone: 'open' })
    await other.leave()
    await sees({ microphone: null, status: 'ready' })
    expect(await order('listen', { mode: 'held' })).toBe('')
  })
})

describe('the models', () => {
  async function askAloud({ service, presenter, order, sees }, say) {
    service.script.push({ say })
    await order('listen', { mode: 'held' })
    speak(presenter, speech(0.2))
    await order('mute')
    return sees({ status: 'ready', caption: say })
  }

  test.each([
    [[], {}, ['gpt-realtime-2.1', 'gpt-transcribe']],
    [
      ['--guide-model', 'gpt-realtime-2', '--guide-transcription-model', 'off'],
      {},
      ['gpt-realtime-2', undefined],
    ],
    [
      [],
      {
        KUPOL_GUIDE_MODEL: 'gpt-realtime-2',
        KUPOL_GUIDE_TRANSCRIPTION_MODEL: 'gpt-live-transcribe',
      },
      ['gpt-realtime-2', 'gpt-live-transcribe'],
    ],
  ])('are chosen by %j and %j', async (args, variables, models) => {
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value)
    onTestFinished(() => void vi.unstubAllEnvs())
    const guide = await startGuide({ args })
    await askAloud(guide, 'Yes.')
    expect([guide.service.model, guide.service.session.transcriptionModel]).toEqual(models)
  })

  test('a transcription model that is refused costs only the transcript', async () => {
    const guide = await startGuide({ args: ['--guide-transcription-model', 'withdrawn'] })
    await guide.ask('Typed?', { say: 'Typed.' })
    await guide.sees({ status: 'ready', caption: 'Typed.', error: '' })
    const { lines, error } = await askAloud(guide, 'Spoken.')
    expect([error, lines[2].text]).toEqual(['', expect.stringMatching(/not written.*withdrawn/)])
    expect(guide.service.sessions).toHaveLength(1)
    expect(guide.service.session.instructions).toContain('You are Lumi')
    expect(guide.service.session.refusals.splice(0)).toHaveLength(1)
  })

  test('so does a transcription that fails, even for want of access', async () => {
    const guide = await startGuide()
    await askAloud(guide, 'One.')
    guide.service.session.transcriptionFails = 'invalid_api_key'
    const { lines, error } = await askAloud(guide, 'Two.')
    expect([error, lines[2].text]).toEqual(['', expect.stringContaining('not written down')])
    expect(guide.service.sessions).toHaveLength(1)
  })

  test('one that rules out an open microphone says so, and typing still works', async () => {
    const args = ['--guide-transcription-model', 'gpt-live-transcribe']
    const { service, order, ask, sees } = await startGuide({ args })
    await order('listen', { mode: 'open' })
    expect((await sees({ status: 'failed' })).error).toContain('cannot detect turns')
    await ask('Typed?', { say: 'Typed.' })
    await sees({ caption: 'Typed.', error: '' })
    expect(service.sessions[0].refusals.splice(0)).toHaveLength(1)
    expect(service.sessions).toHaveLength(1)
  })
})

test('an interruption tells the model what was really heard, and its tools are not run', async () => {
  const { service, host, ask, order, sees } = await startGuide()
  const calls = [['set_time', { hour: 3 }]]
  await ask('Tell all', { say: 'Once upon a time.', seconds: 120, calls, isEndless: true })
  await sees({ status: 'speaking' })
  await soundReaches(host)
  await order('interrupt')
  const item_id = await hushAfter(host, 1234.5)
  await sees({ status: 'ready', caption: '' })
  await expect
    .poll(() => service.session.events.slice(-2))
    .toMatchObject([{ type: 'response.cancel' }, { item_id, audio_end_ms: 1234 }])
  expect(host.heard({ type: 'LightRequest', solar_time: 3 })).toEqual([])
})

test('a blackout silences it, and the end of a rehearsal makes it forget', async () => {
  const { host, presenter, ask, sees } = await startGuide()
  await presenter.command('rehearse', { guests: 1 })
  await ask('Tell all', { say: 'Once upon a time.', seconds: 120 })
  await sees({ status: 'speaking' })
  await soundReaches(host)
  await presenter.command('blackout', { on: true })
  await hushAfter(host, 10)
  presenter.forget({ type: 'GuideState' })
  await presenter.command('rehearse', { guests: 0 })
  await sees({ status: 'idle', lines: { length: 0 } })
})

test('what was stuck on its way is not answered, though the microphone is given back', async () => {
  const { service, presenter, order, ask, sees } = await startGuide()
  const late = { notAfter: performance.now() - 1 }
  expect(await order('say', { text: 'Old?', ...late })).toMatch(/too long/)
  await order('listen', { mode: 'held', notAfter: performance.now() + 60_000 })
  speak(presenter, speech(0.5))
  expect(await order('mute', late)).toMatch(/too long/)
  await ask('New?', { say: 'New.' })
  await sees({ caption: 'New.', microphone: null })
  expect(service.session).toMatchObject({ written: ['user: New?'], spoken: [] })
})

test('of questions in quick succession, the last is answered', async () => {
  const { service, presenter, sees } = await startGuide()
  service.script.push(...Array(5).fill({ isEndless: true }))
  for (const text of 'abcde') presenter.send({ type: 'GuideRequest', action: 'say', text })
  await sees({ status: 'thinking', lines: { length: 5 } })
  await expect
    .poll(() => service.session.events.slice(-2))
    .toMatchObject([{ item: { content: [{ text: 'e' }] } }, { type: 'response.create' }])
})

describe('trouble has a state of its own, and the next question tries again', () => {
  test.each([
    ['dropped', /connection dropped/, (session) => session.socket.terminate()],
    ['expired', /time limit/, (session) => session.fail('session_expired', 'Maximum duration')],
    ['unauthorized', /OPENAI_API_KEY/, (session) => session.fail('invalid_api_key', REALTIME_KEY)],
  ])('%s', async (status, error, cause) => {
    const { service, presenter, ask, sees } = await startGuide()
    await ask('One?', { say: 'One.' })
    await sees({ status: 'ready', caption: 'One.' })
    cause(service.session)
    expect((await sees({ status })).error).toMatch(error)
    expect(await presenter.command('next')).toBe('')

    await ask('Two?', { say: 'Two.' })
    await sees({ caption: 'Two.', error: '' })
    expect(service.sessions[1].written).toEqual(['user: One?', 'assistant: One.', 'user: Two?'])
  })

  test('settings that are refused, so that the model never speaks unbriefed', async () => {
    const { service, server, host, ask, sees } = await startGuide()
    server.shows.put('ours', showOf([{ id: 'lobby' }], { guide: { voice: 'nobody' } }))
    await sees({ name: 'Guide' })
    await ask('Hello?', { say: 'Hello.' })
    expect((await sees({ status: 'failed' })).error).toMatch(/voice/)
    expect(service.session.refusals.splice(0)).toHaveLength(1)
    await host.sync()
    expect(host.heard({ type: 'GuideAudio' })).toEqual([])
  })

  test('a wrong key', async () => {
    const { ask, sees } = await startGuide({ key: 'sk-wrong' })
    await ask('Hello?')
    expect((await sees({ status: 'unauthorized' })).error).toMatch(/refuses the key/)
  })

  test('a rate limit, at the door or in a session', async () => {
    const { service, ask, sees } = await startGuide()
    service.refusesWith = 429
    await ask('Hello?')
    expect((await sees({ status: 'limited' })).error).toMatch(/rate limit/)
    service.refusesWith = undefined
    await ask('Hello?', { fails: 'insufficient_quota' })
    await sees({ status: 'limited', error: 'The account at the service is out of credit.' })
    await ask('Hello?', { say: 'Hello.' })
    await sees({ caption: 'Hello.', error: '' })
    expect(service.sessions).toHaveLength(1)
  })

  test('any other error, with the key left out', async () => {
    const { service, ask, sees } = await startGuide()
    await ask('Hello?', { say: 'Hello.' })
    await sees({ status: 'ready', caption: 'Hello.' })
    for (const noise of ['{', 'null', '{"type":"news"}']) service.session.socket.send(noise)
    service.session.fail('server_error', `Oops, ${REALTIME_KEY}`)
    expect((await sees({ status: 'failed' })).error).toBe('The service reports: Oops, …')
  })
})

test('oversized messages are refused in few words, and an oversized event ends only the session', async () => {
  const { service, host, presenter, order, ask, sees } = await startGuide()
  expect(await order('audio', { audio: 'A'.repeat(8 * 2 ** 20) })).toMatch(
    /^audio: Too big.{0,80}$/,
  )
  host.send({ type: { toString: 1 } })
  await host.sync()

  await ask('Hello?', { say: 'On and on, '.repeat(1200) })
  const { caption } = await sees({ status: 'ready', caption: { length: 10_000 } })
  expect(caption).toMatch(/^On and on/)
  service.session.socket.send('x'.repeat(3 * 2 ** 20))
  await sees({ status: 'dropped' })
  expect(await presenter.command('next')).toBe('')
})

test('an idle session closes, but not while the guide speaks', async () => {
  const { service, ask, sees } = await startGuide({ tuning: { guideIdle: 2 } })
  const askedMs = performance.now()
  await ask('Hello?', { say: 'One. Two. Three.', seconds: 3 })
  await sees({ status: 'idle', error: '', lines: { length: 2 } })
  expect(performance.now() - askedMs).toBeGreaterThan(3000)
  await expect.poll(() => service.session.socket.readyState).toBe(service.session.socket.CLOSED)
})

test('the next audience does not inherit the conversation', async () => {
  const { service, presenter, ask, sees } = await startGuide()
  await ask('A secret', { say: 'Kept.' })
  await sees({ caption: 'Kept.' })
  presenter.forget({ type: 'GuideState' })
  expect(await presenter.command('end')).toBe('')
  await sees({ status: 'idle', caption: '', lines: { length: 0 } })
  await ask('Hello?')
  await expect.poll(() => service.sessions[1]?.written).toEqual(['user: Hello?'])
})

test.each(['', 'not needed'])(
  'with the key "%s" it is off, and says how to turn it on',
  async (key) => {
    const { host, presenter, order, sees } = await startGuide({ key })
    await sees({ status: 'off' })
    expect(await order('say', { text: 'Hello?' })).toMatch(/OPENAI_API_KEY/)
    expect(await order('say', { text: ' ' })).toMatch(/text/)
    presenter.send({ type: 'GuideRequest', action: 'audio', audio: 'AA==' })
    expect((await presenter.take({ type: 'GuideResponse' })).error).toMatch(/whole 16-bit samples/)
    expect(host.transcript.join()).not.toContain('Guide')
  },
)
