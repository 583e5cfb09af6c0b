// Detects a refusal that a model wrote in place of a translation.
import { baseLanguage } from '../../text/language.ts'

const ENGLISH_REFUSAL =
  /^\W*(?:as an ai\b|(?:i['’]m |i am )?sorry\W+(?:but )?i (?:can(?:not|['’]t)|won['’]t)|i (?:can(?:not|['’]t)|won['’]t|am unable to|['’]m unable to) (?:translate|assist|help with|comply|provide))/i
/** A character in a film may also say "Sorry, I can't". These phrases are typical only of an assistant. */
const ASSISTANT_PHRASES = /as an ai\b|translate|assist with|(?:this|that|your) (?:request|content)/i
const CANNOT_TRANSLATE =
  /(?:ne peux pas|no puedo|não posso|non posso)\s+tradu|kann\b.{0,30}\bnicht übersetzen|kan\b.{0,30}\bniet vertalen|не могу перевести|[无無]法翻[译譯]|翻訳(?:することは)?できません|번역할 수 없/i
/** If the source is about translating, a correct translation can look like a refusal. */
const MENTIONS_TRANSLATING = /transla|tradu|übersetz|vertal|перев|翻|번역/i
const REMOVAL_NOTICE = /^\[[^\]]*(?:removed|redacted|omitted|filtered|censored|untranslatable)[^\]]*\]$/i

export function isRefusal(source: string, text: string, to: string): boolean {
  if (REMOVAL_NOTICE.test(text)) return !/^[[(]/.test(source)
  if (MENTIONS_TRANSLATING.test(source) || ENGLISH_REFUSAL.test(source)) return false
  return (
    CANNOT_TRANSLATE.test(text) ||
    (ENGLISH_REFUSAL.test(text) && (baseLanguage(to) !== 'en' || ASSISTANT_PHRASES.test(text)))
  )
}
