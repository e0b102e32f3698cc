import pino from 'pino'
import { onTestFinished } from 'vitest'
import { siteOf } from '@/lib/city/site'
import { Site } from '@/lib/plan/site'
import { CityImpacts } from '../city-impacts'
import { ImpactJobs } from '../impact-jobs'

/** The real service and models, on the test's own thread. With no model, the city has format 1. */
export function testImpacts(city, beforeJob) {
  let jobs
  async function run(job) {
    await beforeJob?.()
    return (jobs ??= new ImpactJobs(city)).run(job)
  }
  const impacts = new CityImpacts({
    cities: { current: {}, watch: () => () => {} },
    runnerFor: () => ({ run, close() {} }),
    readSite: async () => city && new Site(siteOf(city)),
    log: pino({ level: 'silent' }),
  })
  onTestFinished(() => impacts.close())
  return impacts
}
