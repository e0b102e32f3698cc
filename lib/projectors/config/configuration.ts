// An SGCT configuration, in JSON or in the older XML, as it is written. It opens no other file.
import * as z from 'zod'
import { NO_ROTATION, ORIGIN } from '@/lib/projectors/room'
import {
  MEGABYTE,
  quote,
  refuseLine,
  textOf,
  type CalibrationFile,
  type CalibrationNote,
} from '@/lib/projectors/source-file'
import type { FilePlace } from '@/lib/protocol/file-error'
import type { WindowArea } from '@/lib/protocol/projector-mesh'
import {
  EYES,
  type Eye,
  type Pair,
  type Rotation,
  type StereoPacking,
  type Triple,
} from '@/lib/protocol/projectors'
import { ignoredIn } from './ignored'
import {
  pathIn,
  orientationIn,
  pointIn,
  projectionIn,
  type WrittenPath,
  type ProjectionSettings,
} from './projections'
import { ANY_NUMBER, numberFrom, PIXELS, SWITCH, WORDS, type Setting } from './setting'
import { parseJsonSettings, parseXmlSettings } from './syntax'

export const LARGEST_CONFIGURATION = MEGABYTE
export const MOST_VIEWPORTS = 128

interface UserSettings {
  name?: string
  position: Triple
  eyeSeparation: number
}

export interface ViewportSettings extends WindowArea {
  name: string
  projection: ProjectionSettings
  user: UserSettings
  eye: Eye
  mesh?: WrittenPath
  blendMask?: WrittenPath
  blackLevelMask?: WrittenPath
}

export interface WindowSettings {
  name: string
  /** Absent only where an MPCDI file will tell. */
  size?: Pair
  resolution?: Pair
  /** As it is written. `stereo` is what Kupol makes of it. */
  stereoMode: string
  stereo?: StereoPacking
  swapsEyes: boolean
  mirrorX: boolean
  mirrorY: boolean
  isFullScreen: boolean
  /** False for one that is hidden, or has only menus. */
  showsScene: boolean
  viewports: ViewportSettings[]
  /** A calibration of the whole window in Scalable's format, which Kupol refuses. */
  scalable?: FilePlace
}

export interface SgctConfiguration {
  nodes: { address: string; windows: WindowSettings[] }[]
  scene: Rotation
  ignored: CalibrationNote[]
}

const DEFAULT_USER: UserSettings = { position: ORIGIN, eyeSeparation: 0.06 }
const EYE = WORDS.transform((eye) => eye.toLowerCase()).pipe(
  z.enum(EYES, { error: 'center, left or right' }),
)
export const VIEWPORT_POSITION = numberFrom(-100, 100)
export const VIEWPORT_SIZE = numberFrom(0.0001, 100)

const PACKINGS = new Map<string, StereoPacking>([
  ['side_by_side', 'side_by_side'],
  ['top_bottom', 'top_bottom'],
  ['anaglyph_red_cyan', 'anaglyph'],
  ['anaglyph_wimmer', 'anaglyph'],
])
const WHY_NO_STEREO: [mode: RegExp, reason: string][] = [
  [/^(active|quadbuffer)$/, 'a browser cannot give active stereo. Use a window for each eye'],
  [/^checkerboard|interlaced/, 'Kupol does not interleave the eyes. Use side_by_side'],
  [/^anaglyph/, 'Kupol’s anaglyph is red and cyan'],
  [/^(test|dummy)$/, 'it is only for testing SGCT'],
]

