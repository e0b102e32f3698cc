// How much of a cloudburst runs off each kind of ground. The rest soaks in, or stays on leaves.
import { eachCellInDisc, eachCellInside } from '@/lib/city/impacts/cells'
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import type { CitySurvey } from '@/lib/city/impacts/survey'
import type { AreaKind } from '@/lib/city/model/city-model'
import { ribbon } from '@/lib/geometry/polygon'

const SEALED = 0.9
const GRASS = 0.25
const UNMAPPED = 0.6
/** Of what would run off without them. */
const UNDER_TREES = 0.7

const RUNOFF: Record<AreaKind, number> = {
  wood: 0.15,
  sand: 0.15,
  park: GRASS,
  grass: GRASS,
  garden: GRASS,
  pitch: 0.3,
  farmland: 0.3,
  railway: 0.4,
  residential: 0.5,
  civic: 0.6,
  commercial: 0.8,
  industrial: 0.8,
  parking: SEALED,
  plaza: SEALED,
  roadway: SEALED,
  pier: SEALED,
}

export class RunoffShares {
  /** As if no building stood anywhere. */
  private readonly shares: Float32Array
  /** A park leaves streets and water as they are. */
  private readonly staysInPark: Uint8Array

  constructor({ city, ground, isWater }: CitySurvey) {
    const shares = new Float32Array(isWater.length).fill(UNMAPPED)
    this.staysInPark = isWater.slice()
    for (const { kind, polygon } of city.areas) {
      eachCellInside(ground, polygon, (cell) => (shares[cell] = RUNOFF[kind]))
    }
    for (const { kind, line, width } of city.ways) {
      eachCellInside(ground, ribbon(line, width), (cell) => {
        shares[cell] = kind === 'rail' ? RUNOFF.railway : SEALED
        this.staysInPark[cell] = 1
      })
    }
    this.shares = shares.map((share, cell) => (isWater[cell] ? 1 : share))
  }

  /** For each cell, the share of the rain that runs off it. */
  runoffIn({ plan, ground, occupant, survey }: CityLayout): Float32Array {
    const shares = this.shares.slice()
    for (const green of [...plan.parks, ...plan.ponds]) {
      eachCellInDisc(ground, green, (cell) => {
        if (!this.staysInPark[cell]) shares[cell] = Math.min(shares[cell] ?? 0, GRASS)
      })
    }
    const shaded = new Set<number>()
    for (const grove of plan.groves) eachCellInDisc(ground, grove, (cell) => shaded.add(cell))
    for (const cell of shaded) {
      if (!survey.isWater[cell]) shares[cell] = (shares[cell] ?? 0) * UNDER_TREES
    }
    for (let cell = 0; cell < shares.length; cell++) {
      if ((occupant[cell] ?? 0) > OCCUPANT.none) shares[cell] = SEALED
    }
    return shares
  }
}
