// Which reader a mesh file gets. As in SGCT, that goes by its extension.
import type { WrittenPath } from '@/lib/projectors/config/projections'
import { quote, type CalibrationFile } from '@/lib/projectors/source-file'
import { FileError } from '@/lib/protocol/file-error'
import type { ProjectorMesh, WindowArea } from '@/lib/protocol/projector-mesh'
import type { PlaneProjection, Triple } from '@/lib/protocol/projectors'
import { readCsvMesh } from './csv'
import { readLookupPfm, readPositionPfm } from './pfm'
import { readSgcMesh } from './sgc'
import { readBourkeMesh, readObjMesh, readSimcadMesh } from './text-meshes'
import { placed, WHOLE_WINDOW } from './warp'

/** The viewport that a mesh is for. */
export interface MeshTarget extends WindowArea {
  /** Its width over its height, in the window's pixels. */
  aspect: number
  isTextureMapped: boolean
}

export interface ViewportWarp {
  mesh: ProjectorMesh
  /** It replaces the configuration's. */
  view?: { plane: PlaneProjection; eye: Triple }
  /** It looks up a fisheye that fills the viewport, whatever its shape. */
  stretchesFisheye?: boolean
}

type WarpReader = (file: CalibrationFile, target: MeshTarget) => ViewportWarp

const READERS = new Map<string, WarpReader>([
  [
    'data',
    (file, target) => ({
      mesh: placed(readBourkeMesh(file, target.aspect), target),
      stretchesFisheye: true,
    }),
  ],
  ['obj', (file) => ({ mesh: placed(readObjMesh(file), WHOLE_WINDOW) })],
  ['csv', (file, target) => ({ mesh: placed(readCsvMesh(file), target) })],
  ['simcad', (file, target) => ({ mesh: placed(readSimcadMesh(file), target) })],
  [
    'sgc',
    (file, target) => {
      const { mesh, ...view } = readSgcMesh(file)
      return { mesh: placed(mesh, target), view }
    },
  ],
  [
    'pfm',
    (file, target) => {
      const read = target.isTextureMapped ? readLookupPfm : readPositionPfm
      return { mesh: placed(read(file), target) }
    },
  ],
])

const VENDORS = new Map([
  ['ol', 'Scalable'],
  ['pol', 'Scalable'],
  ['skyskan', 'SkySkan'],
  ['txt', 'SkySkan'],
  ['vwf', 'VIOSO'],
])

function extensionOf({ path }: WrittenPath): string {
  return path.slice(path.lastIndexOf('.') + 1).toLowerCase()
}

/** It holds whole viewports, and so has a reader of another kind. */
export function isMpcdi(mesh: WrittenPath): boolean {
  return extensionOf(mesh) === 'mpcdi'
}

export function refusalOf(vendor: string): string {
  return `Kupol does not read ${vendor} files. Export the calibration as MPCDI or OBJ`
}

/** Refuses by the name alone, so that nobody goes looking for a file that would not help. */
export function warpReaderFor(mesh: WrittenPath): WarpReader {
  const reader = READERS.get(extensionOf(mesh))
  if (reader) return reader
  const vendor = VENDORS.get(extensionOf(mesh))
  const known = [...READERS.keys(), 'mpcdi'].map((extension) => `.${extension}`).join(', ')
  const problem = vendor ? refusalOf(vendor) : `a mesh must end in one of ${known}`
  throw new FileError(mesh.place, `${quote(mesh.path)}: ${problem}`)
}

/** Unlike other OBJ files, a mirror's face spans ± its viewport's aspect, and looks up its own picture. */
export function readMirrorFace(file: CalibrationFile, target: MeshTarget): ProjectorMesh {
  return placed(readObjMesh(file, target.aspect), target, WHOLE_WINDOW)
}
