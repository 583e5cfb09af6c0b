export function memoise<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, { value: T }>()
  return (key) => {
    const box = known.get(key) ?? { value: compute(key) }
    known.set(key, box)
    return box.value
  }
}
