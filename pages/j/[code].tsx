import type { GetServerSideProps } from 'next'
import { GuestApp, type GuestAppProps } from '@/components/guest/guest-app'
import { languageInHeader } from '@/components/guest/language/languages'

export const getServerSideProps: GetServerSideProps<GuestAppProps> = ({ req, params }) => {
  const language = languageInHeader(req.headers['accept-language'])
  return Promise.resolve({ props: { language, link: String(params?.code) } })
}

export default GuestApp
