import type { ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { PictureView } from '@/lib/protocol/question-view'
import { MediaFace } from './media-face'
import { useMedia } from './use-media'

interface MediaThumbnailProps {
  /** As a question's view has it, or by its name, as a show does. */
  picture: PictureView | string | undefined
  className?: string
}

/** The picture of a question, an option or a piece, if it has one. */
export function Thumbnail({ picture, className = 'h-9 w-12' }: MediaThumbnailProps): ReactNode {
  const frame = classNames('shrink-0 rounded-lg', className)
  if (!picture) return null
  if (typeof picture === 'string') return <NamedThumbnail name={picture} className={frame} />
  return cropped(picture.url, frame)
}

function NamedThumbnail({ name, className }: { name: string; className: string }): ReactNode {
  const { listed } = useMedia()
  if (!listed) return <span className={className} />
  const url = listed.fileOf(name)?.thumbnail
  return url ? cropped(url, className) : <MediaFace file={undefined} className={className} />
}

function cropped(url: string, className: string): ReactNode {
  return <img src={url} alt="" className={classNames(className, 'bg-night object-cover')} />
}
