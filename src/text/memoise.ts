export function memoise<T>(compute: (key: string) => T): (key: string) => T {
  const cache = new Map<string, { value: T }>()
  return (key) => {
    let box = cache.get(key)
    if (!box) cache.set(key, (box = { value: compute(key) }))
    return box.value
  }
}
