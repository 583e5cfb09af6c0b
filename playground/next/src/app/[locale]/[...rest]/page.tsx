import { notFound } from 'next/navigation'

// Without a route to match, Next.js would show its own page, in English.
export default function Unknown() {
  notFound()
}
