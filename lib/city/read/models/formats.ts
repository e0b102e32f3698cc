import { JSON_EXTENSIONS, type FileFormat } from '@/lib/city/read/file-format'
import { readCityGml } from './citygml'
import { readCityJson, readCityJsonSeq } from './cityjson'
import { readGltf, type GltfOptions } from './gltf'
import { filesOfGltf } from './gltf-file'
import type { ModelContents } from './model-contents'
import { filesOfTileset, readGzippedTileset, readLoneTile, readTileset } from './tiles/tileset'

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
  {
    title: 'CityGML',
    extensions: ['.citygml'],
    sharedExtensions: ['.gml', '.xml'],
    sign: /<([\w.-]+:)?CityModel[\s>]|xmlns[^=]*=["']http:\/\/www\.opengis\.net\/citygml\/(building|relief)/,
    read: readCityGml,
  },
  {
    title: '3D Tiles',
    extensions: [],
    sharedExtensions: ['.json'],
    sign: /^(?=[^]*"geometricError")(?=[^]*"root"\s*:)/,
    claims: filesOfTileset,
    read: readTileset,
  },
  {
    title: '3D Tiles',
    extensions: [],
    sharedExtensions: ['.json'],
    // eslint-disable-next-line no-control-regex -- A gzipped file starts with these bytes.
    firstBytes: /^\x1f\x8b/,
    claims: filesOfTileset,
    read: readGzippedTileset,
  },
  {
    title: '3D Tiles',
    extensions: ['.b3dm', '.i3dm', '.cmpt'],
    firstBytes: /^(b3dm|i3dm|cmpt)/,
    read: readLoneTile,
  },
  {
    title: 'glTF',
    extensions: ['.gltf', '.glb'],
    firstBytes: /^glTF/,
    claims: filesOfGltf,
    read: readGltf,
  },
]