/** Tells a configuration, even a broken one, from the other JSON and XML in a venue's folder. */
export function looksLikeConfiguration(text: string): boolean {
  return /<Cluster\b|"(nodes|masteraddress)"\s*:\s*["[]/i.test(text)
}

/** Throws a `FileError` at the first mistake. */
export function parseConfiguration(file: CalibrationFile): SgctConfiguration {
  const text = textOf(file, LARGEST_CONFIGURATION)
  const first = text.trimStart().charAt(0)
  if (!first) refuseLine(file, 1, 'the file is empty')
  const root = (first === '<' ? parseXmlSettings : parseJsonSettings)(text, file.name)
  if (!root.has('nodes', 'node')) root.refuse('this is no SGCT configuration, as it has no nodes')
  return new ConfigurationReader(root).read()
}

function pairIn(parent: Setting, schema: z.ZodType<number>, ...keys: string[]): Pair | undefined {
  const pair = parent.group(...keys)
  return pair && [pair.need(schema, 'x'), pair.need(schema, 'y')]
}

function userOf(user: Setting): UserSettings {
  return {
    name: user.get(WORDS, 'name'),
    position: pointIn(user, 'pos'),
    eyeSeparation: user.get(ANY_NUMBER, 'eyeseparation') ?? DEFAULT_USER.eyeSeparation,
  }
}

class ConfigurationReader {
  private readonly users: UserSettings[]
  private readonly ignored: CalibrationNote[] = []
  private viewportCount = 0

  constructor(private readonly root: Setting) {
    this.users = root.groups('users', 'user').map(userOf)
  }

  read(): SgctConfiguration {
    const nodes = this.root.groups('nodes', 'node').map((node) => ({
      address: node.get(WORDS, 'address', 'ip') ?? '',
      windows: node.groups('windows', 'window').map((window) => this.window(window)),
    }))
    if (this.viewportCount === 0) this.root.refuse('no node has a window')
    const scene = this.root.group('scene')
    return {
      nodes,
      scene: scene ? orientationIn(scene) : NO_ROTATION,
      ignored: [...this.ignored, ...ignoredIn(this.root)],
    }
  }

  private ignore({ place }: { place: FilePlace }, message: string): void {
    this.ignored.push({ ...place, message })
  }

  private window(window: Setting): WindowSettings {
    const isOn = (...keys: string[]): boolean => window.get(SWITCH, ...keys) ?? false
    const mpcdi = pathIn(window, 'mpcdi')
    const size = pairIn(window, PIXELS, 'size')
    if (!size && !mpcdi) window.refuse('a window needs a "size"')
    const stereo = this.stereo(window)
    const viewports = this.viewports(window, mpcdi)
    if (stereo.stereoMode !== 'none') for (const viewport of viewports) viewport.eye = 'center'
    const scalable = pathIn(window, 'scalablemesh')?.place
    if (viewports.length === 0 && !scalable) window.refuse('a window needs a viewport')
    for (const tag of window.children) if (tag.key === 'tags') tag.skip()
    const [isHidden, draws3d] = [isOn('hidden'), window.get(SWITCH, 'draw3d') ?? true]
    return {
      name: window.get(WORDS, 'name') ?? '',
      size,
      resolution: pairIn(window, PIXELS, 'res', 'resolution'),
      ...stereo,
      mirrorX: isOn('mirrorx', 'mirror'),
      mirrorY: isOn('mirrory'),
      isFullScreen: isOn('fullscreen'),
      showsScene: draws3d && !isHidden,
      viewports,
      scalable,
    }
  }

  private stereo(window: Setting): Pick<WindowSettings, 'stereoMode' | 'stereo' | 'swapsEyes'> {
    const field = window.field('stereo')
    const written = (field?.get(WORDS, 'type') ?? field?.as(WORDS) ?? '').toLowerCase()
    if (!field || ['', 'none', 'no_stereo'].includes(written)) {
      return { stereoMode: 'none', stereo: undefined, swapsEyes: false }
    }
    const upright = written.replace(/_inverted$/, '')
    const stereo = PACKINGS.get(upright)
    if (!stereo) {
      const [, reason = 'Kupol knows no such mode'] =
        WHY_NO_STEREO.find(([mode]) => mode.test(written)) ?? []
      this.ignore(field, `stereo ${quote(written)}: ${reason}`)
    }
    return { stereoMode: written, stereo, swapsEyes: stereo !== undefined && upright !== written }
  }

  private viewports(window: Setting, mpcdi: WrittenPath | undefined): ViewportSettings[] {
    const listed = window.groups('viewports', 'viewport')
    if (mpcdi) {
      for (const viewport of listed) {
        viewport.skip()
        this.ignore(viewport, 'a viewport: the regions of its window’s MPCDI file replace it')
      }
      return [{ ...this.wholeWindow(window), mesh: mpcdi }]
    }
    // Early XML has a fisheye directly in the window.
    if (listed.length === 0 && window.has('fisheye')) return [this.wholeWindow(window)]
    return listed.map((viewport) => this.viewport(viewport))
  }

  private wholeWindow(holder: Setting, user = this.defaultUser()): ViewportSettings {
    if (++this.viewportCount > MOST_VIEWPORTS) {
      holder.refuse(`a configuration can have ${MOST_VIEWPORTS} viewports at most`)
    }
    const projection = projectionIn(holder, user.position)
    if (!projection.shape) {
      this.ignore(projection, `${quote(projection.type)}: Kupol has no such projection`)
    }
    return { name: '', position: [0, 0], size: [1, 1], projection, user, eye: 'center' }
  }

  private viewport(viewport: Setting): ViewportSettings {
    const whole = this.wholeWindow(viewport, this.userIn(viewport))
    return {
      ...whole,
      name: viewport.get(WORDS, 'name') ?? '',
      position: pairIn(viewport, VIEWPORT_POSITION, 'pos') ?? whole.position,
      size: pairIn(viewport, VIEWPORT_SIZE, 'size') ?? whole.size,
      eye: viewport.get(EYE, 'eye') ?? whole.eye,
      mesh: pathIn(viewport, 'mesh'),
      blendMask: pathIn(viewport, 'blendmask', 'mask'),
      blackLevelMask: pathIn(viewport, 'blacklevelmask'),
    }
  }

  private defaultUser(): UserSettings {
    return this.users.find(({ name }) => !name) ?? this.users[0] ?? DEFAULT_USER
  }

  private userIn(viewport: Setting): UserSettings {
    const name = viewport.get(WORDS, 'user')
    const user = name ? this.users.find((each) => each.name === name) : undefined
    if (name && !user && name !== 'default') {
      this.ignore(viewport, `user ${quote(name)}: there is none of that name, so the first is used`)
    }
    return user ?? this.defaultUser()
  }
}
