// Shows the offline page when a guest page cannot be reached, and does nothing else. It keeps no
// page, script or data, so nothing can go stale. Without `skipWaiting`, a new version of this file
// takes over only once every tab has closed.
const CACHE = 'kupol-offline'
const OFFLINE_PAGE = '/offline.html'
const GUEST_PAGE = /^\/(j\/[^/]+\/?)?$/

async function keepOfflinePage() {
  const cache = await caches.open(CACHE)
  await cache.add(new Request(OFFLINE_PAGE, { cache: 'no-cache' }))
}

async function openGuestPage(event) {
  try {
    const response = await fetch(event.request)
    // The offline page may change in a release that leaves this file as it is.
    event.waitUntil(keepOfflinePage().catch(() => {}))
    return response
  } catch {
    return (await caches.match(OFFLINE_PAGE)) ?? Response.error()
  }
}

self.addEventListener('install', (event) => event.waitUntil(keepOfflinePage()))

self.addEventListener('fetch', (event) => {
  const { mode, url } = event.request
  if (mode === 'navigate' && GUEST_PAGE.test(new URL(url).pathname)) {
    event.respondWith(openGuestPage(event))
  }
})
