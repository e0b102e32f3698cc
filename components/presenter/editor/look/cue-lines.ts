import {
  Blocks,
  Bus,
  Camera,
  Code,
  Cylinder,
  Droplets,
  Eraser,
  History,
  ImagePlay,
  Layers,
  MapPin,
  Sun,
  type LucideIcon,
} from 'lucide-react'
import { counted, isolated, timeOfDay } from '@/components/presenter/format'
import { layerName } from '@/components/presenter/picture/layer-types'
import { compassPoint } from '@/components/presenter/picture/map-space'
import { FORM_NAMES } from '@/components/presenter/picture/media-settings'
import { describeDate } from '@/components/presenter/picture/sun-controls'
import { describePlan, describeWater } from '@/components/presenter/plan/change-kinds'
import { valueAt } from '@/lib/authoring/values'
import type { CityManifest } from '@/lib/protocol/city'
import { withoutNulls } from '@/lib/protocol/json'
import { Layer } from '@/lib/protocol/layer'
import { Change } from '@/lib/protocol/plan'
import { Cue, type TwinRequest } from '@/lib/protocol/twin'

type RequestOf<Type> = Extract<TwinRequest, { type: Type }>

export interface CueLine {
  icon: LucideIcon
  text: string
  /** The places in the list of the cues that it stands for. */
  cues: number[]
}

const STRAIGHT_DOWN = 80

/** A line for each cue, but one for all the markers. */
export function cueLines(cues: readonly unknown[], city: CityManifest | undefined): CueLine[] {
  const requests = cues.map((cue) => Cue.safeParse(cue).data)
  const placesOf = (type: string): number[] =>
    requests.flatMap((request, index) => (request?.type === type ? [index] : []))

  return requests.flatMap((request, index): CueLine[] => {
    const line = (icon: LucideIcon, text: string): CueLine[] => [{ icon, text, cues: [index] }]
    switch (request?.type) {
      case 'ResetRequest':
        return line(Eraser, 'Clears what was there')
      case 'LayerRequest':
        return line(Layers, aboutLayers(request, city))
      case 'LightRequest':
        return line(Sun, aboutLight(request))
      case 'CameraRequest':
        return line(Camera, aboutCamera(request))
      case 'SetMapMarkerRequest':
      case 'RemoveMapMarkerRequest': {
        const places = placesOf(request.type)
        const verb = request.type === 'SetMapMarkerRequest' ? 'Sets' : 'Removes'
        const text = `${verb} ${counted(places.length, 'marker')}`
        return places[0] === index ? [{ icon: MapPin, text, cues: places }] : []
      }
      case 'LiveTrafficRequest':
        return line(Bus, request.active ? 'Shows traffic' : 'Hides traffic')
      case 'PlanRequest':
        return line(Blocks, aboutChanges(request, 'Builds'))
      case 'ProposalRequest':
        return line(Blocks, aboutChanges(request, 'Proposes'))
      case 'FloodRequest':
        return line(Droplets, aboutFlood(request))
      case 'CompareRequest':
        return line(History, `The city ${request.before ? 'before' : 'with'} its plan`)
      case 'MediaRequest':
        return line(ImagePlay, aboutMedia(request))
      case 'IglooRequest':
        return line(Cylinder, `Tells the room ${request.command}`)
      case 'IglooPanoramaRequest':
        return line(Cylinder, 'Puts the panorama in the room')
      default:
        return line(Code, 'A cue written by hand, kept as it is')
    }
  })
}

function aboutLayers(request: RequestOf<'LayerRequest'>, city: CityManifest | undefined): string {
  const names = request.layers.map((entry) => {
    const layer = Layer.safeParse(withoutNulls(entry)).data
    const id = valueAt(entry, ['id'])
    return layer ? layerName(layer, city) : typeof id === 'string' ? id : 'a layer'
  })
  if (names.length === 0) return request.flush ? 'No layers' : 'The same layers'
  return `${request.flush ? 'Shows' : 'Adds or changes'} ${names.join(', ')}`
}

function aboutChanges(request: RequestOf<'PlanRequest' | 'ProposalRequest'>, verb: string): string {
  const { flush, changes, remove } = request
  const added = changes.flatMap((entry) => Change.safeParse(withoutNulls(entry)).data ?? [])
  const updated = changes.length - added.length
  const sentences = [
    flush && 'Starts afresh',
    remove.length > 0 && `Removes ${counted(remove.length, 'change')}`,
    added.length > 0 && `${verb}: ${describePlan(added)}`,
    updated > 0 && `Updates ${counted(updated, 'change')}`,
  ]
  return sentences.filter(Boolean).join('. ') || 'The same plan'
}

function aboutMedia({ name, form, end, volume, clear }: RequestOf<'MediaRequest'>): string {
  if (clear) return 'Clears the picture or film'
  if (!name) return 'Changes the picture or film'
  const manner = [
    form && FORM_NAMES[form].toLowerCase(),
    end === 'loop' && 'looping',
    volume === 0 && 'muted',
  ]
  return [`Shows ${isolated(name)}`, ...manner].filter(Boolean).join(', ')
}

function aboutFlood(request: RequestOf<'FloodRequest'>): string {
  const water = describeWater(request)
  if (water) return water.charAt(0).toUpperCase() + water.slice(1)
  if (request.levelM === undefined)
    return request.rainMm === undefined ? 'The same water' : 'No rain'
  return request.rainMm === undefined ? 'The water at its usual level' : 'No flood'
}

function aboutLight({ month, day, solar_time }: RequestOf<'LightRequest'>): string {
  const time = solar_time !== undefined && `at ${timeOfDay(solar_time)}`
  const date = month && day && `on ${describeDate({ month, day })}`
  return time || date ? ['The sun', time, date].filter(Boolean).join(' ') : 'Changes the date'
}

function aboutCamera(request: RequestOf<'CameraRequest'>): string {
  const { heading, pitch, orbit, eye, along, via } = request
  if (along) return along === 'river' ? 'Sails along the water' : 'Travels along the streets'
  if (via?.length) return 'Flies a path'
  if (eye) return 'Stands on the ground'
  if (orbit) return 'Circles the city'
  if (pitch !== undefined && pitch >= STRAIGHT_DOWN) return 'Looks down on the city'
  return heading === undefined ? 'Moves the camera' : `Looks ${compassPoint(heading)}`
}
