// One well-formed file in each format, with what only that format has. All hold the same two cues.

export const SAMPLE_CUES = [
  { start: 1000, end: 3000, text: 'Mind the café step,\nplease.' },
  { start: 4000, end: 6480, text: 'Too late & too bad.' },
]

const ASS_STYLE =
  'Name, Fontname, Fontsize, PrimaryColour, SecondaryColour, OutlineColour, BackColour, Bold, Italic, Alignment'

export const SAMPLES = {
  srt: '7\n00:00:01,000 --> 00:00:03,000  X1:10 X2:90 Y1:5 Y2:9\nMind the <I>café</I> step,\nplease.\n\n\n8\n00:00:04,000 --> 00:00:06,480\n{\\an8}Too late & too bad.\n\n',
  vtt: `WEBVTT - a title
Language: en

STYLE
::cue(.loud) { color: #f80 }

REGION
id:side width:40%

NOTE first

intro
00:01.000 --> 00:03.000 region:side
<v Ana>Mind the <i.loud>café</i> step,
please.

NOTE between

00:04.000 --> 00:06.480 line:0
Too late <00:05.000>&amp; too bad.

NOTE last
`,
  ass: `[Script Info]
; a remark
ScriptType: v4.00+
PlayResX: 640
PlayResY: 360

[V4+ Styles]
Format: ${ASS_STYLE}
Style: Default,Lato,20,&H00FFFFFF,&H000000FF,&H00000000,&H00000000,0,0,2
Style: Sign,Lato,20,&H0000FFFF,&H000000FF,&H00000000,&H00000000,0,0,8

[Fonts]
fontname: a.ttf
[!!!:1@[

[Events]
Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: 0,0:00:01.00,0:00:03.00,Default,Ana,0,0,0,,{\\fad(90,90)}Mind the {\\i1}café{\\i0} step,\\Nplease.
Comment: 0,0:00:03.00,0:00:04.00,Default,,0,0,0,,check
Dialogue: 0,0:00:03.00,0:00:04.00,Sign,,0,0,0,,{\\p1}m 0 0 l 9 9{\\p0}
Dialogue: 1,0:00:04.00,0:00:06.48,Sign,,0,0,0,,{\\k20}Too late {\\k30}& too bad.{todo}

[Aegisub Extradata]
Data: 1,x,y
`,
  ssa: `[Script Info]
ScriptType: v4.00

[V4 Styles]
Format: Name, Fontname, Fontsize, PrimaryColour, BackColour, Bold, Italic, Alignment
Style: Default,Lato,20,16777215,0,0,0,2
Style: Top,Lato,20,65535,0,0,0,6

[Events]
Format: Marked, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
Dialogue: Marked=0,0:00:01.00,0:00:03.00,Default,Ana,0000,0000,0000,,Mind the {\\i1}café{\\i0} step,\\Nplease.
Dialogue: Marked=1,0:00:04.00,0:00:06.48,*Top,,0000,0000,0000,,Too late & too bad.
`,
  ttml: `<?xml version="1.0" encoding="UTF-8"?>
<tt xmlns="http://www.w3.org/ns/ttml" xmlns:tts="http://www.w3.org/ns/ttml#styling" xmlns:ttm="http://www.w3.org/ns/ttml#metadata" xml:lang="en">
  <head>
    <metadata><ttm:title>🌊</ttm:title><ttm:agent xml:id="a"><ttm:name>Ana</ttm:name></ttm:agent></metadata>
    <styling><style xml:id="it" tts:fontStyle="italic"/></styling>
    <layout><region xml:id="up" tts:origin="10% 5%" tts:extent="80% 20%"/></layout>
  </head>
  <body>
    <div>
      <p xml:id="c1" begin="1s" dur="2000ms" ttm:agent="a">
        Mind the <span style="it">café</span> step,<br/>please.
      </p>
    </div>
    <!-- a remark -->
    <div region="up" begin="4s">
      <p begin="0s" end="00:00:02.480">Too late &amp; too bad.</p>
    </div>
  </body>
</tt>
`,
  smi: `<SAMI>
<HEAD><TITLE>A title</TITLE><STYLE><!-- .ENCC { lang: en-US } --></STYLE></HEAD>
<BODY>
<SYNC Start=1000><P Class=ENCC>Mind the <i>caf&eacute;</i> step,<BR>please.
<SYNC Start=3000><P Class=ENCC>&nbsp;
<!-- a remark -->
<SYNC Start="4000"><P Class=ENCC>Too late &amp; too bad.</P></SYNC>
<SYNC Start=6480><P Class=ENCC>&nbsp;</P></SYNC>
</BODY>
</SAMI>
`,
  sbv: '0:00:01.000,0:00:03.000\nMind the café step,\nplease.\n\n0:00:04.000,0:00:06.480\nToo late & too bad.\n\n',
  subviewer:
    '[INFORMATION]\n[TITLE]A title\n[END INFORMATION]\n[SUBTITLE]\n00:00:01.00,00:00:03.00\nMind the café step,[br]please.\n\n00:00:04.00,00:00:06.48\nToo late & too bad.\n',
  sub: '{1}{1}25\n{DEFAULT}{}{f:Lato}\n{25}{75}{y:i}Mind the café step,|please.\n{100}{162}{C:$00FFFF}Too late & too bad.\n',
  lrc: '[ti:A title]\n[offset:+500]\n[00:01.50]Mind the <00:02.00>café step, please.\n[00:03.50]\n[00:04.50]Too late & too bad.\n[00:06.98]\n',
}

export const FORMAT_NAMES = Object.keys(SAMPLES)

/** LRC has no line breaks. */
export const cuesOf = (format) =>
  SAMPLE_CUES.map((cue) => (format === 'lrc' ? { ...cue, text: cue.text.replace('\n', ' ') } : cue))
