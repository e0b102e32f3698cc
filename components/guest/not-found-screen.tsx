import type { ReactElement } from 'react'
import { buttonClasses } from '@/components/ui/button'
import { Frame } from './frame'
import { LANGUAGES } from './language/languages'

/** Has no client components, since every page loads this one's scripts. So it speaks all languages. */
export function NotFoundScreen(): ReactElement {
  return (
    <Frame>
      <div className="my-auto divide-y divide-line text-center text-balance">
        {Object.entries(LANGUAGES).map(([language, { notFound }]) => (
          <section key={language} lang={language} className="py-7">
            <h1 className="font-display text-2xl font-medium">{notFound.title}</h1>
            <p className="mt-2 mb-4 text-muted">{notFound.text}</p>
            <a href="/" className={buttonClasses({ tone: 'primary' })}>
              {notFound.action}
            </a>
          </section>
        ))}
      </div>
    </Frame>
  )
}
