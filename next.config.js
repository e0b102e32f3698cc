import { networkInterfaces } from 'node:os'

const ownAddresses = Object.values(networkInterfaces()).flatMap((list) =>
  list.map(({ address }) => address),
)

/** @type {import('next').NextConfig} */
export default {
  reactStrictMode: true,
  poweredByHeader: false,
  devIndicators: false,
  // Under `npm run dev`, Next serves only localhost unless it is told of the names that phones use.
  allowedDevOrigins: [...ownAddresses, '*.local', '*.test'],
  // `npm run typecheck` does this, so a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  images: { unoptimized: true },
}
