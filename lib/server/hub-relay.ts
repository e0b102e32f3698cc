import { join } from 'node:path'
import type { Logger } from 'pino'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { Attendance } from '@/lib/protocol/admin'
import type { PluginFactory } from '@/lib/protocol/directed-room'
import type { Limits } from '@/lib/relay/limits'
import type { Clock } from '@/lib/relay/rate-limits'
import { Relay, type RelayOptions } from '@/lib/relay/relay'
import type { Room } from '@/lib/relay/room'
import type { SessionStore } from '@/lib/relay/session-store'
import type { ShowSource } from '@/lib/show/active-show'
import { Director } from '@/lib/show/director'
import type { MediaCatalog } from '@/lib/show/media-catalog'
import type { ShowStore } from '@/lib/show/show-store'
import type { CityInfo } from '@/lib/show/views/audience'
import { PictureFiles } from './picture-files'

export interface HubOptions {
  shows: ShowSource
  cityInfo: CityInfo
  media?: MediaCatalog
  impacts?: ImpactService
  /** Stored with each question, so that places outlast a change of city. */
  frame?: () => MapFrame
  plugins?: PluginFactory
  /** A folder for a show's large pictures. Without one they go into the store. */
  pictures?: string
  limits: Limits
  log: Logger
  joinUrl: (code: string) => string
  now: Clock
}

export function faultLogger(log: Logger): (error: unknown) => void {
  return (error) => log.error({ err: error }, 'something failed that nobody was waiting for')
}

/** A relay whose show services have directors. */
export function openRelay(
  { shows, cityInfo, media, impacts, plugins, pictures, limits, log, joinUrl, now }: HubOptions,
  store: SessionStore & ShowStore,
  rooms: Pick<RelayOptions, 'services' | 'newCode'>,
): Relay {
  store.watch(() => {
    if (store.failure) log.error({ cause: store.failure }, 'the store cannot write')
    else log.info('the store can write again')
  })
  const shared = { store, now, date: Date.now, onError: faultLogger(log) }
  return new Relay({
    ...shared,
    ...rooms,
    limits,
    direct(room) {
      const files = pictures
        ? new PictureFiles(join(pictures, room.service.id), shared.onError)
        : undefined
      return new Director(room, {
        ...shared,
        shows,
        cityInfo,
        media,
        impacts,
        plugins,
        joinUrl,
        pictures: files,
      })
    },
    report: (event, service) => log.info({ service: service.name }, event),
  })
}

export function attendanceOf({ session, host, displays, clients, guestCount }: Room): Attendance {
  const connected = {
    host: host !== undefined,
    ...(displays.count > 0 && { displays: displays.count }),
    clients: clients.size,
    guests: guestCount,
  }
  if (!session) return { connected, session: null }
  const { code, startedAt, resumable } = session.record
  return { connected, session: { code, startedAt, resumable } }
}
