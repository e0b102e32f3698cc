import { GuestApp } from '@/components/guest/guest-app'
import { guestPageProps } from '@/components/guest/page-props'

export const getServerSideProps = guestPageProps

export default GuestApp
