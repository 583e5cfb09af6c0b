// A model that will not translate a cue often says so in the cue's place.
import { baseLanguage } from '../../text/language.ts'

const ENGLISH =
  /^\W*(?:as an ai\b|(?:i['’]m |i am )?sorry\W+(?:but )?i (?:can(?:not|['’]t)|won['’]t)|i (?:can(?:not|['’]t)|won['’]t|am unable to|['’]m unable to) (?:translate|assist|help with|comply|provide))/i
/** A character may say the English words too, but hardly these. */
const OF_ASSISTANTS = /as an ai\b|translate|assist with|(?:this|that|your) (?:request|content)/i
const CANNOT_TRANSLATE =
  /(?:ne peux pas|no puedo|não posso|non posso)\s+tradu|kann\b.{0,30}\bnicht übersetzen|kan\b.{0,30}\bniet vertalen|не могу перевести|[无無]法翻[译譯]|翻訳(?:することは)?できません|번역할 수 없/i
const OF_TRANSLATING = /transla|tradu|übersetz|vertal|перев|翻|번역/i
const NOTICE = /^\[[^\]]*(?:removed|redacted|omitted|filtered|censored|untranslatable)[^\]]*\]$/i

export function isRefusal(source: string, text: string, to: string): boolean {
  if (NOTICE.test(text)) return !/^[[(]/.test(source)
  if (OF_TRANSLATING.test(source) || ENGLISH.test(source)) return false
  return (
    CANNOT_TRANSLATE.test(text) ||
    (ENGLISH.test(text) && (baseLanguage(to) !== 'en' || OF_ASSISTANTS.test(text)))
  )
}
