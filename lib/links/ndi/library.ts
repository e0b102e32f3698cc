// The part of NDI's C interface that a receiver needs.
import koffi, { type LibraryHandle } from 'koffi'
import { errorMessage } from '@/lib/protocol/problem'
import { NO_RUNTIME } from './runtime'

type Handle = unknown

export interface NdiSource {
  /** As "MACHINE (Stream)". */
  name: string
  address: string | null
}

export interface VideoFrame {
  width: number
  height: number
  fourCc: number
  data: Handle
  stride: number
}

export interface NdiLibrary {
  createFinder: (settings: { showLocal: boolean; groups: null; extraAddresses: string }) => Handle
  sources: (finder: Handle) => NdiSource[]
  createReceiver: (source: NdiSource) => Handle
  connections: (receiver: Handle) => number
  /** Returns at once, with or without a frame. Each frame must be freed. */
  capture: (receiver: Handle) => VideoFrame | undefined
  pixelsOf: (frame: VideoFrame) => Uint8Array
  free: (receiver: Handle, frame: VideoFrame) => void
  destroyReceiver: (receiver: Handle) => void
}

/** Without it, the fourth byte of a pixel means nothing. */
export const FOURCC_RGBA = Buffer.from('RGBA').readUInt32LE()
const AS_RGBX_OR_RGBA = 2
const HIGHEST_BANDWIDTH = 100
const VIDEO = 1

koffi.struct('Source', { name: 'str', address: 'str' })
koffi.struct('FinderSettings', { showLocal: 'bool', groups: 'str', extraAddresses: 'str' })
koffi.struct('ReceiverSettings', {
  source: 'Source',
  colorFormat: 'int',
  bandwidth: 'int',
  allowsFields: 'bool',
  name: 'str',
})
koffi.struct('VideoFrame', {
  width: 'int',
  height: 'int',
  fourCc: 'uint32',
  rateNumerator: 'int',
  rateDenominator: 'int',
  aspect: 'float',
  scan: 'int',
  timecode: 'int64',
  data: 'void *',
  stride: 'int',
  metadata: 'void *',
  timestamp: 'int64',
})

/** Loads and starts the first runtime that there is. Its errors say what to do. */
export function loadRuntime(candidates: readonly string[]): LibraryHandle {
  const causes: string[] = []
  for (const path of candidates) {
    try {
      const library = koffi.load(path)
      if (library.func('bool NDIlib_initialize()')()) return library
      causes.push('NDI does not support this processor')
    } catch (error) {
      causes.push(errorMessage(error))
    }
  }
  throw new Error(`The NDI runtime cannot be loaded. ${NO_RUNTIME}. (${causes[0]})`)
}

export function receiverCalls(library: LibraryHandle): NdiLibrary {
  const call = <Call>(signature: string): Call => library.func(signature) as Call
  const currentSources = call<(finder: Handle, count: [number]) => Handle>(
    'void *NDIlib_find_get_current_sources(void *, _Out_ uint32 *)',
  )
  const createReceiver = call<(settings: object) => Handle>(
    'void *NDIlib_recv_create_v3(const ReceiverSettings *)',
  )
  const capture = call<(receiver: Handle, video: object, audio: null, text: null, ms: 0) => number>(
    'int NDIlib_recv_capture_v2(void *, _Out_ VideoFrame *, void *, void *, uint32)',
  )

  return {
    createFinder: call('void *NDIlib_find_create_v2(const FinderSettings *)'),
    connections: call('int NDIlib_recv_get_no_connections(void *)'),
    free: call('void NDIlib_recv_free_video_v2(void *, const VideoFrame *)'),
    destroyReceiver: call('void NDIlib_recv_destroy(void *)'),
    pixelsOf: ({ data, stride, height }) => new Uint8Array(koffi.view(data, stride * height)),
    sources(finder) {
      const count: [number] = [0]
      const list = currentSources(finder, count)
      return count[0] > 0 ? (koffi.decode(list, 'Source', count[0]) as NdiSource[]) : []
    },
    createReceiver: (source) =>
      createReceiver({
        source,
        colorFormat: AS_RGBX_OR_RGBA,
        bandwidth: HIGHEST_BANDWIDTH,
        allowsFields: false,
        name: 'Kupol',
      }),
    capture(receiver) {
      const frame = {}
      const captured = capture(receiver, frame, null, null, 0)
      return captured === VIDEO ? (frame as VideoFrame) : undefined
    },
  }
}
