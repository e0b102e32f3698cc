import { JSON_EXTENSIONS, type FileFormat } from '@/lib/city/read/file-format'
import type { ModelContents } from './city-objects'
import { readCityJson, readCityJsonSeq } from './cityjson'
import { readGltf, type GltfOptions } from './gltf'

export interface ModelFormat extends FileFormat {
  read: (path: string, options: GltfOptions) => Promise<ModelContents>
}

export const MODEL_FORMATS: ModelFormat[] = [
  {
    title: 'CityJSON',
    extensions: [],
    sharedExtensions: JSON_EXTENSIONS,
    sign: /"CityJSONFeature"/,
    read: readCityJsonSeq,
  },
  {
    title: 'CityJSON',
    extensions: ['.cityjson'],
    sharedExtensions: JSON_EXTENSIONS,
    sign: /"CityJSON"|"CityObjects"/,
    read: readCityJson,
  },
  { title: 'glTF', extensions: ['.gltf', '.glb'], firstBytes: /^glTF/, read: readGltf },
]
