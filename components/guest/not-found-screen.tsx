import type { ReactElement } from 'react'
import { buttonClasses } from '@/components/ui/button'
import { Frame } from './frame'
import { strings } from './strings'

/** Has no client components, not even next/link: every page loads this one's scripts. */
export function NotFoundScreen(): ReactElement {
  const { title, text, action } = strings.notFound
  return (
    <Frame>
      <div className="my-auto flex flex-col items-center gap-3 py-6 text-center text-balance">
        <h1 className="font-display text-3xl font-medium">{title}</h1>
        <p className="mb-4 text-muted">{text}</p>
        <a href="/" className={buttonClasses({ tone: 'primary', size: 'large' })}>
          {action}
        </a>
      </div>
    </Frame>
  )
}
