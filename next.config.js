import { networkInterfaces } from 'node:os'
import { fileURLToPath } from 'node:url'
import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js'

/** @type {import('next').NextConfig} */
const config = {
  reactStrictMode: true,
  poweredByHeader: false,
  devIndicators: false,
  // `npm run typecheck` does this, so a first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: {
    // Next would guess it from the lock files of the folders above.
    root: fileURLToPath(new URL('.', import.meta.url)),
    // Unused exports are dropped for all pages at once, so pages that use classic zod would make
    // phones load its whole core. With a copy of its own, zod/mini stays small.
    resolveAlias: { zod: { browser: './node_modules/zod/index.cjs' } },
  },
  images: { unoptimized: true },
  // Otherwise the build reaches its packages through symbolic links, which npm does not pack.
  bundlePagesRouterDependencies: true,
  // Serving must never write into the package.
  experimental: { isrFlushToDisk: false },
}

/** Under `npm run dev`, Next serves only localhost unless it is told of the names that phones use. */
function devOrigins() {
  const interfaces = Object.values(networkInterfaces()).flat()
  return [...interfaces.map(({ address }) => address), '*.local', '*.test']
}

export default function configure(phase) {
  if (phase !== PHASE_DEVELOPMENT_SERVER) return config
  return { ...config, allowedDevOrigins: devOrigins() }
}
