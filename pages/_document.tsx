import { Head, Html, Main, NextScript, type DocumentProps } from 'next/document'
import type { ReactElement } from 'react'
import type { GuestAppProps } from '@/components/guest/guest-app'

export default function Document({ __NEXT_DATA__: data }: DocumentProps): ReactElement {
  const { pageProps } = data.props as { pageProps?: Partial<GuestAppProps> }
  return (
    <Html lang={pageProps?.language ?? 'en'}>
      <Head>
        <meta name="description" content="Steer the show from your phone." />
        <meta name="theme-color" content="#070b14" />
        <meta name="apple-mobile-web-app-status-bar-style" content="black" />
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
        <link rel="apple-touch-icon" href="/icons/apple-touch-icon.png" />
        <link rel="manifest" href="/manifest.webmanifest" />
      </Head>
      <body>
        <Main />
        <NextScript />
      </body>
    </Html>
  )
}
