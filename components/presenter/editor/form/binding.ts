import type { Path } from '@/lib/authoring/values'

/** One value of a form, and the way to change it. */
export interface Binding<Value> {
  value: Value
  path: Path
  /** Changes that are typed into the same place one after another are undone as one. */
  set: (value: Value, typedAt?: Path) => void
}

export function field<Parent extends object, Key extends keyof Parent & string>(
  { value, path, set }: Binding<Parent>,
  key: Key,
): Binding<Parent[Key]> {
  return {
    value: value[key],
    path: [...path, key],
    set: (inner, typedAt) => set({ ...value, [key]: inner }, typedAt),
  }
}

export function items<Item>({ value, path, set }: Binding<Item[]>): Binding<Item>[] {
  return value.map((item, index) => ({
    value: item,
    path: [...path, index],
    set: (inner, typedAt) => set(value.with(index, inner), typedAt),
  }))
}

/** The same binding, once its value is known to be of a narrower type. */
export function narrowed<Value, Narrow extends Value>(
  binding: Binding<Value>,
  value: Narrow,
): Binding<Narrow> {
  return { ...binding, value }
}
