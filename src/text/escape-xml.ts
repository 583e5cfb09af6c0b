/** Characters that XML does not allow, even as references. */
export const FORBIDDEN_CHARACTERS = /[^\P{Cc}\t\n\r\x7f-\x9f]|[\ufffe\uffff]|\p{Cs}/gu

export function escapeAttribute(value: string): string {
  return value
    .replace(FORBIDDEN_CHARACTERS, '')
    .replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`)
}
