import type { ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { PictureView } from '@/lib/protocol/question-view'
import { MediaFace } from './media-face'
import { useMedia } from './use-media'

interface QuestionThumbnailProps {
  /** As a question's view has it, or by its name, as a show does. */
  picture: PictureView | string | undefined
  className?: string
}

/** The picture of a question, an option or a piece, if it has one. */
export function Thumbnail({ picture, className = 'h-9 w-12' }: QuestionThumbnailProps): ReactNode {
  const frame = classNames('shrink-0 rounded-lg', className)
  if (!picture) return null
  if (typeof picture === 'string') return <NamedThumbnail name={picture} className={frame} />
  return <img src={picture.url} alt="" className={classNames(frame, 'bg-night object-cover')} />
}

function NamedThumbnail({ name, className }: { name: string; className: string }): ReactNode {
  const { listed } = useMedia()
  const file = listed?.fileOf(name)
  if (!listed || file?.thumbnail === undefined) {
    return listed ? (
      <MediaFace file={undefined} className={className} />
    ) : (
      <span className={className} />
    )
  }
  return (
    <img src={file.thumbnail} alt="" className={classNames(className, 'bg-night object-cover')} />
  )
}
