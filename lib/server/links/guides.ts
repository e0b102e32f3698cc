import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import * as z from 'zod'
import { LinkClient } from '@/lib/links/link-client'
import { Guide } from '@/lib/links/voice/guide'
import type { RealtimeService } from '@/lib/links/voice/realtime'
import type { GuideCity } from '@/lib/links/voice/tools/tool'
import { CITY_FILES, CityPlaces } from '@/lib/protocol/city'
import type { ShowContext } from '@/lib/protocol/directed-room'
import { CAPTURE_WORKLET } from '@/lib/protocol/guide'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { requireReadOnly, type Route } from '@/lib/server/http/exchange'
import { FLOW_TEXTURE } from '@/lib/twin/raster-layer'
import { clientsOf, type LinkContext } from './link-context'

export interface GuideSettings {
  openaiKey?: string
  openaiBaseUrl: string
  guideModel: string
  guideTranscriptionModel?: string
  /** In seconds. */
  guideIdle: number
}

const Access = z.object({
  OPENAI_API_KEY: z.string().regex(/^[!-~]+$/, 'expected a key without spaces or accents'),
  OPENAI_BASE_URL: z.url({ protocol: /^(http|ws)s?$/, error: 'expected an http or ws address' }),
})

/** Gives each show a guide. They share the server's key. */
export class Guides {
  private readonly service?: RealtimeService
  private places?: { version: string; loaded: Promise<CityPlaces> }

  constructor(
    private readonly settings: GuideSettings,
    private readonly context: LinkContext,
    private readonly onFault: (error: unknown) => void,
  ) {
    const { openaiKey: key, openaiBaseUrl: baseUrl, guideModel: model } = settings
    if (!key) return
    const { error } = Access.safeParse({ OPENAI_API_KEY: key, OPENAI_BASE_URL: baseUrl })
    if (error) context.log.warn(`The guide is off. ${describeProblem(error)}`)
    else
      this.service = { key, baseUrl, model, transcriptionModel: settings.guideTranscriptionModel }
  }

  /** A worklet is fetched without headers, so it needs no token. It holds nothing private. */
  readonly workletRoute: Route = {
    path: CAPTURE_WORKLET.route,
    handle: async (exchange) => {
      requireReadOnly(exchange)
      const script = await readFile(join(this.context.packageRoot, 'dist', 'capture.worklet.js'))
      const headers = { 'content-type': 'text/javascript', 'cache-control': 'no-cache' }
      exchange.response.writeHead(200, headers).end(script)
    },
  }

  pluginFor(show: ShowContext): Guide {
    const { context, onFault, service, settings } = this
    return new Guide(show, {
      service,
      idleMs: settings.guideIdle * 1000,
      city: () => this.surroundings(),
      connectClient: () =>
        LinkClient.connect(
          clientsOf(context.hub().relay, onFault, 'Guide'),
          show.room.service.clientToken,
        ),
      now: () => performance.now(),
      onFault,
    })
  }

  private async surroundings(): Promise<GuideCity> {
    const { folder, manifest, version } = this.context.city()
    if (this.places?.version !== version) this.places = { version, loaded: readPlaces(folder) }
    const [places, rasters] = await Promise.all([this.places.loaded, this.context.rasters()])
    const { title, widthM } = manifest
    return { title, widthM, places, rasters: rasters.filter(({ name }) => name !== FLOW_TEXTURE) }
  }
}

async function readPlaces(folder: string): Promise<CityPlaces> {
  const text = await readFile(join(folder, CITY_FILES.places), 'utf8').catch(() => '')
  return CityPlaces.safeParse(parseJson(text)).data ?? []
}
