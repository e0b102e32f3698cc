import { useState } from 'react'

/** Lists items in the order that they first appeared, so that none slips from under a finger. */
export function useSteadyOrder<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): Item[] {
  const [order, setOrder] = useState<string[]>([])
  const byKey = new Map(items.map((item) => [keyOf(item), item]))
  const keys = [...new Set([...order.filter((key) => byKey.has(key)), ...byKey.keys()])]
  if (keys.length !== order.length || keys.some((key, at) => key !== order[at])) setOrder(keys)
  return keys.flatMap((key) => byKey.get(key) ?? [])
}
