// Arithmetic on natural logarithms of odds.

export function sum(values: Iterable<number>): number {
  let total = 0
  for (const value of values) total += value
  return total
}

/** The logarithm of the sum of the odds, without overflow. */
export function logSum(logs: number[]): number {
  const top = logs.reduce((most, log) => Math.max(most, log), -Infinity)
  return top === -Infinity ? top : top + Math.log(sum(logs.map((log) => Math.exp(log - top))))
}
