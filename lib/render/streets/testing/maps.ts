import { StreetMap } from '../street-map'

export const EMPTY = { ways: [], decks: [], areas: [], lamps: [], zebras: [], rivers: [] }

export const mapOf = (ways, more = {}) => new StreetMap({ ...EMPTY, ways, ...more })

/** Through the points x, z, x, z. */
export const way = (kind, flat, more = {}) => ({
  kind,
  line: flat.flatMap((x, index) => (index % 2 ? [] : [[x, flat[index + 1]]])),
  widthM: 3,
  ...more,
})

/** 8 m wide, with two lanes and lamps. */
export const road = (flat, more = {}) =>
  way('tertiary', flat, {
    widthM: 8,
    pavementM: 2.5,
    traffic: { lanes: 2, speedKmh: 40, oneWay: false },
    isLit: true,
    ...more,
  })
