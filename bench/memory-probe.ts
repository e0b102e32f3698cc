// Loaded into each server with --import. It reports the memory that is left after a collection.
process.on('message', () => {
  for (let pass = 0; pass < 3; pass++) gc?.()
  process.send?.(process.memoryUsage())
})
process.on('disconnect', () => process.exit())
