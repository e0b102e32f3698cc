import { useEffect, useState } from 'react'
import type { LiveConnection } from '@/components/ui/use-connection'
import { useTokenConnection, type Pass } from '@/components/ui/use-token-connection'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { KeptMarkers, KNOWS_THUMBNAILS, ThumbnailRequest } from '@/lib/protocol/displays'
import { KNOWS_MEDIA, KNOWS_PLANS } from '@/lib/protocol/relay'
import { HostShowState, ShowReactions } from '@/lib/protocol/show-state'
import type { Content } from '@/lib/render/content'
import type { DomeRenderer } from '@/lib/render/dome-renderer'
import { GuideHost } from '@/lib/render/guide/guide-host'
import { DomeSound } from '@/lib/render/sound/dome-sound'
import type { Speakers } from '@/lib/render/sound/speakers'
import type { ThumbnailTaker } from '@/lib/render/thumbnail/thumbnail-taker'
import { TwinHost } from '@/lib/render/twin-host'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { displayReport } from './display-report'

const AS_HOST = { resume: true, knows: [KNOWS_PLANS, KNOWS_MEDIA, KNOWS_THUMBNAILS] }

interface HostParts {
  dome: DomeRenderer
  files: Content
  speakers: Speakers
  thumbnails: ThumbnailTaker
  options: Pick<ViewOptions, 'display' | 'name' | 'view'>
}

/** Connects as the host or a display, and passes what arrives on to the renderer and the speakers. */
export function useHost(parts: HostParts, pass: Pass): LiveConnection {
  const { dome, files, speakers, thumbnails } = parts
  const { display, name, view } = parts.options
  const [host] = useState(() => new TwinHost(dome))
  const [hasDirector, setHasDirector] = useState(false)
  const [guide] = useState(() => new GuideHost(dome, speakers))
  const [sound] = useState(
    () => new DomeSound(files, speakers, dome.clock, (text) => dome.showCaption(text)),
  )
  const greeting = display ? { ...AS_HOST, display, name } : AS_HOST
  const connection = useTokenConnection(
    'host',
    pass,
    (message) => {
      // Only the director's own messages come without a sender's role.
      const own = message.role === undefined ? message : undefined
      const show = own && HostShowState.safeParse(own).data
      const reactions = own && ShowReactions.safeParse(own).data
      if (own) guide.receive(own)
      if (show) setHasDirector(true)
      if (show) sound.follow(show)
      else sound.receive(message)
      if (show) dome.showAudience(show)
      else if (reactions) dome.showReactions(reactions.counts)
      else host.receive(message)

      const kept = own?.type === 'KeptMarkers' && KeptMarkers.safeParse(own).data
      const asked = own?.type === 'ThumbnailRequest' && ThumbnailRequest.safeParse(own).data
      if (kept) host.keepMarkers(kept.ids)
      if (asked) thumbnails.ask(asked.ifChanged)
    },
    greeting,
  )

  const { status, send } = connection
  useEffect(() => {
    host.replyWith((reply) => {
      const isReport = display && reply.type === 'StatusResponse'
      send(isReport ? { ...reply, display: displayReport(dome, view) } : reply)
    })
  }, [host, send, dome, display, view])
  useEffect(() => guide.replyWith(send), [guide, send])
  useEffect(() => thumbnails.replyWith(send), [thumbnails, send])
  useEffect(() => sound.reportWith((news) => send({ ...news, user: DIRECTOR_USER })), [sound, send])

  // To the director alone, since clients count on one reply to each request.
  useEffect(() => {
    if (hasDirector) return dome.lateResponses.add((news) => send({ ...news, user: DIRECTOR_USER }))
  }, [dome, send, hasDirector])

  useEffect(() => {
    if (status.state === 'connected') dome.followCity()
    else sound.rejoin()
  }, [dome, sound, status.state])

  return connection
}
