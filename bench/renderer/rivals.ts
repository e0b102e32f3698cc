// This runs in the browser: the same buildings from the same camera, in MapLibre GL and deck.gl.
import { Deck, MapView } from '@deck.gl/core'
import { SolidPolygonLayer } from '@deck.gl/layers'
import { Map as MapLibreMap } from 'maplibre-gl'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Extrusion } from './figures'
import { finish, type Contender } from './race'

/** What a camera sees from each heading as it orbits the middle of the map. */
export interface Orbit {
  side: number
  /** In degrees. */
  fov: number
  pitch: number
  headings: number[]
  distanceM: number
  antialias: boolean
}

/** The city is put at 0° N, 0° E, where a degree is this long both ways. */
const DEGREE_M = 111_319.49
const WORLD_PIXELS = 512

const toLngLat = ([x, z]: PlanePoint): [number, number] => [x / DEGREE_M, -z / DEGREE_M]

function mapCamera({ side, fov, pitch, distanceM }: Orbit): { zoom: number; pitch: number } {
  const pixelM = (2 * distanceM * Math.tan((fov * Math.PI) / 360)) / side
  return { zoom: Math.log2((360 * DEGREE_M) / WORLD_PIXELS / pixelM), pitch: 90 - pitch }
}

function container({ side }: Orbit): HTMLDivElement {
  const element = document.body.appendChild(document.createElement('div'))
  element.style.cssText = `position: relative; width: ${side}px; height: ${side}px`
  return element
}

function contextOf(element: HTMLElement): WebGL2RenderingContext {
  const gl = element.querySelector('canvas')?.getContext('webgl2')
  if (!gl) throw new Error('It has no WebGL canvas')
  return gl
}

export async function mapLibre(buildings: Extrusion[], orbit: Orbit): Promise<Contender> {
  const element = container(orbit)
  const features = buildings.map(({ rings, base, top }) => ({
    type: 'Feature' as const,
    properties: { base, top },
    geometry: { type: 'Polygon' as const, coordinates: rings.map((ring) => ring.map(toLngLat)) },
  }))
  const map = new MapLibreMap({
    ...mapCamera(orbit),
    container: element,
    center: [0, 0],
    interactive: false,
    attributionControl: false,
    maxTileCacheSize: 1000,
    canvasContextAttributes: { antialias: orbit.antialias },
    style: {
      version: 8,
      sources: { city: { type: 'geojson', data: { type: 'FeatureCollection', features } } },
      layers: [
        { id: 'ground', type: 'background', paint: { 'background-color': '#272d36' } },
        {
          id: 'buildings',
          type: 'fill-extrusion',
          source: 'city',
          paint: {
            'fill-extrusion-color': '#ccc',
            'fill-extrusion-base': ['get', 'base'],
            'fill-extrusion-height': ['get', 'top'],
          },
        },
      ],
    },
  })
  map.setVerticalFieldOfView(orbit.fov)
  // Every tile of the orbit is cut before a frame is timed.
  for (const bearing of orbit.headings) await map.jumpTo({ bearing }).once('idle')

  return {
    draw(round) {
      map.jumpTo({ bearing: orbit.headings[round] }).redraw()
    },
    finish: () => finish(contextOf(element)),
    dispose() {
      map.remove()
      element.remove()
    },
  }
}

export async function deckGl(buildings: Extrusion[], orbit: Orbit): Promise<Contender> {
  const element = container(orbit)
  const viewState = { ...mapCamera(orbit), longitude: 0, latitude: 0 }
  const layer = new SolidPolygonLayer<Extrusion>({
    data: buildings,
    extruded: true,
    getPolygon: ({ rings, base }) =>
      rings.map((ring) =>
        ring.map((point): [number, number, number] => [...toLngLat(point), base]),
      ),
    getElevation: ({ base, top }) => top - base,
    getFillColor: [204, 204, 204],
    parameters: { cullMode: 'back' },
  })
  const deck = await new Promise<Deck<MapView>>((resolve, reject) => {
    const made: Deck<MapView> = new Deck({
      parent: element,
      views: new MapView({ fovy: orbit.fov }),
      viewState,
      layers: [layer],
      deviceProps: { webgl: { antialias: orbit.antialias } },
      onAfterRender: () => resolve(made),
      onError: reject,
    })
  })

  return {
    draw(round) {
      deck.setProps({ viewState: { ...viewState, bearing: orbit.headings[round] } })
      deck.redraw('timed')
    },
    finish: () => finish(contextOf(element)),
    dispose() {
      deck.finalize()
      element.remove()
    },
  }
}
