/** Keeps a page's requests for this path waiting until the returned function is called. */
export async function holdBack(page, path) {
  let release
  const released = new Promise((resolve) => (release = resolve))
  await page.route(`**${path}`, (route) => released.then(() => route.continue()))
  return release
}
