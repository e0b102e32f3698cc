import * as z from 'zod/mini'

/** In a list up to this long, every wrong entry is reported. */
const LONG_LIST = 50

/**
 * Makes a step to run before a list's schema. Zod reports every wrong entry, at a cost far above
 * the entry's few bytes, so a long list is cut after the first one.
 */
export function upToFirstWrong<Entry extends z.core.$ZodType>(
  entry: Entry,
): (list: z.input<Entry>[]) => z.input<Entry>[] {
  return (list) => {
    if (!Array.isArray(list) || list.length <= LONG_LIST) return list
    const wrong = list.findIndex((value) => !z.safeParse(entry, value).success)
    return wrong < 0 ? list : list.slice(0, wrong + 1)
  }
}
