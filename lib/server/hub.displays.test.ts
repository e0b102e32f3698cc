import { describe, expect, it } from 'vitest'
import { Kick, KNOWS_MEDIA, KNOWS_PLANS } from '@/lib/protocol/relay'
import { display, marker, pictureOf } from './testing/test-displays'
import { HARBOUR, startHub, startShow, startVote, TOPOLOGIES } from './testing/test-hub'
import { showOf } from './testing/test-shows'

const NOON = { type: 'LightRequest', solar_time: 12 }
const PARK = { id: 'p', kind: 'park', u: 0.5, v: 0.5 }
const SHOW = showOf([
  { id: 'day', cues: [NOON] },
  { id: 'night', cues: [{ ...NOON, solar_time: 23 }, marker('moon')] },
])

const serviceIn = async (server, name) =>
  (await server.hub.overview()).find((service) => service.name === name)

describe.each(TOPOLOGIES)('displays, on %s', (_name, topology) => {
  it('get what the host of a plain service gets, and nobody hears of them or from them', async () => {
    const server = await startHub(topology)
    const host = await server.host()
    const client = await server.client()
    const foyer = await display(server, { name: 'Foyer' }, 'plain')
    const guest = await server.guest(host.code, 'Ada')
    client.send({ type: 'Hello' })
    await client.sync()
    guest.send({ type: 'Wave' })
    await guest.sync()
    const { user } = await foyer.take({ type: 'Hello' })
    for (const reply of [{}, { user }, { user: 'nobody' }]) foyer.send({ type: 'Reply', ...reply })
    await foyer.sync()
    await guest.sync()
    await guest.leave()
    await Promise.all([host, foyer].map((page) => page.take({ type: 'server_leave' })))

    const news = ({ transcript }) => transcript.filter((text) => !text.includes('kupol_pong'))
    expect(news(foyer)).toEqual(news(host))
    await foyer.leave()
    await Promise.all([client.sync(), host.sync()])
    expect(news(client).map((text) => JSON.parse(text).type)).toEqual([
      'server_connect',
      'server_authorized',
    ])
    expect(guest.heard({ type: 'Reply' })).toEqual([])
    expect(host.heard({ type: 'server_leave' })).toEqual([])
  })

  it('open no session on a plain service, and follow its clients without a host', async () => {
    const server = await startHub(topology)
    const foyer = await display(server, {}, 'plain')
    ;(await server.client()).send(NOON)
    await foyer.take({ ...NOON, role: 'client' })
    expect(foyer.code).toBeUndefined()
    const host = await server.host()
    await foyer.take({ type: 'server_code', code: host.code })
  })

  it('are replayed the picture alone, and get cues, states and reactions', async () => {
    const { server, host, presenter, arrive } = await startShow(SHOW, topology)
    const first = await display(server)
    await presenter.command('next')
    await Promise.all([host, first].map((page) => page.sees({ scene: { id: 'night' } })))
    for (const page of [host, first]) page.forget({})

    const late = await display(server)
    await late.take({ type: 'KeptMarkers', ids: ['moon'] })
    expect(late.state).toMatchObject({ code: host.code, scene: { id: 'night' } })
    expect(pictureOf(late)).toMatchObject({ light: { solar_time: 23 }, markers: [{ id: 'moon' }] })
    for (const page of [host, first]) {
      await page.sync()
      expect(page.heard({ role: 'client' })).toEqual([])
      expect(pictureOf(page)).toEqual(pictureOf(late))
    }
    ;(await arrive('Ada')).send({ type: 'ReactionRequest', reaction: 'clap' })
    await Promise.all([host, first, late].map((page) => page.take({ type: 'ShowReactions' })))
  })

  it('stay when the host is replaced, and are not replayed to then', async () => {
    const { server, host, presenter } = await startShow(SHOW, topology)
    const foyer = await display(server, { resume: true })
    foyer.forget({})
    await server.host('show', true)
    expect(await host.closed).toBe(4000)
    presenter.send(marker('after'))
    await foyer.take(marker('after'))
    expect(foyer.inbox.filter(({ type }) => type !== 'ShowState')).toEqual([])
  })

  it('keep a show going that has no host, past the grace, until the last has left', async () => {
    const server = await startHub({ ...topology, limits: { hostGraceMs: 1 } })
    server.shows.put('ours', SHOW)
    const presenter = await server.client('show')
    await presenter.command('configure', { settings: { show: 'ours' } })
    const foyer = await display(server)
    await presenter.sees({ code: foyer.code, hostConnected: false })
    const guest = await server.guest(foyer.code)

    const host = await server.host('show', true)
    expect(host.code).toBe(foyer.code)
    await presenter.sees({ hostConnected: true })
    host.socket.terminate()
    await presenter.sees({ hostConnected: false })
    expect(await presenter.command('next')).toBe('')
    await foyer.sees({ scene: { id: 'night' }, guests: 1 })
    expect(pictureOf(foyer).light.solar_time).toBe(23)

    await foyer.leave()
    await guest.take({ type: 'server_disconnect', message: Kick.sessionEnded })
  })

  it.each(['the presenter ends it', 'a host that does not resume leaves'])(
    'start over with a new code when %s',
    async (cause) => {
      const server = await startHub(topology)
      server.shows.put('ours', SHOW)
      const presenter = await server.client('show')
      await presenter.command('configure', { settings: { show: 'ours' } })
      const host = cause.includes('host') && (await server.host('show'))
      const foyer = await display(server)
      const { code } = foyer
      await presenter.command('next')
      await foyer.sees({ scene: { id: 'night' } })

      await (host ? host.leave() : presenter.command('end'))
      await foyer.sees({ scene: { id: 'day' } })
      expect(foyer.code).not.toBe(code)
      expect(pictureOf(foyer)).toMatchObject({ light: { solar_time: 12 }, markers: [] })
    },
  )

  it('are taken back to the show after a rehearsal', async () => {
    const { server, presenter } = await startShow(SHOW, topology)
    const foyer = await display(server)
    await presenter.command('rehearse', { guests: 1 })
    await presenter.command('next')
    await foyer.sees({ scene: { id: 'night' } })
    await presenter.command('rehearse', { guests: 0 })
    await foyer.sees({ scene: { id: 'day' } })
    expect(pictureOf(foyer)).toMatchObject({ light: { solar_time: 12 }, markers: [] })
  })

  it.each([
    ['knows them', [KNOWS_PLANS, KNOWS_MEDIA]],
    ['does not', []],
  ])('get plans and media once, beside a host that %s', async (_how, hostKnows) => {
    const { server, host, presenter } = await startShow(SHOW, { ...topology, hostKnows })
    const foyer = await display(server)
    for (const page of [host, foyer]) page.forget({})
    presenter.send({ type: 'PlanRequest', changes: [PARK] })
    presenter.send({ type: 'MediaRequest', name: 'quay.jpg' })
    await host.take({ type: hostKnows.length > 0 ? 'MediaRequest' : 'SetMapMarkerRequest' })
    await foyer.sync()
    expect(foyer.heard({ role: 'client' }).map(({ type }) => type)).toEqual([
      'PlanRequest',
      'MediaRequest',
    ])
  })

  it('change nothing in the show by what they say', async () => {
    const { server, presenter } = await startShow(SHOW, topology)
    const foyer = await display(server)
    foyer.send({ type: 'LayerResponse', id: 'x', error: 'No such file' })
    foyer.send({ type: 'SoundStatus', output: 'blocked', problems: [] })
    foyer.send({ type: 'ShowRequest', action: 'next' })
    await foyer.sync()
    await presenter.command('lock', { on: true })
    const state = await presenter.sees({ locked: true })
    expect(state).toMatchObject({ problems: [], scene: { id: 'day' } })
    expect(state.soundOutput).toBeUndefined()
    expect(presenter.transcript.join()).not.toMatch(/LayerResponse|Display|Thumbnail/)
  })

  it('are 32 at the most, and a place that is left can be taken', async () => {
    const { server } = await startShow(SHOW, topology)
    const all = await Promise.all(Array.from({ length: 32 }, () => display(server)))
    expect(await server.refusal({ token: 'show-host', display: true })).toEqual({
      message: 'Too many displays: the limit is 32 for a service',
      code: 1013,
    })
    await display(server, {}, 'plain')
    await all[0].leave()
    await expect.poll(async () => (await serviceIn(server, 'show')).connected.displays).toBe(31)
    await display(server)
  })

  it('need a host token', async () => {
    const { server, code } = await startShow(SHOW, topology)
    const client = await server.join({ token: 'show-client', display: true })
    const guest = await server.join({ token: code, display: true })
    expect(client.transcript.join()).toContain('Authorized as client')
    expect(guest.transcript.join()).toContain('Authorized as guest')
  })

  it('are dropped when they stop reading, while the others and the vote go on', async () => {
    const limits = { unsentBytes: 256 * 1024 }
    const { server, host, presenter, code } = await startVote({ ...topology, limits })
    const [stuck, foyer] = [await display(server), await display(server)]
    const guest = await server.guest(code)
    stuck.socket.pause()
    const hubs = server.nodes?.map(({ hub }) => hub) ?? [server.hub]
    for (let n = 0; !hubs.some(({ gateway }) => gateway.slowReadersDropped); n++) {
      presenter.send({ n, pad: 'x'.repeat(128 * 1024) })
      await Promise.all([host.take({ n }), foyer.take({ n })])
    }
    expect((await guest.answer(HARBOUR.id, 'park')).error).toBe('')
    await Promise.all([host, foyer].map((page) => page.sees({ question: { answered: 1 } })))
    await expect.poll(async () => (await serviceIn(server, 'show')).connected.displays).toBe(1)
    stuck.socket.terminate()
  })

  it('come back to the same show after a restart, also before the host', async () => {
    const { server, presenter, code } = await startShow(SHOW, topology)
    const foyer = await display(server)
    await presenter.command('next')
    await server.restart()
    expect(await foyer.closed).toBe(1012)
    const back = await display(server)
    expect(back.state).toMatchObject({ code, scene: { id: 'night' } })
    expect(pictureOf(back).markers).toMatchObject([{ id: 'moon' }])
  })

  it.each([
    [Kick.tokenRotated, (services, id) => services.rotate(id, ['host'])],
    [Kick.serviceRemoved, (services, id) => services.remove(id)],
  ])('are sent away with "%s", and open no session as they go', async (message, change) => {
    const server = await startHub(topology)
    const pages = [await server.host('show'), await display(server), await display(server)]
    await change(server.installation.services, (await serviceIn(server, 'show')).id)
    for (const page of pages) {
      await page.take({ type: 'server_disconnect', message })
      expect(page.heard({ type: 'server_code' })).toHaveLength(1)
    }
    await expect.poll(async () => (await serviceIn(server, 'show'))?.session ?? null).toBeNull()
  })

  it('get a show that is switched on under them', async () => {
    const server = await startHub(topology)
    const foyer = await display(server, {}, 'plain')
    await server.installation.services.update((await serviceIn(server, 'plain')).id, { show: true })
    expect((await foyer.sees({ guests: 0 })).code).toBe(foyer.code)
  })
})
