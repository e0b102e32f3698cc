import type { GetServerSideProps } from 'next'
import type { GuestAppProps } from './guest-app'
import { languageInHeader } from './language/languages'

/** For `/` and `/j/CODE`. */
export const guestPageProps: GetServerSideProps<GuestAppProps> = ({ req, params }) => {
  const language = languageInHeader(req.headers['accept-language'])
  const link = params && { link: String(params.code) }
  return Promise.resolve({ props: { language, servedAt: Date.now(), ...link } })
}
