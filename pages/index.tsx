import type { GetServerSideProps } from 'next'
import { GuestApp, type GuestAppProps } from '@/components/guest/guest-app'
import { languageInHeader } from '@/components/guest/language/languages'

export const getServerSideProps: GetServerSideProps<GuestAppProps> = ({ req }) =>
  Promise.resolve({ props: { language: languageInHeader(req.headers['accept-language']) } })

export default GuestApp
