import { Head, Html, Main, NextScript, type DocumentProps } from 'next/document'
import type { ReactElement } from 'react'
import { CannotStart, StartCheck } from '@/components/guest/cannot-start'
import type { GuestAppProps } from '@/components/guest/guest-app'

export default function Document({ __NEXT_DATA__: data }: DocumentProps): ReactElement {
  const { pageProps } = data.props as { pageProps?: Partial<GuestAppProps> }
  const language = pageProps?.language ?? 'en'
  return (
    <Html lang={language}>
      <Head>
        <StartCheck />
        <meta name="description" content="Steer the show from your phone." />
        <meta name="theme-color" content="#070b14" />
        <meta name="apple-mobile-web-app-status-bar-style" content="black" />
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
        <link rel="apple-touch-icon" href="/icons/apple-touch-icon.png" />
        <link rel="manifest" href="/manifest.webmanifest" />
      </Head>
      <body>
        <Main />
        <CannotStart language={language} />
        <NextScript />
      </body>
    </Html>
  )
}
