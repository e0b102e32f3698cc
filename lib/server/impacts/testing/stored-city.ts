import { join } from 'node:path'
import { BLOCKS, cityOf, rolling } from '@/lib/city/impacts/testing/cities'
import { siteOf } from '@/lib/city/site'
import { writeCompressed, writeModel } from '@/lib/city/stored-model'
import { box } from '@/lib/city/testing/features'
import { encodeSite } from '@/lib/plan/site-file'
import { CITY_FILES } from '@/lib/protocol/city'
import { writeCity } from '@/lib/server/testing/test-city'

/** Flats on rolling land, with the sea to the west. It has no roads, stops or parks. */
export const coastalCity = (blocks = BLOCKS) =>
  cityOf([box([-400, -300, -370, 300], { natural: 'water' }), ...blocks], {
    latitude: 58,
    heightAt: (x, z) => (x < -365 ? 0 : rolling(x, z)),
  })

/** Only what the impacts read of a city's folder. */
export async function storeCity(folder, city) {
  const terrain = await writeModel(city, folder)
  await writeCompressed(join(folder, CITY_FILES.site), encodeSite(siteOf(city)))
  writeCity(folder, { format: 2, ...city.frame, terrain })
}
