// The guest routes use the Pages Router, whose runtime is far smaller than the App Router's.
import '@fontsource-variable/inter'
import '@fontsource-variable/outfit'
import '@/app/globals.css'
import type { AppProps } from 'next/app'
import Head from 'next/head'
import type { ReactElement } from 'react'

export default function App({ Component, pageProps }: AppProps): ReactElement {
  return (
    <>
      <Head>
        <title>Kupol</title>
        <meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover" />
      </Head>
      <Component {...pageProps} />
    </>
  )
}
