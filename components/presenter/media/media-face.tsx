// How a file of the media folder looks, and what is said of it.
import { AudioLines, Captions, Film, Image, TriangleAlert, type LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { fileSize, stopwatch } from '@/components/presenter/format'
import { classNames } from '@/components/ui/class-names'
import type { MediaInfo, MediaKind } from '@/lib/protocol/media'
import { drawStill } from './film-stills'

export const MEDIA_KINDS: Record<MediaKind, { noun: string; plural: string; Icon: LucideIcon }> = {
  picture: { noun: 'picture', plural: 'Pictures', Icon: Image },
  film: { noun: 'film', plural: 'Films', Icon: Film },
  sound: { noun: 'sound', plural: 'Sounds', Icon: AudioLines },
  captions: { noun: 'captions file', plural: 'Captions', Icon: Captions },
}

/** Such as "picture or film". */
export const nounFor = (kinds: readonly MediaKind[]): string =>
  kinds.map((kind) => MEDIA_KINDS[kind].noun).join(' or ')

function factList({ width, height, seconds, bytes }: MediaInfo): string[] {
  const length = seconds === undefined ? '' : stopwatch(Math.max(1, Math.round(seconds)))
  return [length, width ? `${width} × ${height}` : '', fileSize(bytes)].filter(Boolean)
}

export const factsOf = (file: MediaInfo): string => factList(file).join(' · ')

/** As many as fit under a tile. */
export const briefFactsOf = (file: MediaInfo): string =>
  factList(file)
    .slice(0, file.kind === 'picture' ? 1 : 2)
    .join(' · ')

interface MediaFaceProps {
  /** Missing for a file that is not there. */
  file: MediaInfo | undefined
  /** Its size and corners. */
  className: string
}

export function MediaFace({ file, className }: MediaFaceProps): ReactElement {
  const isUsable = file && !file.problem
  const { Icon } = isUsable ? MEDIA_KINDS[file.kind] : { Icon: TriangleAlert }
  return (
    <span
      className={classNames(
        'relative grid shrink-0 place-items-center overflow-hidden bg-night',
        className,
      )}
    >
      {file?.thumbnail ? (
        <img
          src={file.thumbnail}
          alt=""
          loading="lazy"
          draggable={false}
          className="absolute size-full object-contain"
        />
      ) : (
        <Icon
          className={classNames('h-2/5 max-h-8 w-auto', isUsable ? 'text-muted' : 'text-glow')}
        />
      )}
      {isUsable && file.kind === 'film' && (
        <canvas
          key={file.url}
          ref={drawStill}
          data-film={file.url}
          className="absolute size-full object-contain"
        />
      )}
    </span>
  )
}
