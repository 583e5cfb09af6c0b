// A browser adds a counter to a download whose name is taken: `Film.en (1).srt`. Windows numbers a batch of
// files that are renamed together in the same way, and those are no copies.

const COUNTER = / ?\([1-9]\d?\)(?=$|\.[\w.-]{2,20}$)/

export const withoutCounter = (name: string): string => name.replace(COUNTER, '')
export const hasCounter = (name: string): boolean => COUNTER.test(name)
