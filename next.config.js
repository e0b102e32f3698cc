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
  // Unused exports are dropped for all pages at once, so pages that use classic zod would make
  // phones load its whole core. With a copy of its own, zod/mini stays small.
  turbopack: { resolveAlias: { zod: { browser: './node_modules/zod/index.cjs' } } },
  images: { unoptimized: true },
}
