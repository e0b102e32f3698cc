// VESA's MPCDI: a zip of one XML file, and a warp and masks for each region that it lists.
import {
  LARGEST_CONFIGURATION,
  VIEWPORT_POSITION,
  VIEWPORT_SIZE,
} from '@/lib/projectors/config/configuration'
import { ignoredIn } from '@/lib/projectors/config/ignored'
import { pathIn } from '@/lib/projectors/config/projections'
import {
  ANY_NUMBER,
  numberFrom,
  PIXELS,
  WORDS,
  type Setting,
} from '@/lib/projectors/config/setting'
import { parseXmlSettings } from '@/lib/projectors/config/syntax'
import { fromYawPitchRoll, frustumFault, planeOfFrustum } from '@/lib/projectors/room'
import {
  quote,
  refuseByte,
  textOf,
  type CalibrationFile,
  type CalibrationNote,
} from '@/lib/projectors/source-file'
import { FileError } from '@/lib/protocol/file-error'
import type { WindowArea } from '@/lib/protocol/projector-mesh'
import type { Pair, PlaneProjection } from '@/lib/protocol/projectors'
import { readMpcdiPfm } from './pfm'
import type { ShareMesh } from './warp'
import { openZip, type ZipInMemory } from './zip'

const MOST_REGIONS = 32
const REMARKS = `geometry level color id xresolution yresolution interpolation componentdepth
  bitdepth geometricunit`.split(/\s+/)

/** One projector. Its area is in shares of the buffer, from the bottom left as SGCT has it. */
export interface MpcdiRegion extends WindowArea {
  id: string
  /** The 2D profile has none. */
  plane?: PlaneProjection
  mesh?: ShareMesh
  alpha?: CalibrationFile
  alphaGamma: number
  beta?: CalibrationFile
}

interface MpcdiBuffer {
  resolution?: Pair
  regions: MpcdiRegion[]
  ignored: CalibrationNote[]
}

/** A buffer is one window's picture. This reads the one with the window's name, or else the first. */
export async function readMpcdi(file: CalibrationFile, windowName = ''): Promise<MpcdiBuffer> {
  const zip = await openZip(file)
  const root = await descriptionIn(zip, file)
  const buffers = root.needGroup('display').groups('buffer')
  const buffer =
    buffers.find((each) => each.get(WORDS, 'id') === windowName) ??
    buffers[0] ??
    root.refuse('there is no buffer')
  const ignored: CalibrationNote[] = []
  for (const other of buffers.filter((each) => each !== buffer)) {
    const id = quote(other.get(WORDS, 'id') ?? '')
    ignored.push({ ...other.place, message: `buffer ${id}: only a window of that name takes it` })
    other.skip()
  }

  const listed = buffer.groups('region')
  if (listed.length === 0 || listed.length > MOST_REGIONS) {
    buffer.refuse(`a buffer needs 1 to ${MOST_REGIONS} regions`)
  }
  const filesets = new Set(root.group('files')?.groups('fileset'))
  const regions: MpcdiRegion[] = []
  for (const region of listed) {
    const id = region.need(WORDS, 'id')
    const fileset =
      region.group('fileset') ??
      [...filesets].find((each) => each.get(WORDS, 'region') === id) ??
      region.refuse(`no fileset is for the region ${quote(id)}`)
    filesets.delete(fileset)
    regions.push({ id, ...shapeOf(region), ...(await filesOf(fileset, zip)) })
  }
  for (const other of filesets) other.skip()

  const [width, height] = ['x', 'y'].map((axis) => buffer.get(PIXELS, `${axis}resolution`))
  return {
    resolution: width && height ? [width, height] : undefined,
    regions,
    ignored: [...ignored, ...ignoredIn(root, REMARKS)],
  }
}

async function descriptionIn(zip: ZipInMemory, file: CalibrationFile): Promise<Setting> {
  const name =
    zip.names.find((each) => /(^|\/)mpcdi\.xml$/i.test(each)) ??
    zip.names.find((each) => /\.xml$/i.test(each)) ??
    refuseByte(file, 0, 'the zip holds no XML file')
  const xml = await zip.unpack(name)
  const root = parseXmlSettings(textOf(xml, LARGEST_CONFIGURATION), xml.name)
  if (root.key !== 'mpcdi') root.refuse(`expected "MPCDI", but found ${quote(root.name)}`)
  const profile = root.get(WORDS, 'profile') ?? '3d'
  if (!/^[23]d$/i.test(profile)) {
    root.refuse(`Kupol reads the profiles 3d and 2d, and this is ${quote(profile)}`)
  }
  return root
}

function shapeOf(region: Setting): Pick<MpcdiRegion, 'position' | 'size' | 'plane'> {
  const area: WindowArea = {
    position: [region.need(VIEWPORT_POSITION, 'x'), region.need(VIEWPORT_POSITION, 'y')],
    size: [region.need(VIEWPORT_SIZE, 'xsize'), region.need(VIEWPORT_SIZE, 'ysize')],
  }
  const frustum = region.group('frustum')
  if (!frustum) return area
  const angle = (key: string): number => frustum.need(ANY_NUMBER, key)
  const sides = {
    left: angle('leftangle'),
    right: angle('rightangle'),
    down: angle('downangle'),
    up: angle('upangle'),
  }
  const fault = frustumFault(sides)
  if (fault) frustum.refuse(fault)
  const orientation = fromYawPitchRoll(angle('yaw'), angle('pitch'), angle('roll'))
  return { ...area, plane: planeOfFrustum(sides, orientation) }
}

async function filesOf(
  fileset: Setting,
  zip: ZipInMemory,
): Promise<Pick<MpcdiRegion, 'mesh' | 'alpha' | 'alphaGamma' | 'beta'>> {
  async function unpack(key: string): Promise<CalibrationFile | undefined> {
    const holder = fileset.group(key)
    const named = holder && pathIn(holder, 'path')
    if (!named) return
    // Zipping the folder instead of its files puts that folder before each name.
    const wanted = `/${named.path.replaceAll('\\', '/').replace(/^\.\//, '').toLowerCase()}`
    const name =
      zip.names.find((each) => each === named.path) ??
      zip.names.find((each) => `/${each.toLowerCase()}`.endsWith(wanted))
    if (!name) throw new FileError(named.place, `the zip has no ${quote(named.path)}`)
    return zip.unpack(name)
  }
  const warp = await unpack('geometrywarpfile')
  return {
    mesh: warp && readMpcdiPfm(warp),
    alpha: await unpack('alphamap'),
    alphaGamma: fileset.group('alphamap')?.get(numberFrom(0.1, 10), 'gammaembedded') ?? 1,
    beta: await unpack('betamap'),
  }
}
