import type { ReactNode } from 'react'
import type { PictureView } from '@/lib/protocol/question-view'

interface PictureProps {
  of: { picture?: PictureView } | undefined
  /** Must settle its size, so that nothing moves under a thumb when it arrives or fails. */
  className: string
}

/** The picture of a question, an option or a piece, if it has one. The words beside it say what it is. */
export function Picture({ of, className }: PictureProps): ReactNode {
  const picture = of?.picture
  return (
    picture && (
      <span className={`picture ${className}`}>
        <img
          key={picture.url}
          src={picture.url}
          alt=""
          onError={({ currentTarget }) => (currentTarget.hidden = true)}
        />
      </span>
    )
  )
}
