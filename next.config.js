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
  experimental: {
    // Serving must never write into the package.
    isrFlushToDisk: false,
    // These two save a phone 1.6 KB. No page leads from one router to the other without a load.
    clientRouterFilter: false,
    turbopackMinifyBeforeChunking: false,
    // Keeps a phone's own code in one file, which packs better than two and saves a request.
    turbopackChunking: { minChunkSize: 330_000, maxMergeChunkSize: 500_000 },
  },
}

/** A phone would get the pages' long policy with every script, and only a worker needs this much. */
async function headers() {
  const value = "default-src 'self'; connect-src 'self' blob: data:"
  return [{ source: '/_next/static/:file*', headers: [{ key: 'content-security-policy', value }] }]
}

/** Under `npm run dev`, Next serves only localhost unless it is told of the names that phones use. */
function devOrigins() {
  const interfaces = Object.values(networkInterfaces()).flat()
  return [...interfaces.map(({ address }) => address), '*.local', '*.test']
}

export default function configure(phase) {
  if (phase !== PHASE_DEVELOPMENT_SERVER) return { ...config, headers }
  return { ...config, allowedDevOrigins: devOrigins() }
}
