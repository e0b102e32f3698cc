// Plants canaries in all that is private, plays a whole show, and reads every byte that went out.
import { expect, it } from 'vitest'
import { GuestShowState, GuestState } from '@/lib/protocol/guest-state'
import { GuestPlan } from '@/lib/protocol/plan-view'
import { HostShowState } from '@/lib/protocol/show-state'
import { device, startShow } from './testing/test-hub'
import { paint, QUESTIONS, showOf } from './testing/test-shows'

const options = ['a', 'b'].map((id) => ({ id, label: id, cues: [paint(`CANARY-winner-${id}`)] }))

/** Each question, another guest's answer, and a trace that its result leaves in a message. */
const ROUNDS = [
  [{ ...QUESTIONS.choice, options }, 'b', '"b":1'],
  [{ ...QUESTIONS.quiz, options, explanation: 'CANARY-explanation' }, 'b', 'CANARY-explanation'],
  [{ ...QUESTIONS.scale, step: 0.0001 }, 13.7391, '13.7391'],
  [QUESTIONS.place, { u: 0.31337, v: 0.31337 }, '0.31640625'],
  [{ ...QUESTIONS.rank, options }, ['b', 'a'], '"b":1'],
  [QUESTIONS.words, 'CANARY-approved', 'CANARY-approved'],
  [QUESTIONS.build, { piece: 'park', u: 0.27183, v: 0.27183 }, '0.27183'],
]
const ANY_RESULT =
  /"(tally|winner|spread|hotspot|pins|cloud|leaders|explanation|built|builtCount|placed|effect|footprints|support)":(?!null)/

const bytesOf = (peer, from = 0) => peer.transcript.slice(from).join('\n')

it.each([true, false])('tells phones and the dome no secrets (hidden: %s)', async (hidden) => {
  const scenes = ROUNDS.map(([question]) => ({
    id: question.id,
    notes: 'CANARY-notes',
    cues: [paint('CANARY-cue')],
    question: { ...question, hidden },
  }))
  const { server, host, presenter, code, crowd } = await startShow(
    showOf([{ id: 'lobby' }, ...scenes]),
  )
  const [bo, cy, di] = await crowd('Bo', 'CANARY-name-cy', 'CANARY-name-di')
  const phone = await server.guest(code, 'Ada', device('ada'))
  const phones = [phone]

  await cy.post('CANARY-key', 'CANARY-pending')
  await di.post('CANARY-key', 'CANARY-rejected')
  await cy.post('CANARY-key-2', 'A fair question')
  await presenter.command('moderatePost', { post: di.own.posts[0].id, approval: 'rejected' })
  await presenter.command('feature', { post: cy.own.posts[1].id })
  await presenter.command('steer', { user: cy.user })
  host.send({ type: 'LayerResponse', id: 'CANARY-problem', error: 'No' })

  for (const [{ id, kind }, value, trace] of ROUNDS) {
    await presenter.command('next')
    await Promise.all([phone, host].map((peer) => peer.sees({ scene: { id }, question: null })))
    const [phoneFrom, hostFrom] = [phone.transcript.length, host.transcript.length]
    await presenter.command('open')
    await bo.answer(id, value)
    if (kind === 'words') {
      await cy.answer(id, 'CANARY-pending')
      await di.answer(id, 'CANARY-rejected')
      await presenter.command('moderateWord', { word: value, approval: 'approved' })
      await presenter.command('moderateWord', { word: 'CANARY-rejected', approval: 'rejected' })
    }
    if (hidden) await presenter.command('close')
    const question = { open: !hidden, answered: kind === 'words' ? 3 : 1 }
    await Promise.all([phone, host].map((peer) => peer.sees({ question })))
    const latecomer = await server.guest(code)
    phones.push(latecomer)

    const kept = [bytesOf(phone, phoneFrom), bytesOf(latecomer)]
    if (hidden || kind === 'quiz') kept.push(bytesOf(host, hostFrom))
    for (const bytes of kept) {
      expect(bytes).not.toContain(trace)
      expect(bytes).not.toMatch(ANY_RESULT)
      expect(bytes).not.toMatch(/Request"|"correct"/)
    }
    if (kind === 'quiz') expect(bytesOf(bo)).not.toContain('"points"')

    await presenter.command('reveal')
    // The traces are real: they do arrive once they may.
    for (const peer of [phone, host]) {
      expect(JSON.stringify(await peer.sees({ question: { revealed: true } }))).toContain(trace)
    }
  }

  const toPhones = phones.map((peer) => bytesOf(peer)).join('\n')
  expect(toPhones).toContain('A fair question')
  expect(toPhones).not.toMatch(/CANARY-(?!explanation|approved)|show-(host|client)/i)
  for (const { user, deviceKey } of [bo, cy, di]) {
    expect(toPhones).not.toContain(`"${user}"`)
    expect(toPhones).not.toContain(deviceKey)
  }
  expect(toPhones).not.toContain(device('Bo'))
  expect(bytesOf(host)).not.toMatch(/CANARY-(notes|pending|rejected|key)/i)
  for (const canary of ['notes', 'cue', 'pending', 'rejected', 'problem', 'name']) {
    expect(bytesOf(presenter).includes(`CANARY-${canary}`), canary).toBe(true)
  }

  // Parsing strips unknown fields, so equality means that there were none.
  const schemas = { ShowState: GuestShowState, GuestState, GuestPlan }
  for (const message of phone.inbox) expect(schemas[message.type].parse(message)).toEqual(message)
  for (const state of host.heard({ type: 'ShowState' })) {
    expect(HostShowState.parse(state)).toEqual(state)
  }
})
