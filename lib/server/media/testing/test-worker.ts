/** Spares a test the start of the media process, and one without media the loading of its readers. */
export const IN_THIS_PROCESS = {
  async inspect(order) {
    const { inspectFile } = await import('@/lib/server/media/inspect/inspect-file')
    return inspectFile(order).then(
      (facts) => ({ facts }),
      ({ message }) => ({ failure: message }),
    )
  },
  stop() {},
}
