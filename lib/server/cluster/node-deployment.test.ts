import { rmSync } from 'node:fs'
import { setImmediate as nextTurn } from 'node:timers/promises'
import pino from 'pino'
import { describe, expect, it, onTestFinished } from 'vitest'
import { cityFolder } from '@/lib/server/cities/city-folders'
import { openDataFolder } from '@/lib/server/data-folder'
import { lockForCluster, lockForServing } from '@/lib/server/storage/server-lock'
import { writeCity as writeTestCity } from '@/lib/server/testing/test-city'
import { startNode } from '@/lib/server/testing/test-cluster'
import { temporaryFolder } from '@/lib/server/testing/test-hub'
import { hasRedis, startRedis } from '@/lib/server/testing/test-redis'
import { deployAsNode } from './node-deployment'

async function openSite(...redisFlags) {
  const redis = await startRedis(...redisFlags)
  const data = openDataFolder(temporaryFolder())
  const warnings = []
  const log = pino({ level: 'warn' }, { write: (line) => warnings.push(JSON.parse(line).msg) })
  const writeCity = (name) => writeTestCity(cityFolder(data, name), { title: name ?? 'Town' })
  const site = { redis, data, warnings, writeCity, townsBuilt: 0 }
  const importer = {
    async run() {
      site.townsBuilt++
      await nextTurn()
      writeCity(null)
    },
  }
  site.start = async (named) => {
    const deployment = await deployAsNode(redis.address, log)
    onTestFinished(() => deployment.installation.close())
    return deployment.openCities({ data, importer, log }, named, () => {})
  }
  return site
}

describe.skipIf(!hasRedis)('nodes on one data folder', () => {
  it('build the town once when they start together', async () => {
    const site = await openSite()
    await Promise.all([site.start(), site.start(), site.start()])
    expect([site.townsBuilt, site.warnings]).toEqual([1, []])
  })

  it('show one city, which a pick changes and a newcomer does not', async () => {
    const { redis, start, writeCity, warnings } = await openSite()
    for (const name of ['Lund', 'Malmö']) writeCity(name)
    const first = await start('Lund')
    await startNode(redis.url)
    const second = await start('Malmö')
    expect([second.current.name, warnings]).toEqual(['Lund', [expect.stringContaining('--city')]])

    await second.choose('Malmö')
    await first.refresh()
    expect(first.current.version).toBe(second.current.version)
    expect(first.current.name).toBe('Malmö')
  })

  it('start on the town if the city on show has gone', async () => {
    const { redis, data, start, writeCity } = await openSite()
    writeCity('Lund')
    await start('Lund')
    await startNode(redis.url)
    rmSync(cityFolder(data, 'Lund'), { recursive: true })
    expect((await start()).current.name).toBe(null)
  })

  it('warn of a Redis that could lose answers', async () => {
    const { start, warnings } = await openSite('--appendfsync', 'everysec')
    await start()
    expect(warnings).toEqual([expect.stringMatching(/appendfsync everysec.*"always"/)])
  })
})

it('shares the data folder among nodes, but not with a server that works alone', () => {
  const data = openDataFolder(temporaryFolder())
  const nodes = [lockForCluster(data), lockForCluster(data)]
  for (const unlock of nodes) {
    expect(() => lockForServing(data)).toThrow('already serving')
    unlock()
  }
  const unlock = lockForServing(data)
  expect(() => lockForCluster(data)).toThrow('without --redis')
  unlock()
})
