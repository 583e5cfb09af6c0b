export function memoise<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, { value: T }>()
  return (key) => {
    let box = known.get(key)
    if (!box) known.set(key, (box = { value: compute(key) }))
    return box.value
  }
}
