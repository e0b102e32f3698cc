import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import { fixedCityInfo } from './test-shows'

export const NO_PAGES = {
  handle: async (_request, response) => response.writeHead(404).end(),
  upgrade: (_request, stream) => stream.destroy(),
}

export const testService = (name, settings) => ({
  name,
  hostToken: `${name}-host`,
  clientToken: `${name}-client`,
  ...settings,
})

/** What a test's options mean for a hub, besides its log and its clock. */
export const hubOptions = (options, server) => ({
  shows: server.shows,
  frame: typeof options.frame === 'function' ? options.frame : () => options.frame ?? null,
  cityInfo: options.cityInfo ?? fixedCityInfo(),
  media: options.media,
  impacts: options.impacts,
  plugins: options.plugins && ((context) => options.plugins(context, server)),
  // Without rests, a round trip on a socket shows that all it sent before has been handled.
  limits: { ...DEFAULT_LIMITS, longestRestMs: 0, ...options.limits },
  pictures: options.pictures,
  joinUrl: (code) => `http://kupol.test/j/${code}`,
})
