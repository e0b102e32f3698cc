import type { Line } from '@/lib/city/geometry/line'
import type { Ring } from '@/lib/city/geometry/ring'
import type { Random } from '@/lib/city/town/random'
import { plotsOf, type Block } from './block'
import { PRECINCTS, type District } from './district-plan'
import { quartersOf } from './districts'
import { withPrecinct } from './precincts'
import { STREETS, type Street } from './street-classes'
import { streetStyleOf } from './street-styles'
import { Surveyor } from './subdivide'

export interface Neighbourhood {
  district: District
  /** The land that is left to build on between its streets. */
  plots: Ring[]
}

export interface Survey {
  streets: Street[]
  neighbourhoods: Neighbourhood[]
}

/** Shares the sectors out among the districts, and lays out each district's own streets. */
export function surveyDistricts(random: Random, sectors: Block[], rampartWalks: Line[]): Survey {
  const surveyor = new Surveyor()
  const quarters = PRECINCTS.reduce(
    (all, precinct) => withPrecinct(all, precinct, surveyor),
    sectors.flatMap((sector) => quartersOf(sector, surveyor, random)),
  )

  for (const { block } of quarters.filter(({ district }) => district.kind === 'ramparts')) {
    for (const walk of rampartWalks) surveyor.cut(block, walk, STREETS.path, 0)
  }

  const districts = new Set(quarters.map(({ district }) => district))
  const neighbourhoods = [...districts].map((district) => {
    const style = streetStyleOf(district, random)
    const whole = quarters
      .filter((quarter) => quarter.district === district)
      .map(({ block }) => block)
    const divided = style ? whole.flatMap((block) => surveyor.subdivide(block, style)) : whole
    // Paths cross a park or a wood without dividing it.
    const blocks = style?.type === STREETS.path ? whole : divided
    return { district, plots: blocks.flatMap(plotsOf) }
  })
  return { streets: surveyor.streets, neighbourhoods }
}
