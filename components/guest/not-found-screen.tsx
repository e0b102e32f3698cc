import type { ReactElement } from 'react'
import { buttonClasses } from '@/components/ui/button'
import { Message } from '@/components/ui/message'
import { Frame } from './frame'
import { strings } from './strings'

export function NotFoundScreen(): ReactElement {
  const { title, text, action } = strings.notFound
  return (
    <Frame>
      <Message title={title} text={text}>
        {/* Not next/link, whose script every page would then have to load. */}
        <a href="/" className={buttonClasses({ tone: 'primary', size: 'large' })}>
          {action}
        </a>
      </Message>
    </Frame>
  )
}
